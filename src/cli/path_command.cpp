#include "cli/commands.h"
#include "cli/terminal.h"
#include "formats/pose_table.h"
#include "formats/read_field.h"

namespace overfly {
namespace {

int run(Input& input, const std::string& output) {
    const Scene scene = open_input(input);
    const Flight flight = make_flight(input.project, *scene.ground, input.notes());
    const Frames frames = frames_by_distance(flight, input.project.frame_distance_m);
    const Fields fields = open_fields(input.project.fields, *scene.ground, input.access);
    if (output == "-") {
        write_pose_table(flight, *scene.ground, frames, 0, frames.count - 1, print_result, fields);
        return 0;
    }
    AtomicFile file(output);
    write_pose_table(
        flight, *scene.ground, frames, 0, frames.count - 1, [&](std::string_view part) { file.write(part); },
        fields);
    file.commit();
    return 0;
}

} // namespace

Command path_command(Input& input) {
    const auto output = std::make_shared<std::string>("-");
    return {"path",
            "Write every frame's pose as CSV",
            "overfly path --terrain dem.tif --route route.csv -o poses.csv",
            {project_options(input),
             terrain_options(input),
             route_options(input),
             limit_options(input),
             field_options(input),
             {"Output", {text_option("-o,--output", "FILE", "Default: standard output", *output)}}},
            [&input, output] { return run(input, *output); }};
}

} // namespace overfly
