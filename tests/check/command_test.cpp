#include "site.h"
#include "support/run.h"

#include <nlohmann/json.hpp>

namespace overfly {

TEST_CASE("check and fix from the command line") {
    const TemporaryFolder folder;
    write_dem(folder / "dem.tif", [](Vec2 point) { return ridge(point - Vec2(500000, 0)); });
    write_file(folder / "route.csv", "x,y,z\n500100,5200500,50\n500900,5200500,50\n");
    const auto run = [&](std::vector<std::string> arguments) {
        arguments.insert(arguments.end(), {"--terrain", "dem.tif", "--route", "route.csv"});
        return run_overfly(arguments, folder.path());
    };

    const Outcome hit = run({"check", "--json"});
    CHECK(hit.code == 1);
    CHECK(contains(hit.errors, "only means not touching the DEM"));
    const auto json = nlohmann::json::parse(hit.output);
    CHECK(json["verdict"] == "violation");
    CHECK(json["curve"] == "kim");
    CHECK(json["min_turn_radius"].is_null());
    CHECK(is_near(json["length"], 800 / 0.9996, 0.01));
    CHECK(is_near(json["min_clearance"]["value"], -50.05, 0.05));
    CHECK(is_near(json["min_clearance"]["x"], 500500, 0.1));
    CHECK(json["findings"][0]["kind"] == "terrain");
    CHECK(is_near(json["findings"][0]["from"], 395, 0.5));

    CHECK(run({"fix", "-o", "fixed.overfly"}).code == 2);
    CHECK(run({"fix", "--aircraft", "multirotor", "-o", "fixed.plan"}).code == 2);
    CHECK(run({"fix", "--aircraft", "multirotor", "--max-agl", "60", "-o", "fixed.overfly"}).code == 1);
    CHECK(!fs::exists(folder / "fixed.overfly"));
    CHECK(run({"fix", "--min-clearance", "40", "--aircraft", "multirotor", "-o", "fixed.overfly"}).code == 0);
    const Outcome clear = run_overfly({"check", "fixed.overfly"}, folder.path());
    CHECK(clear.code == 0);
    CHECK(contains(clear.output, "40 m, over 10 m to each side"));
    CHECK(contains(clear.output, "trees, wires, masts"));

    CHECK(contains(run({"check", "--aircraft", "drone"}).errors, "multirotor, fixed-wing"));
    const Outcome blind = run_overfly({"check", "--route", "route.csv", "--json"}, folder.path());
    CHECK(blind.code == 1);
    CHECK(nlohmann::json::parse(blind.output)["verdict"] == "unknown");
    CHECK(nlohmann::json::parse(blind.output)["min_clearance"].is_null());
}

} // namespace overfly
