#include "site.h"

namespace overfly {
namespace {

/// By brute force: the rim of the corridor, and a lattice inside it.
double sampled_clearance_m(const Ground& ground, Vec3 point, double corridor_m, int rings) {
    double highest_m = ground.height(Vec2(point)).value();
    for (int ring = 1; corridor_m > 0 && ring <= rings; ++ring) {
        for (int step = 0; step < 6 * ring; ++step) {
            const Vec2 offset = corridor_m * ring / rings * Vec2(direction_of(60.0 * step / ring, 0));
            highest_m = std::max(highest_m, ground.height(Vec2(point) + offset).value());
        }
    }
    return point.z - highest_m;
}

bool is_reported(const CheckResult& result, FindingKind kind, double at_m) {
    return std::ranges::any_of(result.findings, [&](const Finding& finding) {
        return finding.kind == kind && finding.from_m <= at_m && at_m <= finding.to_m;
    });
}

void compare_with_brute_force(const Site& site) {
    const Flight flight = site.flight();
    const CheckResult result = site.check();
    const Limits& limits = site.project.limits;
    const double corridor_m = limits.corridor_m.value(), margin_m = limits.min_clearance_m.value();
    const Extreme least = result.least_clearance.value();
    // There is such a place...
    CHECK(is_near(sampled_clearance_m(site.ground(), least.position, corridor_m, 150), least.value + 0.05,
                  0.051));
    // ...and none lower, and the findings cover all that breaks a limit, and little else.
    int lower = 0, missed = 0, invented = 0;
    const int steps = corridor_m > 0 ? 600 : 20000;
    for (int step = 0; step <= steps; ++step) {
        const double at_m = flight.length_m() * (step / static_cast<double>(steps));
        const Vec3 point = flight.path.position_at(at_m);
        const double clearance_m = sampled_clearance_m(site.ground(), point, corridor_m, 5);
        const double height_m = sampled_clearance_m(site.ground(), point, 0, 0);
        const bool is_low = is_reported(result, FindingKind::terrain, at_m),
                   is_high = is_reported(result, FindingKind::ceiling, at_m);
        lower += clearance_m < least.value - 1e-6;
        missed += (clearance_m < margin_m - 0.002 && !is_low) ||
                  (height_m > limits.max_agl_m.value() + 0.002 && !is_high);
        invented +=
            (clearance_m > margin_m + 3 && is_low) || (height_m < limits.max_agl_m.value() - 3 && is_high);
    }
    CHECK(lower == 0);
    CHECK(missed == 0);
    CHECK(invented == 0);
}

} // namespace

TEST_CASE("clearance agrees with brute force on random terrain") {
    const std::array<DemLayout, 3> layouts{
        plain_square, DemLayout{}, DemLayout{.south_west = {8, 60}, .cell = 2e-4, .crs = "EPSG:4326"}};
    for (unsigned seed = 0; seed < 24; ++seed) {
        CAPTURE(seed);
        Dice dice{std::mt19937(seed)};
        const DemLayout& layout = layouts.at(seed % 3);
        Site site(random_hills(dice, 60 * layout.cell, 90, 8), layout,
                  seed / 3 % 2 ? Interpolation::ferguson : Interpolation::bilinear);
        std::vector<Vec3> points(4);
        for (Vec3& point : points)
            point = {site.ground().extent().centre() + Vec2(dice(-270, 270), dice(-270, 270)),
                     dice(520, 600)};
        site.route(points);
        site.project.curve = static_cast<Curve>(seed / 2 % 6);
        site.project.limits = {
            .min_clearance_m = 40, .corridor_m = seed % 4 == 0 ? 0 : dice(2, 12), .max_agl_m = 70};
        compare_with_brute_force(site);
    }
}

TEST_CASE("clearance agrees with brute force on eq30") {
    Site site(level_ground);
    site.project.terrain.sources = {"eq30"};
    site.scene = open_scene(site.project, {});
    site.route(
        {{-2000, -1000, 400}, {0, 2500, 600}, {3000, 3500, 500}, {4000, 6500, 700}, {6500, 7000, 650}});
    site.project.curve = Curve::kim;
    site.project.limits = {.min_clearance_m = 300, .corridor_m = 20, .max_agl_m = 450};
    compare_with_brute_force(site);
}

TEST_CASE("a one-cell ridge is hit at any frame distance") {
    Site site(ridge);
    site.route({{3, 400, 50}, {987, 400, 50}});
    for (const double frame_distance_m : {1.0, 70.0, 5000.0}) {
        site.project.frame_distance_m = frame_distance_m;
        const CheckResult result = site.check();
        const Finding hit = only(FindingKind::terrain, result);
        CHECK(result.verdict == Verdict::violation);
        CHECK(is_near(hit.worst, -50.05, 0.05));
        CHECK(is_near(hit.from_m, 492 - 0.15, 0.15));
        CHECK(is_near(hit.to_m, 502 + 0.15, 0.15));
        CHECK(is_near(site.least_m(), -50.05, 0.05));
    }
}

TEST_CASE("the curve's dip between waypoints is reported") {
    Site site(level_ground);
    site.route({{50, 500, 100}, {350, 500, 20}, {650, 500, 20}, {950, 500, 100}});
    site.project.limits.min_clearance_m = 20;
    CHECK(site.check().verdict == Verdict::clear);
    site.project.curve = Curve::kim;
    // Both inner Bezier points are 100 m down the slope of 80 in 600, and the curve goes 3/4 as deep.
    const Finding dip = only(FindingKind::terrain, site.check());
    CHECK(is_near(dip.worst, 20 - 75 * 80 / std::hypot(600, 80) - 0.05, 0.051));
    CHECK(dip.leg == 1);
}

TEST_CASE("a tower outside a corner is found by the curve or the corridor that reaches it") {
    Site site([](Vec2 point) { return point == Vec2(610, 270) ? 200 : 0; });
    site.route({{100, 300, 50}, {700, 300, 50}, {700, 900, 50}});
    CHECK(site.check().verdict == Verdict::clear);
    site.project.limits.corridor_m = 22;
    CHECK(is_near(site.least_m(), 10, 0.1));
    site.project.limits.corridor_m = 30;
    CHECK(is_near(only(FindingKind::terrain, site.check()).worst, -150, 0.1));
    site.project.limits.corridor_m = 15;
    CHECK(site.check().verdict == Verdict::clear);
    site.project.curve = Curve::kim;
    only(FindingKind::terrain, site.check());
}

TEST_CASE("the corridor is round, and exact on an even slope, with little work") {
    for (const Interpolation surface : {Interpolation::bilinear, Interpolation::ferguson}) {
        Site site([](Vec2 point) { return 0.3 * point.x + 0.4 * point.y; }, plain_square, surface);
        site.route({{100, 200, 110 + 70}, {900, 700, 550 + 70}});
        site.project.limits = {.min_clearance_m = 30, .corridor_m = 80};
        int calls = 0;
        const CheckResult result =
            check_flight(site.project, site.flight(), site.ground(), [&](auto...) { ++calls; });
        CHECK(result.verdict == Verdict::clear);
        CHECK(is_near(result.least_clearance.value().value, 70 - 0.5 * 80, 0.002));
        CHECK(calls < 10);
        site.project.limits.min_clearance_m = 30.01;
        CHECK(only(FindingKind::terrain, site.check()).to_m == site.flight().length_m());
    }
}

TEST_CASE("lying on the ground is not clear, and ground below sea level is ground") {
    Site site([](Vec2) { return -400; });
    site.route({{100, 100, -400}, {900, 100, -400}});
    CHECK(site.check().verdict == Verdict::violation);
    site.route({{100, 100, -350}, {900, 100, -350}});
    CHECK(site.least_m() == doctest::Approx(50));
}

TEST_CASE("unknown ground is never clear, and never ground at 0") {
    Site site([](Vec2 point) { return point == Vec2(500, 500) ? not_a_number : -100; });
    site.route({{100, 505, -50}, {900, 505, -50}});
    const Finding hole = only(FindingKind::no_data, site.check());
    CHECK(site.check().verdict == Verdict::unknown);
    CHECK(is_near(hole.from_m, 390, 0.3));
    CHECK(is_near(hole.to_m, 410, 0.3));
    CHECK(site.least_m() == doctest::Approx(50));

    site.route({{100, 530, -50}, {900, 530, -50}});
    site.project.limits.corridor_m = 19;
    CHECK(site.check().verdict == Verdict::clear);
    site.project.limits.corridor_m = 21;
    only(FindingKind::no_data, site.check());

    site.route({{900, 100, -50}, {90000, 100, -50}});
    CHECK(is_near(only(FindingKind::no_data, site.check()).from_m, 100 - 21, 0.3));
    site.project.limits.min_clearance_m = 60;
    CHECK(site.check().verdict == Verdict::violation);
}

TEST_CASE("a flight along the terrain's very edge is over known ground") {
    Site site(level_ground);
    site.route({{0, 0, 50}, {1000, 0, 50}, {1000, 1000, 50}});
    CHECK(site.check().verdict == Verdict::clear);
}

TEST_CASE("take-off and landing may touch the ground") {
    Site site([](Vec2 point) { return point.x == 200 && point.y > 700 ? 112 : 100; });
    site.project.limits = {
        .max_climb_deg = 10, .max_descent_deg = 10, .min_clearance_m = 20, .corridor_m = 10};
    const auto fly = [&](const std::vector<Vec3>& points) {
        site.route(points);
        site.project.route.waypoints.front().role = Role::takeoff;
        site.project.route.waypoints.back().role = Role::landing;
        return site.check();
    };
    SUBCASE("straight up and down, from under the terrain model") {
        const CheckResult result = fly({{100, 100, 92}, {100, 100, 130}, {900, 100, 130}, {900, 100, 92}});
        CHECK(result.verdict == Verdict::clear);
        CHECK(is_near(result.least_clearance.value().value, 30, 0.01));
    }
    SUBCASE("to exactly the margin") {
        CHECK(fly({{100, 100, 100}, {100, 100, 120}, {900, 100, 120}, {900, 100, 100}}).verdict ==
              Verdict::clear);
    }
    SUBCASE("but a flight must leave the ground") {
        CHECK(fly({{100, 100, 100.3}, {500, 100, 100.3}}).verdict == Verdict::violation);
    }
    SUBCASE("along a slope, from a little under it") {
        CHECK(fly({{50, 100, 98.5}, {450, 100, 130}, {550, 100, 130}, {950, 100, 98.5}}).verdict ==
              Verdict::clear);
    }
    SUBCASE("but not through a rise") {
        CHECK(is_near(only(FindingKind::terrain,
                           fly({{100, 900, 100}, {400, 900, 130}, {950, 900, 130}, {950, 900, 100}}))
                          .worst,
                      -2, 0.1));
    }
    SUBCASE("nor climbing too slowly") {
        CHECK(is_near(
            only(FindingKind::terrain, fly({{50, 100, 100}, {950, 100, 125}, {950, 100, 100}})).from_m,
            23 * 20 + 10, 1));
    }
    SUBCASE("nor levelling off under the margin") {
        CHECK(is_near(only(FindingKind::terrain,
                           fly({{100, 100, 100}, {100, 100, 110}, {150, 100, 110}, {150, 100, 100}}))
                          .worst,
                      10, 0.1));
    }
    SUBCASE("an unmarked end that is on the ground counts, and one in the air does not") {
        site.route({{100, 100, 100}, {100, 100, 130}, {900, 100, 130}});
        CHECK(site.check().verdict == Verdict::clear);
        site.route({{100, 100, 105}, {400, 100, 130}, {900, 100, 130}});
        only(FindingKind::terrain, site.check());
    }
}

TEST_CASE("a check can be cancelled") {
    Dice dice{std::mt19937(1)};
    Site site(random_hills(dice, 100, 50, 5));
    site.route({{100, 100, 530}, {900, 800, 530}, {100, 800, 530}});
    site.project.limits = {.min_clearance_m = 15, .corridor_m = 10};
    CHECK_THROWS_AS(
        check_flight(site.project, site.flight(), site.ground(), [](auto...) { throw Cancelled(); }),
        Cancelled);
}

} // namespace overfly
