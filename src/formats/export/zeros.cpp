#include "formats/export/zeros.h"

#include "flight/heights.h"

namespace overfly {

std::optional<HeightRef> unknown_zero(const Route& route, const Ground& ground,
                                      std::optional<double> home_m) {
    if (!ground.terrain().layers.empty()) return std::nullopt;
    std::optional<HeightRef> zero;
    for (const Waypoint& waypoint : route.waypoints) {
        if (waypoint.role != Role::waypoint && waypoint.above != HeightRef::sea && waypoint.height_m == 0)
            continue;
        if (zero.value_or(waypoint.above) != waypoint.above) return std::nullopt;
        zero = waypoint.above;
    }
    return zero == HeightRef::sea || (zero == HeightRef::home && home_m) ? std::nullopt : zero;
}

Project over_level_ground(Project project) {
    for (Waypoint& waypoint : project.route.waypoints) {
        waypoint.above = HeightRef::sea;
        waypoint.look_at.reset();
    }
    return project;
}

Spot measured_from(HeightRef zero, const Spot& spot, const Ground& ground, std::optional<double> home_m) {
    if (spot.above == zero) return spot;
    const auto point = resolve(spot, ground, home_m),
               base = resolve({spot.position, 0, zero}, ground, home_m);
    if (point && base) return {spot.position, point->z - base->z, zero};
    if ((point ? zero : spot.above) == HeightRef::home)
        throw InputError(
            "heights above home need its height; give --home X,Y,Z, or a --terrain that covers it");
    const Vec2 at = ground.to_terrain(ground.from_place(spot.position));
    throw InputError("heights above the ground need it at {:.10g},{:.10g}; give a --terrain that covers it",
                     at.x, at.y);
}

} // namespace overfly
