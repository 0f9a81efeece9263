// H. Akima, "A Method of Smooth Curve Fitting", 1969: each tangent from five points, so nothing wiggles.
// This is the report's geometric method, not the formula of 1970.
#pragma once

#include "curve/knots.h"
#include "curve/piece.h"

#include <array>
#include <span>

namespace overfly {

/// The unit tangent at the middle of five points, given the four chords between them.
Vec2 akima_tangent(const std::array<Vec2, 4>& chords);

/// The report's four modes, in its order.
enum class AkimaMode { y_of_x, x_of_y, open, closed };

/// One piece per interval, in the plane z = 0. For a function, its variable must rise or fall throughout.
std::vector<Piece> akima_curve(std::span<const Vec2> points, AkimaMode mode);

/// A flight: the plan is the open or closed mode, and height is y(x) against the summed length in plan.
/// A leg steeper than 70 degrees is flown straight, and the curves on either side leave along it.
std::vector<Piece> akima_pieces(const Polygon3& polygon);

} // namespace overfly
