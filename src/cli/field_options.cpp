#include "cli/input.h"

namespace overfly {
namespace {

std::pair<std::string, std::string> name_and_rest(const std::string& text, std::string_view shape) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos || equals == 0 || equals + 1 == text.size())
        throw InputError("\"{}\" is not of the form {}", text, shape);
    return {text.substr(0, equals), text.substr(equals + 1)};
}

} // namespace

OptionGroup field_options(Input& input) {
    std::vector<FieldSpec>& fields = input.project.fields;
    const auto add = [&fields, is_first = true](const std::string& text) mutable {
        if (std::exchange(is_first, false)) fields.clear(); // they replace the project's
        const auto [name, path] = name_and_rest(text, "NAME=FILE, such as wind=wind.csv");
        fields.push_back({name, path});
    };
    const auto set_heights = [&fields](const std::string& text) {
        const auto [name, heights] = name_and_rest(text, "NAME=A,B,..., such as wind=0,500,1500");
        const auto field = std::ranges::find(fields, name, &FieldSpec::name);
        if (field == fields.end())
            throw InputError("there is no field called \"{}\"; add --field {}=FILE", name, name);
        field->heights_m = number_list(heights, ',', 2, heights.size(), "A,B,...");
    };
    return {"Fields",
            {{"--field", "NAME=FILE", "A quantity on a 3D grid, read along the flight; repeat for more", add,
              true},
             {"--field-heights", "NAME=A,B,...", "Metres above sea level of each band of a field's raster",
              set_heights, true}}};
}

} // namespace overfly
