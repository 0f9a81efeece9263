#include "formats/read_route.h"

#include "formats/route_heights.h"
#include "formats/tables/csv.h"
#include "formats/text/decode.h"

namespace overfly {
namespace {

RouteFile read_any(std::string_view bytes, const RouteOptions& options, Notes& notes) {
    const std::string text = decode_text(bytes, notes);
    if (trim(text).empty()) throw InputError("it is empty; a route needs at least two waypoints");
    if (auto table = Table::find(text)) return read_csv(*table, options, notes);
    throw InputError(
        "it is in no format that overfly knows. A CSV needs a header such as lat,lon,alt or x,y,agl");
}

} // namespace

RouteFile parse_route(std::string_view bytes, const std::string& name, const RouteOptions& options,
                      Notes& notes) {
    Notes named([&](const Note& note) { notes.add({note.kind, name + ": " + note.text}); });
    return at_place(name, [&] {
        RouteFile file = read_any(bytes, options, named);
        file.name = name;
        if (file.route.waypoints.empty()) throw InputError("it has no waypoints; a route needs at least two");
        if (file.choices.empty() && !options.pick.empty() && options.pick != "1")
            named.info("it holds one route, so --pick changes nothing");
        complete_heights(file, options, named);
        if (options.home) file.route.home = options.home;
        if (options.vehicle) file.route.vehicle = options.vehicle;
        return file;
    });
}

RouteFile read_route(const fs::path& path, const RouteOptions& options, Notes& notes) {
    return parse_route(read_file(path, most_route_bytes), path.string(), options, notes);
}

} // namespace overfly
