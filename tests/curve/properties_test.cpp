// What holds for all six methods.
#include "curve/angles.h"
#include "curve/forward_differences.h"
#include "curve/samples.h"
#include "routes.h"

#include <doctest/doctest.h>

#include <algorithm>

namespace overfly {
namespace {

void check_shape(const Points& points, Curve curve, bool closed) {
    const Path path = path_through(points, curve, closed);
    const std::vector<Piece>& pieces = path.pieces();
    REQUIRE(pieces.size() == points.size() - !closed);
    REQUIRE(std::isfinite(path.length()));
    for (std::size_t k = 0; k < pieces.size(); ++k) {
        CHECK(glm::distance(pieces[k].at(0), points[k]) < 1e-6);
        CHECK(glm::distance(pieces[k].at(1), points[(k + 1) % points.size()]) < 1e-6);
        if (curve == Curve::straight || (k == 0 && !closed)) continue;
        const Vec3 arriving = pieces[(k + pieces.size() - 1) % pieces.size()].derivative(1);
        CHECK(glm::distance(glm::normalize(arriving), glm::normalize(pieces[k].derivative(0))) < 1e-6);
    }
}

/// How far the worst of some frames is from its place along the arc.
double worst_frame_error(const Path& path, int frames) {
    std::vector<double> starts{0};
    for (const Piece& piece : path.pieces()) starts.push_back(starts.back() + arc_length(piece, 0, 1));
    double worst = std::abs(starts.back() - path.length());
    for (int frame = 0; frame < frames; ++frame) {
        const double distance = path.length() * frame / frames;
        const PathPlace place = path.place_at(distance);
        const double along = starts[place.piece] + arc_length(path.pieces()[place.piece], 0, place.t);
        worst = std::max({worst, std::abs(along - distance), std::abs(path.distance_at(place) - distance)});
    }
    return worst;
}

void for_each_method(const auto& test) {
    for (const Curve curve : all_curves) {
        for (const bool closed : {false, true}) {
            INFO(curve_names.of(curve), std::string(closed ? ", closed" : ", open"));
            test(curve, closed);
        }
    }
}

double length_of_legs(const Points& points, bool closed) {
    return path_through(points, Curve::straight, closed).length();
}

TEST_CASE("a path meets every waypoint with a continuous tangent") {
    for_each_method([](Curve curve, bool closed) {
        Dice dice(1);
        for (int round = 0; round < 60; ++round)
            check_shape(random_route(dice, 2 + round % 11), curve, closed);
    });
}

TEST_CASE("every frame is within a millimetre of its place") {
    for_each_method([](Curve curve, bool closed) {
        Dice dice(2);
        for (int round = 0; round < 4; ++round)
            CHECK(worst_frame_error(path_through(random_route(dice, 7), curve, closed), 150) < 1e-3);
        const Path long_path = path_through(random_route(dice, 190), curve, closed);
        CHECK(long_path.length() > 100e3);
        CHECK(worst_frame_error(long_path, 150) < 1e-3);
    });
}

TEST_CASE("a path commutes with rigid motions of the plan") {
    for_each_method([](Curve curve, bool closed) {
        Dice dice(3);
        for (int round = 0; round < 40; ++round) {
            const double angle = pi * dice(), mirror = round % 2 ? -1 : 1;
            const Vec3 shift(5e5 * dice(), 5e6 * dice(), 0);
            const auto move = [&](Vec3 p) {
                return shift + Vec3(p.x * std::cos(angle) - p.y * std::sin(angle),
                                    mirror * (p.x * std::sin(angle) + p.y * std::cos(angle)), p.z);
            };
            const Points points = random_route(dice, 3 + round % 8);
            Points moved = points;
            std::ranges::transform(moved, moved.begin(), move);
            CHECK(largest_gap(path_through(points, curve, closed), path_through(moved, curve, closed), move) <
                  1e-4);
        }
    });
}

TEST_CASE("a loop is the same whichever waypoint it starts on") {
    Dice dice(9);
    for (const Curve curve : all_curves) {
        INFO(curve_names.of(curve));
        for (int round = 0; round < 20; ++round) {
            Points points = random_route(dice, 3 + round % 5);
            if (round % 2)
                points.push_back(glm::mix(points.back(), points[points.size() - 2], 0.3)); // a reversal
            const double length = path_through(points, curve, true).length();
            for (std::size_t start = 1; start < points.size(); ++start) {
                std::rotate(points.begin(), points.begin() + 1, points.end());
                CHECK(std::abs(path_through(points, curve, true).length() - length) < 1e-3);
            }
        }
    }
}

TEST_CASE("awkward routes give a path of a sensible length") {
    const std::vector<std::pair<std::string, Points>> routes{
        {"two points", {{0, 0, 0}, {300, 400, 10}}},
        {"collinear", {{0, 0, 0}, {30, 40, 5}, {90, 120, 15}, {900, 1200, 150}, {930, 1240, 155}}},
        {"a near-duplicate", {{0, 0, 0}, {1000, 0, 0}, {1000, 0.02, 0}, {2000, 500, 0}}},
        {"two near-duplicates",
         {{0, 0, 0}, {1000, 0, 0}, {1000, 0.02, 0}, {1000.02, 0.03, 0.01}, {2000, 500, 0}}},
        {"a reversal", {{0, 0, 50}, {500, 0, 50}, {0, 0, 50}}},
        {"a shorter way back", {{0, 0, 50}, {500, 500, 50}, {300, 300, 80}, {300, 900, 80}}},
        {"straight up", {{0, 0, 0}, {0, 0, 100}}},
        {"up and down", {{0, 0, 0}, {0, 0, 100}, {0, 0, 20}}},
        {"vertical legs",
         {{0, 0, 0}, {0, 0, 100}, {800, 0, 100}, {800, 0, 200}, {800, 600, 200}, {800, 600, 0}}},
        {"a take-off that leans", {{0, 0, 0}, {1, 0, 100}, {1000, 0, 100}, {2000, 300, 130}}},
        {"a loop", {{0, 0, 0}, {100, 0, 0}, {150, 0, 50}, {100, 0, 100}, {0, 0, 100}}}};
    for (const auto& route : routes) {
        INFO(route.first);
        for_each_method([&](Curve curve, bool closed) {
            Points points = route.second;
            if (closed && points.front() == points.back()) points.pop_back();
            check_shape(points, curve, closed);
            const Path path = path_through(points, curve, closed);
            CHECK(path.length() < 1.6 * length_of_legs(points, closed));
            CHECK(worst_frame_error(path, 40) < 1e-3);
        });
    }
}

TEST_CASE("points on a line are flown straight, however they are spaced") {
    for (const Curve curve : {Curve::kim, Curve::akima, Curve::junkins, Curve::lopping}) {
        for (const auto& stations :
             std::vector<std::vector<double>>{{0, 1, 3}, {0, 1, 10}, {0, 9, 9.1, 20, 21}}) {
            INFO(curve_names.of(curve), " to ", stations.back());
            Points points;
            for (const double station : stations) points.push_back(station * Vec3(48, 64, 60));
            CHECK(std::abs(path_through(points, curve).length() - 100 * stations.back()) < 1e-3);
        }
    }
}

TEST_CASE("a route that doubles back turns right, level") {
    for (const Curve curve : std::span(all_curves).first(5)) {
        const Path path = path_through({{0, 0, 50}, {0, 500, 80}, {0, 0, 50}}, curve);
        CHECK(glm::distance(glm::normalize(path.pieces()[1].derivative(0)), Vec3(1, 0, 0)) < 1e-9);
    }
}

TEST_CASE("a climb that leans back a little is no reversal") {
    for (const Curve curve : all_curves) {
        INFO(curve_names.of(curve));
        CHECK(path_through({{0, 0, 0}, {1, 0, 50}, {0, 0, 100}}, curve).length() < 100.1);
    }
}

TEST_CASE("waypoints within a centimetre merge") {
    const auto knots =
        knots_at({{0, 0, 0}, {9, 0, 0}, {9, 0, 0}, {9, 0.001, 0}, {9, 0.02, 0}, {0, 0.005, 0}});
    CHECK(distinct_knots(knots, false) == std::vector<std::size_t>{0, 1, 4, 5});
    CHECK(distinct_knots(knots, true) == std::vector<std::size_t>{0, 1, 4});
}

TEST_CASE("forward differences agree with direct evaluation") {
    for_each_method([](Curve curve, bool closed) {
        const Path path = path_through(route_b, curve, closed);
        for (const int steps : {1, 7, 5000}) {
            const Piece& piece = path.pieces()[2];
            ForwardDifferences stepper(piece, steps);
            double worst = 0;
            for (int i = 0; i <= steps; ++i, stepper.step())
                worst = std::max(worst, glm::distance(stepper.point(), piece.at(1.0 * i / steps)));
            CHECK(worst < 1e-7);
        }
    });
}

TEST_CASE("a flattened path keeps to its tolerance") {
    for_each_method([](Curve curve, bool closed) {
        const Path path = path_through(route_a, curve, closed);
        const std::vector<PathVertex> vertices = flatten(path, 0.5);
        CHECK(glm::distance(vertices.back().position, closed ? route_a.front() : route_a.back()) < 1e-6);
        for (std::size_t i = 1; i < vertices.size(); ++i) {
            const PathVertex &from = vertices[i - 1], &to = vertices[i];
            const double t = (from.place.t + (to.place.piece == from.place.piece ? to.place.t : 1)) / 2;
            CHECK(glm::distance(path.position({from.place.piece, t}), (from.position + to.position) / 2.0) <=
                  0.5);
        }
    });
}

TEST_CASE("samples taken together are those taken singly, in any order and beyond the ends") {
    for_each_method([](Curve curve, bool closed) {
        Dice dice(4);
        const Path path = path_through(random_route(dice, 9), curve, closed);
        std::vector<double> distances{0, path.start_of(1), path.length(), -5};
        while (distances.size() < 190) distances.push_back(distances.back() + path.length() / 180);
        while (distances.size() < PathPlaces::capacity)
            distances.push_back(path.length() * (0.5 + 0.6 * dice()));
        PathSamples samples{};
        sample_path(path, distances, samples);
        for (std::size_t i = 0; i < distances.size(); ++i) {
            const PathPlace place = path.place_at(distances[i]);
            const Vec3 derivative = path.pieces()[place.piece].derivative(place.t);
            CHECK((samples.position(i) == path.position(place)));
            CHECK(samples.yaw_deg[i] == heading_deg(derivative));
            CHECK(samples.pitch_deg[i] == climb_angle_deg(derivative));
        }
    });
}

TEST_CASE("angles agree with the standard library's") {
    Dice dice(5);
    double worst = 0;
    for (int i = 0; i < 100'000; ++i) {
        const double y = dice() * std::exp(6 * dice()), x = dice() * std::exp(6 * dice());
        worst = std::max(worst, std::abs(atan2_deg(y, x) - to_degrees(std::atan2(y, x))));
    }
    CHECK(worst < 1e-11);
    CHECK(atan2_deg(0, 0) == 0);
    CHECK(atan2_deg(2, 0) == 90);
    CHECK(atan2_deg(0, -2) == 180);
    CHECK(atan2_deg(-2, 2) == -45);
}

TEST_CASE("100,000 waypoints round a circle give its length") {
    constexpr int count = 100'000;
    constexpr double radius = 1e6;
    Points points;
    for (int i = 0; i < count; ++i) points.push_back(radius * direction_of(360.0 * i / count, 0));
    for (const Curve curve : all_curves)
        CHECK(std::abs(path_through(points, curve, true).length() - 2 * pi * radius) < 0.01);
}

} // namespace
} // namespace overfly
