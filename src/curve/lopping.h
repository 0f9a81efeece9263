// J. Fagan and A. Saalfeld, "Geometric Algorithms for Curve-Fitting": curves that commute with every affine
// map, and so are the same on every such map of the ground.
#pragma once

#include "curve/knots.h"
#include "curve/piece.h"

namespace overfly {

/// The paper's construction: the points left on the curve after lopping corners off the triangle for this
/// many rounds, in order and with both ends. Its limit is the quadratic Bezier curve on the triangle.
std::vector<Vec2> lop_triangle(Vec2 from, Vec2 apex, Vec2 to, int rounds);

/// That limit for each leg, with the triangle found in plan view. At ends and inflections, which the paper
/// leaves out, the inner points lie a sixth of the secant from the waypoints, or less on a short leg.
std::vector<Piece> lopping_pieces(const Polygon3& polygon);

/// The paper's polygonal fit.
std::vector<Piece> straight_pieces(const Polygon3& polygon);

} // namespace overfly
