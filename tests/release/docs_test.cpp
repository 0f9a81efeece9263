// The manual's examples run, its links lead somewhere, and it names every option.
#include "cli/commands.h"
#include "support/places.h"
#include "support/run.h"

#include <doctest/doctest.h>

#include <cstdlib>

namespace overfly {
namespace {

std::map<fs::path, std::string> pages() {
    std::map<fs::path, std::string> found{{source_file("README.md"), ""}};
    for (const auto& entry : fs::directory_iterator(source_file("docs"))) {
        if (entry.path().extension() == ".md") found[entry.path()];
    }
    for (auto& [path, text] : found) text = read_file(path, mebibyte);
    return found;
}

std::vector<std::string> parts_between(const std::string& text, std::string_view open,
                                       std::string_view close) {
    std::vector<std::string> parts;
    for (std::size_t at = text.find(open); at != std::string::npos; at = text.find(open, at)) {
        at += open.size();
        parts.push_back(text.substr(at, text.find(close, at) - at));
    }
    return parts;
}

TEST_CASE("each page's sh examples run, in order, in a folder that holds the assets") {
    const std::string search_path =
        "PATH=" + program_path().parent_path().string() + ':' + std::getenv("PATH");
    std::size_t examples = 0;
    for (const auto& page : pages()) {
        const auto blocks = parts_between(page.second, "```sh\n", "```");
        examples += blocks.size();
        const TemporaryFolder folder;
        fs::copy(source_file("assets"), folder / "assets");
        const Outcome outcome =
            run_program({"bash", "-e", "-c", join(blocks, "")}, folder.path(), {search_path});
        INFO(page.first.string(), ": ", outcome.errors);
        CHECK(outcome.code == 0);
    }
    CHECK(examples >= 10);
}

TEST_CASE("every link to a file leads to one") {
    for (const auto& page : pages()) {
        for (const std::string& link : parts_between(page.second, "](", ")")) {
            INFO(page.first.string(), ": ", link);
            if (!link.starts_with("http"))
                CHECK(fs::exists(page.first.parent_path() / link.substr(0, link.find('#'))));
        }
    }
}

TEST_CASE("the manual names every option") {
    std::string manual;
    for (const auto& page : pages()) manual += page.second;
    Input input;
    for (const Command& command : all_commands(input)) {
        for (const OptionGroup& group : command.groups) {
            for (const Option& option : group.options) {
                INFO(command.name, " ", option.name);
                CHECK(contains(manual, split(option.name, ',').front()));
            }
        }
    }
}

} // namespace
} // namespace overfly
