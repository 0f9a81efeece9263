// Every command, in awkward surroundings.
#include "support/places.h"
#include "support/run.h"

#include <doctest/doctest.h>

#include <algorithm>

namespace overfly {
namespace {

using Arguments = std::vector<std::string>;

/// Commands whose last argument is to be followed by a file, with that file's extension.
std::vector<std::pair<Arguments, std::string>> writers() {
    return {{{"path", "--demo", "-o"}, ".csv"},
            {{"export", "--demo", "-o"}, ".overfly"},
            {{"fix", "--demo", "--min-clearance", "10", "-o"}, ".overfly"},
            {{"contours", "--terrain", "eq30", "--levels", "600", "-o"}, ".geojson"},
            {{"render", "--demo", "--frames", "0:0", "--size", "160x90", "-o"}, ""}};
}

/// `script` ends by running "$@".
Outcome run_under(const std::string& script, Arguments arguments, const fs::path& folder = {}) {
    arguments.insert(arguments.begin(), {"bash", "-c", script, "bash", program_path()});
    return run_program(arguments, folder);
}

TEST_CASE("paths may hold spaces and any script") {
    const TemporaryFolder temporary;
    const fs::path folder = temporary / "мой полёт; 山 $HOME 'x'";
    make_folder(folder);
    fs::copy(source_file("assets/jacksboro.tif"), folder / "höhe 1.tif");
    fs::copy(source_file("assets/jacksboro-route.csv"), folder / "διαδρομή.csv");
    REQUIRE(run_overfly({"export", "--terrain", folder / "höhe 1.tif", "--route", folder / "διαδρομή.csv",
                         "-o", folder / "飛 行.overfly"})
                .code == 0);
    const fs::path moved = temporary / "ailleurs à";
    fs::rename(folder, moved);
    CHECK(run_overfly({"render", moved / "飛 行.overfly", "--size", "64x36", "--frames", "0:2", "-o",
                       moved / "-vidéo: 1%d.mp4"})
              .code == 0);
    CHECK(fs::file_size(moved / "-vidéo: 1%d.mp4") > 500);
}

TEST_CASE("a comma-decimal locale changes nothing") {
    const TemporaryFolder locales;
    REQUIRE(run_program({"localedef", "-i", "de_DE", "-f", "ISO-8859-1", locales / "de_DE"}).code == 0);
    const Arguments german{"LOCPATH=" + locales.path().string(), "LC_ALL=de_DE"};
    REQUIRE(run_program({"printf", "%.1f", "1"}, {}, german).output == "1,0");
    for (Arguments arguments :
         {Arguments{"path"}, {"info", "--json"}, {"check", "--json"}, {"height", "--at", "-84.25,36.5"}}) {
        arguments.insert(arguments.end(),
                         {"--terrain", "jacksboro.tif", "--route", "jacksboro-route.csv", "--speed", "12.5"});
        const Outcome plain = run_overfly(arguments, source_file("assets"));
        CHECK(plain.code == 0);
        CHECK(run_overfly(arguments, source_file("assets"), german).output == plain.output);
    }
}

TEST_CASE("a full disk is exit 3, and leaves the earlier file as it was") {
    for (auto [arguments, extension] : writers()) {
        const TemporaryFolder folder;
        if (!extension.empty()) write_file(folder / ("out" + extension), "earlier");
        arguments.push_back("out" + extension);
        const std::string command = arguments.front();
        INFO(command);
        CHECK(run_under(R"(ulimit -f 1; exec "$@")", arguments, folder.path()).code == 3);
        if (!extension.empty()) CHECK(read_file(folder / arguments.back(), mebibyte) == "earlier");
        CHECK(std::distance(fs::directory_iterator(folder.path()), {}) == 1);
    }
    CHECK(run_under(R"("$@" >/dev/full)", {"info", "--demo"}).code == 3);
}

TEST_CASE("a folder that cannot be written is named") {
    for (auto [arguments, extension] : writers()) {
        arguments.push_back("/sys/out" + extension); // which not even root may write
        const Outcome outcome = run_overfly(arguments);
        INFO(outcome.errors);
        CHECK((outcome.code == 2 || outcome.code == 3));
        CHECK(contains(outcome.errors, "/sys/out"));
    }
}

TEST_CASE("a closed pipe ends the work") {
    for (const Arguments& arguments : {Arguments{"path", "--demo", "--frame-distance", "0.001"},
                                       {"render", "--demo", "--frame-distance", "0.01", "-o", "-"}}) {
        CHECK(run_under(R"("$@" | head -c 10; exit "${PIPESTATUS[0]}")", arguments).code == 3);
    }
}

TEST_CASE("bad usage is exit 2, with one line that names the remedy") {
    const std::vector<std::pair<Arguments, std::string>> cases{
        {{"rendr"}, "render"},
        {{"path", "--demo", "--curv", "kim"}, "--help"},
        {{"path", "--demo", "--curve", "spline"}, "ferguson"},
        {{"path", "--demo", "--speed", "12,5"}, "12.5"},
        {{"path", "--demo", "--frame-distance", "0.00001"}, "--frame-distance"},
        {{"path", "--demo", "--frame-count", "1"}, "from 2"},
        {{"path", "--demo", "--frame-count", "9", "--frame-distance", "5"}, "one or the other"},
        {{"render", "--demo", "--frame-count", "9", "--real-time", "-o", "-"}, "one or the other"},
        {{"info", "--terrain", "tilez/dem/{z}/{x}/{y}.png"}, "there is no folder tilez/dem to"},
        {{"info", "--terrain", "eq30", "--imagery", "tilez/z{zoom}/{x}/{y}.png"},
         "there is no folder tilez to"},
        {{"path", "--terrain", "eq30"}, "--route"},
        {{"height", "--terrain", "eq30"}, "--at"},
        {{"render", "--demo", "--size", "90000x90000", "-o", "-"}, "8192"},
        {{"render", "--demo", "--time", "2026-06-21T05:30Z", "-o", "-"}, "--sun"}};
    for (const auto& example : cases) {
        const Outcome outcome = run_overfly(example.first);
        INFO(outcome.errors);
        CHECK(outcome.code == 2);
        CHECK(contains(outcome.errors, example.second));
        CHECK(std::ranges::count(outcome.errors, '\n') == 1);
    }
}

} // namespace
} // namespace overfly
