#pragma once

#include "base/files.h"
#include "base/notes.h"
#include "flight/route.h"

namespace overfly {

struct RouteOptions {
    std::optional<double> agl_m; ///< Puts every waypoint this far above the ground.
};

struct RouteFile {
    Route route;
    bool is_mission = false; ///< An autopilot's file, which it will fly in straight legs.
};

/// Tells the format by the file's content. Throws InputError.
RouteFile read_route(const fs::path& path, const RouteOptions& options, Notes& notes);

} // namespace overfly
