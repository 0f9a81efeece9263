#include "cli/input.h"

#include "formats/project_file.h"

namespace overfly {
namespace {

Vec2 place_of(const std::vector<double>& numbers, const Ground& ground, std::string_view option) {
    const Vec2 mission = ground.from_terrain({numbers[0], numbers[1]});
    if (!is_finite(mission))
        throw InputError("{}: {},{} is nowhere in the terrain's coordinates", option, numbers[0], numbers[1]);
    return ground.to_place(mission);
}

void take_route_file(Input& input) {
    Project& project = input.project;
    RouteFile file = read_route(input.route_path, input.route_options, input.notes());
    project.route = std::move(file.route);
    project.centre.reset();
    if (!file.is_mission || input.curve) return;
    project.curve = Curve::straight;
    input.notes().info(
        "{}: an autopilot flies straight legs, so the curve is \"straight\"; --curve changes it",
        input.route_path.string());
}

} // namespace

OptionGroup project_options(Input& input) {
    const auto load = [&input](const std::string& path) {
        input.project = load_project(path, input.notes());
        input.project_path = path;
    };
    const auto load_demo = [&input](const std::string&) {
        if (!input.project_path.empty()) throw InputError("give a project or the demo, not both");
        input.project = demo_project();
        input.is_demo = true;
    };
    return {"Project",
            {{"PROJECT", "FILE", "An .overfly project; options override it", load},
             {"--demo", "", "The built-in flight through the peaks of eq30", load_demo}}};
}

Scene open_input(Input& input) {
    Project& project = input.project;
    if (!input.route_path.empty()) take_route_file(input);
    project.curve = input.curve.value_or(project.curve);
    project.route.closed |= input.closed;
    if (const auto agl_m = input.route_options.agl_m) {
        for (Waypoint& waypoint : project.route.waypoints) {
            waypoint.height_m = *agl_m;
            waypoint.above = HeightRef::ground;
            waypoint.role = Role::waypoint;
        }
    }
    Scene scene = open_scene(project, input.access);
    if (!input.home.empty()) {
        project.route.home = Home{place_of(input.home, *scene.ground, "--home"),
                                  input.home.size() > 2 ? std::optional(input.home[2]) : std::nullopt};
    }
    if (!input.observer.empty())
        project.limits.observer =
            Spot{place_of(input.observer, *scene.ground, "--observer"), input.observer[2], HeightRef::ground};
    if (!input.look_at.empty()) {
        const bool has_height = input.look_at.size() > 2;
        const Spot target{place_of(input.look_at, *scene.ground, "--look-at"),
                          has_height ? input.look_at[2] : 0, has_height ? HeightRef::sea : HeightRef::ground};
        if (!has_height && !scene.ground->height(scene.ground->from_place(target.position)))
            throw InputError(
                "--look-at: the ground is unknown there; give X,Y,Z in the terrain's coordinates");
        for (Waypoint& waypoint : project.route.waypoints) waypoint.look_at = target;
    }
    return scene;
}

} // namespace overfly
