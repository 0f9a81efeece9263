// Drops the points of a recorded track that add only noise.
#pragma once

#include "base/vec.h"

#include <vector>

namespace overfly {

/// The share of the way from `from` to `to`, between 0 and 1, at which a segment comes nearest to a point.
inline double nearest_share(Vec3 point, Vec3 from, Vec3 to) {
    const double squared = glm::dot(to - from, to - from);
    return squared > 0 ? glm::clamp(glm::dot(point - from, to - from) / squared, 0.0, 1.0) : 0;
}

/// Douglas and Peucker's method: the indices of the points to keep, both ends among them, so that every
/// point is within the tolerance of the segment that replaces it.
std::vector<std::size_t> thinned(const std::vector<Vec3>& points, double tolerance_m);

} // namespace overfly
