// Turns heights above the ground or above home into heights above sea level.
#pragma once

#include "flight/route.h"
#include "terrain/ground.h"

namespace overfly {

/// Home above sea level: the lower of what the route says and the ground there, with a warning where they
/// disagree. Nothing if neither is known.
std::optional<double> home_height_m(const Route& route, const Ground& ground, Notes& notes);

/// A spot in the mission frame, or nothing where the zero of its height is unknown.
std::optional<Vec3> resolve(const Spot& spot, const Ground& ground, std::optional<double> home_m);

/// Every waypoint in the mission frame. Throws InputError, naming the first whose height cannot be known.
std::vector<Vec3> resolve_waypoints(const Route& route, const Ground& ground, std::optional<double> home_m);

} // namespace overfly
