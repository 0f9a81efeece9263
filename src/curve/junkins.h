// J. L. Junkins, J. R. Jancaitis and G. W. Miller, "Smooth Irregular Curves", 1972: six points at a time,
// against summed chord length, give the quintic between the middle two.
#pragma once

#include "curve/knots.h"
#include "curve/piece.h"

namespace overfly {

/// The paper puts two helper points on each end chord of an open curve, a tenth of the output interval
/// apart. Here they are taken to their limit on the end itself, so the curve starts on its first point,
/// along its first chord, whatever the interval.
std::vector<Piece> junkins_pieces(const Polygon3& polygon);

} // namespace overfly
