// J. J. Kim, "An Efficient Algorithm for 3D Connect-the-dots", 1994: one cubic Bezier piece per leg.
#pragma once

#include "curve/knots.h"
#include "curve/piece.h"

#include <span>

namespace overfly {

/// From point k to the point inserted after it; the one before it is opposite. By default it is parallel
/// to the line between the neighbours, and a third as long as the shorter leg.
Vec3 kim_handle(const Polygon3& polygon, std::ptrdiff_t k, const Knot& knot);

/// `knots` holds the parameters for each point of the polygon.
std::vector<Piece> kim_pieces(const Polygon3& polygon, std::span<const Knot> knots);

} // namespace overfly
