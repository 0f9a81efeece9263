#include "base/text.h"
#include "support/places.h"
#include "support/run.h"

#include <doctest/doctest.h>

#include <algorithm>

namespace overfly {
namespace {

TEST_CASE("a folder includes only itself and those listed before it, and OpenGL stays in its layers") {
    const std::string listing = read_file(source_file("src/CMakeLists.txt"), mebibyte);
    const auto rank_of = [&](const std::string& layer) { return listing.find("\nlayer(" + layer + ' '); };
    int includes = 0;
    for (const auto& entry : fs::recursive_directory_iterator(source_file("src"))) {
        const std::string layer = *entry.path().lexically_relative(source_file("src")).begin();
        if (!entry.is_regular_file() || entry.path().parent_path() == source_file("src")) continue;
        const bool may_draw =
            std::ranges::count(std::vector<std::string>{"render", "overlay", "record", "report", "ui", "cli"},
                               layer) > 0;
        const std::string text = read_file(entry.path(), mebibyte);
        INFO(entry.path().string());
        CHECK((may_draw ||
               !(contains(text, "<glad/") || contains(text, "\"render/") || contains(text, "imgui"))));
        for (const std::string_view line : split(text, '\n')) {
            if (!line.starts_with("#include \"")) continue;
            ++includes;
            CHECK(rank_of(std::string(line.substr(10, line.find('/') - 10))) <= rank_of(layer));
        }
    }
    CHECK(includes > 100);
}

TEST_CASE("no two headers define a type of one name, which would link and then corrupt memory") {
    std::map<std::string, int> definitions;
    for (const auto& entry : fs::recursive_directory_iterator(source_file("src"))) {
        if (entry.path().extension() != ".h") continue;
        const std::string text = read_file(entry.path(), mebibyte);
        for (const std::string_view line : split(text, '\n')) {
            if ((line.starts_with("struct ") || line.starts_with("class ")) && contains(line, "{"))
                ++definitions[std::string(split(line, ' ')[1])];
        }
    }
    CHECK(definitions.size() > 50);
    for (const auto& definition : definitions) {
        INFO(definition.first);
        CHECK(definition.second == 1);
    }
}

} // namespace
} // namespace overfly
