// libFuzzer's entry point: the same bytes go to every parser of ours. scripts/fuzz builds and runs it.
// Refusing them with an InputError is right. Any other exception, or a result that breaks a rule, is a fault.
#include "formats/aircraft_file.h"
#include "formats/field_samples.h"
#include "formats/project_file.h"
#include "formats/read_route.h"
#include "geo/sun.h"

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>

namespace overfly {
namespace {

void require(bool holds, const char* rule) {
    if (!holds) throw std::logic_error(rule);
}

/// What can be saved must open again, unchanged.
void require_storable(const Project& project) {
    Notes notes;
    try {
        const Project again = parse_project(project_text(project, "/fuzz.overfly"), "/fuzz.overfly", notes);
        require(again.route == project.route && again.limits == project.limits, "a saved project changed");
    } catch (const InputError& error) {
        throw std::logic_error(error.what());
    }
}

void try_route(std::string_view bytes, Notes& notes) {
    RouteOptions options; // chosen by the length, so that any real file is a seed
    if (bytes.size() % 2 == 0) options.fallback_agl_m = 50;
    if (bytes.size() % 3 == 0) options.vehicle = Vehicle::fixed_wing;
    if (bytes.size() % 5 == 0) options.return_height_m = 80;
    if (bytes.size() % 7 == 0) options.pick = "2";
    RouteFile file = parse_route(bytes, "fuzz", options, notes);
    const std::size_t count = file.route.waypoints.size();
    require(count > 0 && count <= most_route_points, "a route has too few or too many waypoints");
    for_each_position(file.route,
                      [](Vec2 position) { require(is_finite(position), "a position is not finite"); });
    for (const Level& level : file.levels)
        require(level.waypoint < count && level.like < count, "a level is astray");
    if (count < 100) require_storable({.route = file.route});
}

void try_project(std::string_view bytes, Notes& notes) { parse_project(bytes, "/fuzz.overfly", notes); }

void try_aircraft(std::string_view bytes, Notes& notes) {
    require_storable({.limits = parse_aircraft(bytes, "fuzz", notes)});
}

/// This reader takes a path, so it is given a file in memory.
void try_field(std::string_view bytes, Notes& notes) {
    static const int file = memfd_create("field", 0);
    static const Ground ground(std::make_shared<const Terrain>(), Frame({8, 47}));
    require(ftruncate(file, 0) == 0 && lseek(file, 0, SEEK_SET) == 0, "no file in memory");
    write_all(file, bytes, "field");
    const FieldSamples field =
        read_field_table({"fuzz", fmt::format("/proc/self/fd/{}", file)}, ground, notes);
    require(field.values.size() == field.axes[0].size() * field.axes[1].size() * field.axes[2].size(),
            "a field is ragged");
}

void try_time(std::string_view bytes, Notes& /*notes*/) {
    require(std::isfinite(parse_time(bytes)), "a time is not finite");
}

} // namespace
} // namespace overfly

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace overfly;
    for (const auto parser : {try_route, try_project, try_aircraft, try_field, try_time}) {
        try {
            Notes notes;
            parser({reinterpret_cast<const char*>(data), size}, notes);
        } catch (const InputError&) {
        }
    }
    return 0;
}
