#include "support/places.h"
#include "support/run.h"

#include <doctest/doctest.h>

namespace overfly {

TEST_SUITE("real data") {
    TEST_CASE("the Davos mission is checked, fixed, exported and found clear") {
        const TemporaryFolder folder;
        const auto run = [&](std::vector<std::string> arguments, const std::string& route) {
            arguments.insert(arguments.end(),
                             {"--terrain", real_data("terrain/davosdorf.tif").string(), "--route", route,
                              "--aircraft", "multirotor", "--min-clearance", "60"});
            return run_overfly(arguments, folder.path());
        };
        const std::string mission = real_data("routes/davosdorf_mission.plan").string();
        const Outcome low = run({"check"}, mission); // it flies 50 m above home
        CHECK(low.code == 1);
        CHECK(contains(low.output, "Too low"));
        CHECK(run({"fix", "-o", "fixed.overfly"}, mission).code == 0);
        CHECK(run_overfly({"export", "fixed.overfly", "-o", "fixed.plan"}, folder.path()).code == 0);
        CHECK(run({"check"}, "fixed.plan").code == 0);
    }
}

} // namespace overfly
