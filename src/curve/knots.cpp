#include "curve/knots.h"

#include <algorithm>

namespace overfly {

std::optional<Vec3> reversal_direction(const Polygon3& polygon, std::ptrdiff_t k) {
    // Wide enough for a return leg whose coordinates were rounded, or bent by the map projection.
    constexpr double straight_back_radians = 1e-3;
    if (polygon.is_end(k)) return std::nullopt;
    const Vec3 in = glm::normalize(polygon.chord(k - 1)), out = glm::normalize(polygon.chord(k));
    const auto is_vertical = [](Vec3 v) { return glm::length(Vec2(v)) < straight_back_radians; };
    if (is_vertical(in) || is_vertical(out)) {
        if (glm::length(in + out) < straight_back_radians) return Vec3(1, 0, 0);
        return std::nullopt;
    }
    // Judged in plan view: going back at another height needs a turn just as much.
    const Vec2 heading = glm::normalize(Vec2(in));
    if (glm::length(heading + glm::normalize(Vec2(out))) >= straight_back_radians) return std::nullopt;
    return Vec3(heading.y, -heading.x, 0);
}

double shorter_leg(const Polygon3& polygon, std::ptrdiff_t k) {
    const double before = polygon.closed || k > 0 ? glm::length(polygon.chord(k - 1)) : infinity;
    const double after = k < polygon.legs() ? glm::length(polygon.chord(k)) : infinity;
    return std::min(before, after);
}

} // namespace overfly
