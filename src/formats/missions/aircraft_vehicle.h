// Lets the chosen aircraft stand in for the vehicle that a mission does not name.
#pragma once

#include "check/aircraft.h"
#include "formats/read_route.h"

namespace overfly {

/// As parse_route(), but a mission that names no vehicle is flown with wings if the aircraft's preset has
/// them.
inline RouteFile parse_route_for(const Limits& aircraft, std::string_view bytes, const std::string& name,
                                 RouteOptions options, Notes& notes) {
    const bool has_wings = aircraft.aircraft == aircraft_names.of(Aircraft::fixed_wing) ||
                           aircraft.aircraft == aircraft_names.of(Aircraft::light_aeroplane);
    if (Notes trial; has_wings && !options.vehicle) {
        const RouteFile file = parse_route(bytes, name, options, trial);
        if (file.is_mission && !file.route.vehicle) options.vehicle = Vehicle::fixed_wing;
    }
    return parse_route(bytes, name, options, notes);
}

} // namespace overfly
