// Writes a project's flight for an autopilot, a map or a spreadsheet.
#pragma once

#include "flight/flight.h"
#include "formats/route_formats.h"

namespace overfly {

constexpr double default_tolerance_m = 1;

struct ExportOptions {
    std::optional<ExportFormat> format; ///< Otherwise by the extension.
    /// How close the straight legs stay to the curve. Without it, `default_tolerance_m`, and the waypoints
    /// of a straight route or in a route CSV are kept as they are.
    std::optional<double> tolerance_m;
    std::optional<std::size_t> max_waypoints;
    std::optional<HeightRef> heights; ///< Their zero in a mission file; otherwise home.
};

struct Exported {
    std::string bytes;
    std::size_t points = 0;
    /// The project with the route that the file holds, ready for make_flight() and the check. Nothing for a
    /// project file, or where the heights written cannot be set against sea level.
    std::optional<Project> as_written;
};

/// What export_route() would write to `path`. The project's scene must be open. Throws InputError.
Exported export_bytes(const Project& project, const Ground& ground, const fs::path& path,
                      const ExportOptions& options, Notes& notes);

/// Writes the file, whole or not at all. What the check finds on its legs is added to `notes`.
Exported export_route(const Project& project, const Ground& ground, const fs::path& path,
                      const ExportOptions& options, Notes& notes);

} // namespace overfly
