#include "formats/project_file.h"

#include "base/embedded.h"
#include "formats/stored_json.h"
#include "raster/open_raster.h"

namespace overfly {
namespace {

constexpr std::size_t most_project_bytes = 128 * mebibyte;
constexpr int deepest_nesting = 32;

void for_each_path(Project& project, const std::function<fs::path(const fs::path&)>& change) {
    for (auto* sources : {&project.terrain.sources, &project.terrain.imagery}) {
        for (std::string& source : *sources) {
            if (source == eq30_name || is_address(source)) continue;
            const std::string changed = change(source).string();
            source = changed == eq30_name ? "./" + changed : changed;
        }
    }
    for (FieldSpec& field : project.fields) field.path = change(field.path).string();
}

/// Links are resolved, since ".." from a linked folder leads to the parent of its target.
fs::path folder_of(const fs::path& file) { return fs::weakly_canonical(fs::absolute(file)).parent_path(); }

Json parse_json(std::string_view text, const std::string& name) {
    try {
        return Json::parse(text, [&](int depth, Json::parse_event_t, Json&) {
            if (depth > deepest_nesting)
                throw InputError("{}: it is nested more than {} deep", name, deepest_nesting);
            return true;
        });
    } catch (const Json::exception& error) {
        const std::string_view message = error.what();
        throw InputError(
            "{}: it is not a whole overfly project ({}); a route goes after --route, and terrain after "
            "--terrain",
            name, message.substr(message.find(' ') + 1, 160));
    }
}

} // namespace

Project parse_project(std::string_view text, const fs::path& path, Notes& notes) {
    const std::string name = path.string();
    Json json = parse_json(text, name);
    if (!json.is_object() || !json.contains("overfly") || !json["overfly"].is_number_unsigned()) {
        throw InputError(
            "{}: it is not an overfly project, which has a format version under \"overfly\"; a route goes "
            "after --route",
            name);
    }
    if (json["overfly"] > project_format_version) {
        throw InputError("{}: it has format version {}, and this overfly reads up to {}; use a newer overfly",
                         name, json["overfly"].dump(), project_format_version);
    }
    json.erase("overfly");
    Project project;
    JsonReader::read(json, project, name + ':', notes);
    for_each_path(project,
                  [&](const fs::path& source) { return (folder_of(path) / source).lexically_normal(); });
    return project;
}

std::string project_text(const Project& project, const fs::path& path) {
    Project stored = project;
    for_each_path(stored, [&](const fs::path& source) {
        const fs::path whole = fs::absolute(source);
        return (fs::weakly_canonical(whole.parent_path()) / whole.filename())
            .lexically_proximate(folder_of(path));
    });
    Json json{{"overfly", project_format_version}};
    json.update(JsonWriter::value_of(stored));
    try {
        return json.dump(2) + '\n';
    } catch (const Json::type_error&) {
        throw InputError("{}: a path or a name in the project is not UTF-8; rename it", path.string());
    }
}

Project load_project(const fs::path& path, Notes& notes) {
    return parse_project(read_file(path, most_project_bytes), path, notes);
}

void save_project(const Project& project, const fs::path& path) {
    write_file(path, project_text(project, path));
}

Project demo_project() {
    Notes notes;
    return parse_project(embedded_file("demo.overfly"), "demo.overfly", notes);
}

} // namespace overfly
