#include "record/recordings.h"

namespace overfly {
namespace {

TEST_SUITE("real data") {
    TEST_CASE("over Zion with imagery, a frame is the same with a cold cache, a warm one, and in a run") {
        const TemporaryFolder folder;
        write_file(folder / "route.csv",
                   "lat,lon,agl\n37.20,-112.99,500\n37.25,-112.96,700\n37.30,-113.02,400\n");
        const auto frames = [&](const std::string& range) {
            return must_succeed(run_overfly({"render", "--terrain", real_data("terrain/zion_srtm.tif"),
                                             "--imagery", real_data("imagery/zion_landsat8_rgb.tif"),
                                             "--route", "route.csv", "--frame-distance", "1000", "--tilt",
                                             "-15", "--size", "160x90", "--frames", range, "-o", "-"},
                                            folder.path(), {"XDG_CACHE_HOME=" + (folder / "cache").string()}))
                .output;
        };
        const std::string cold = frames("5:5"), run = frames("0:5");
        REQUIRE(run.size() == 6 * cold.size());
        CHECK(run.ends_with(cold));
        CHECK((frames("5:5") == cold));
        CHECK(mean_difference(run.substr(0, cold.size()), cold) > 5);
    }
}

} // namespace
} // namespace overfly
