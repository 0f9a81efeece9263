#include "curve/knots.h"

#include <algorithm>

namespace overfly {

namespace {

/// Wide enough for a return leg whose coordinates were rounded, or bent by the map projection.
constexpr double straight_back_radians = 1e-3;

bool is_vertical(Vec3 unit) { return glm::length(Vec2(unit)) < straight_back_radians; }

} // namespace

bool doubles_back_in_plan(Vec3 in, Vec3 out) {
    const double along = -glm::dot(Vec2(in), Vec2(out));
    return along > 0 && std::abs(cross(Vec2(in), Vec2(out))) < straight_back_radians * along;
}

std::optional<Vec3> reversal_direction(const Polygon3& polygon, std::ptrdiff_t k) {
    // Going back at another height needs a turn just as much, but a climb that leans back does not.
    constexpr double cos_least_turn = -0.5;
    if (polygon.is_end(k) || glm::dot(polygon.chord(k - 1), polygon.chord(k)) >= 0) return std::nullopt;
    const Vec3 in = glm::normalize(polygon.chord(k - 1)), out = glm::normalize(polygon.chord(k));
    if (is_vertical(in) || is_vertical(out)) {
        if (glm::length(in + out) < straight_back_radians) return Vec3(1, 0, 0);
        return std::nullopt;
    }
    if (glm::dot(in, out) > cos_least_turn || !doubles_back_in_plan(in, out)) return std::nullopt;
    const Vec2 heading = glm::normalize(Vec2(in));
    return Vec3(heading.y, -heading.x, 0);
}

double shorter_leg(const Polygon3& polygon, std::ptrdiff_t k) {
    const double before = polygon.closed || k > 0 ? glm::length(polygon.chord(k - 1)) : infinity;
    const double after = polygon.closed || k < polygon.legs() ? glm::length(polygon.chord(k)) : infinity;
    return std::min(before, after);
}

} // namespace overfly
