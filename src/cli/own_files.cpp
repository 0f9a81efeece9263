#include "cli/own_files.h"

namespace overfly {

void refuse_to_overwrite(const Input& input, const Scene& scene, const fs::path& output,
                         bool writes_project) {
    std::error_code error;
    if (!fs::is_regular_file(output, error)) return;
    const auto guard = [&](const fs::path& source, std::string_view what) {
        if (fs::equivalent(source, output, error))
            throw InputError(
                "{}: it is the {} that this command reads, and would be lost; write to another name",
                output.string(), what);
    };
    guard(input.route_path, "route");
    if (!writes_project) guard(input.project_path, "project");
    for (const std::string& source : input.project.terrain.sources) guard(source, "terrain");
    for (const std::string& source : input.project.terrain.imagery) guard(source, "imagery");
    for (const Layer& layer : scene.ground->terrain().layers) { // a source may be a folder
        for (const HeightFile& file : layer.files) guard(file.raster->info().name, "terrain");
    }
}

} // namespace overfly
