#include "check/fence.h"

namespace overfly {
namespace {

/// Negative inside. The zone is in the mission frame.
double signed_distance_m(const FenceZone& zone, Vec2 point) {
    if (zone.radius_m) return glm::distance(point, zone.points.front()) - *zone.radius_m;
    double nearest_m = infinity;
    bool is_inside = false;
    Vec2 from = zone.points.back();
    for (const Vec2& to : zone.points) {
        nearest_m = std::min(nearest_m, distance_to_segment(point, from, to));
        if ((from.y > point.y) != (to.y > point.y) && (cross(to - from, point - from) > 0) == (to.y > from.y))
            is_inside = !is_inside;
        from = to;
    }
    return is_inside ? -nearest_m : nearest_m;
}

} // namespace

std::vector<Finding> check_fence(const Route& route, const Flight& flight, const Ground& ground,
                                 const Progress& progress) {
    constexpr double least_step_m = 0.1, on_the_line_m = 1e-3;
    std::vector<FenceZone> zones = route.fence;
    std::erase_if(zones, [](const FenceZone& zone) { return zone.points.empty(); });
    if (zones.empty()) return {};
    for (FenceZone& zone : zones) {
        for (Vec2& point : zone.points) point = ground.from_place(point);
    }

    // The distance to the fence changes no faster than the aircraft moves, so a step that long misses
    // nothing.
    std::vector<Finding> findings;
    bool was_beyond = false;
    double at_m = 0;
    for (std::size_t step = 1;; ++step) {
        if (step % 1024 == 0) progress("Checking", 0, 1);
        const Vec2 point(flight.path.position_at(at_m));
        double beyond_m = -infinity;
        for (const FenceZone& zone : zones)
            beyond_m = std::max(beyond_m, (zone.inclusion ? 1 : -1) * signed_distance_m(zone, point));
        const bool is_beyond = beyond_m > on_the_line_m;
        if (is_beyond) {
            if (!was_beyond)
                findings.push_back({FindingKind::fence, std::max(at_m - least_step_m, 0.0), 0, 0});
            Finding& finding = findings.back();
            finding.to_m = std::min(at_m + least_step_m, flight.length_m());
            if (beyond_m > finding.worst)
                finding = finding_at(finding.kind, {finding.from_m, finding.to_m},
                                     extreme_at(flight, at_m, beyond_m), 0);
        }
        if (at_m == flight.length_m()) return findings;
        was_beyond = is_beyond;
        at_m = std::min(at_m + std::max(is_beyond ? beyond_m / 200 : -beyond_m, least_step_m),
                        flight.length_m());
    }
}

} // namespace overfly
