#include "formats/read_route.h"

namespace overfly {

RouteFile read_route(const fs::path& path, const RouteOptions& /*options*/, Notes& /*notes*/) {
    const std::string text = read_file(path, 64 * mebibyte);
    const auto lines = split(trim(text), '\n');
    const auto header = split(trim(lines.front()), ',');
    RouteFile file;
    for (std::size_t row = 1; row < lines.size(); ++row) {
        const auto cells = split(trim(lines[row]), ',');
        Waypoint& waypoint = file.route.waypoints.emplace_back();
        for (std::size_t i = 0; i < std::min(cells.size(), header.size()); ++i) {
            const std::string_view column = header[i];
            const auto number = parse_number(cells[i]);
            if (column == "name") waypoint.name = cells[i];
            if (column == "handle") waypoint.handle_m = number;
            if (column == "heading") waypoint.heading_deg = number;
            if (column == "climb") waypoint.climb_deg = number;
            if (!number) continue;
            if (column == "x" || column == "lon") waypoint.position.x = *number;
            if (column == "y" || column == "lat") waypoint.position.y = *number;
            if (column == "lat") file.route.coordinates = Coordinates::lon_lat;
            if (column == "z" || column == "alt" || column == "agl") waypoint.height_m = *number;
            if (column == "agl") waypoint.above = HeightRef::ground;
        }
    }
    return file;
}

} // namespace overfly
