// Each method against its own paper. Figures were computed independently, with NumPy.
#include "curve/akima.h"
#include "curve/angles.h"
#include "curve/field_grid.h"
#include "curve/lopping.h"
#include "routes.h"

#include <doctest/doctest.h>

#include <algorithm>

namespace overfly {
namespace {

TEST_CASE("length and frame 500 of the reference routes") {
    struct Row {
        bool is_b;
        Curve curve;
        double length;
        Vec3 position;
        double yaw, pitch;
        std::optional<double> fourth_handle;
    };
    for (const Row& row : std::vector<Row>{
             {false, Curve::kim, 17020.8825, {3751.2185, 6071.7712, 674.1277}, 19.15192, 3.78435},
             {false, Curve::kim, 16966.0153, {3881.2440, 6034.1262, 665.5741}, 10.28635, 4.30771, 200},
             {false, Curve::ferguson, 17034.5941, {3795.3652, 6061.9532, 664.6939}, 17.22176, 4.35464},
             {false, Curve::akima, 17090.3519, {3611.1468, 6069.5825, 683.1718}, 23.09928, 3.29555},
             {false, Curve::straight, 16828.7845, {3883.6893, 6151.0680, 676.7379}, 18.43495, 3.61888},
             {true, Curve::kim, 25886.8974, {7132.9048, 3300.5302, 1195.7577}, 356.67435, 6.00826},
             {true, Curve::ferguson, 26027.6135, {7149.8987, 3274.1451, 1187.1004}, 357.69326, 5.66561},
             {true, Curve::akima, 25950.0427, {7131.5889, 3261.1665, 1187.6025}, 356.93360, 6.83150},
             {true, Curve::junkins, 26006.1641, {7138.4371, 3238.6895, 1186.5297}, 357.96042, 5.75011},
             {true, Curve::lopping, 26210.2287, {7189.5022, 3191.0705, 1178.2671}, 1.26643, 5.61181}}) {
        INFO(curve_names.of(row.curve), " ", row.length);
        std::vector<Knot> knots = knots_at(row.is_b ? route_b : route_a);
        knots[3].handle_m = row.fourth_handle;
        const Path path = fit_path(knots, row.is_b, row.curve);
        const PathPlace place =
            path.place_at(500 * (row.is_b ? row.length / std::round(row.length / 20) : 20));
        const Vec3 derivative = path.pieces()[place.piece].derivative(place.t);
        CHECK(std::abs(path.length() - row.length) < 2e-4);
        CHECK(glm::distance(path.position(place), row.position) < 5e-4);
        CHECK(std::abs(wrap_360(heading_deg(derivative)) - row.yaw) < 3e-5);
        CHECK(std::abs(climb_angle_deg(derivative) - row.pitch) < 3e-5);
    }
}

TEST_CASE("Kim: a waypoint sets its handle's length, heading and climb") {
    std::vector<Knot> knots = knots_at({{0, 0, 0}, {0, 600, 0}, {900, 600, 0}});
    const auto handle = [&] { return fit_path(knots, false, Curve::kim).pieces()[1].derivative(0) / 3.0; };
    CHECK(glm::distance(handle(), 200.0 * glm::normalize(Vec3(3, 2, 0))) < 1e-9);
    knots[1].heading_deg = 90;
    CHECK(glm::distance(handle(), Vec3(200, 0, 0)) < 1e-9);
    knots[1].climb_deg = 30;
    knots[1].handle_m = 10;
    CHECK(glm::distance(handle(), Vec3(5 * std::sqrt(3), 0, 5)) < 1e-9);
}

TEST_CASE("Ferguson: second derivatives agree at the waypoints") {
    Dice dice(6);
    for (int count = 3; count < 90; count += 7) {
        for (const bool closed : {false, true}) {
            const auto pieces = path_through(random_route(dice, count), Curve::ferguson, closed).pieces();
            for (std::size_t k = 0; k + !closed < pieces.size(); ++k) {
                const Vec3 leaving = pieces[(k + 1) % pieces.size()].second_derivative(0);
                CHECK(glm::distance(pieces[k].second_derivative(1), leaving) < 1e-6);
            }
        }
    }
}

using Patch = std::array<FergusonNode<Vec3, 2>, 4>;

/// A cell of a 5 by 5 grid of points in space.
Patch patch_of(const auto& point, int i, int j) {
    Patch patch{};
    for (int corner = 0; corner < 4; ++corner) {
        const int column = i + corner % 2, row = j + corner / 2;
        Points along, across;
        for (int k = 0; k < 5; ++k) along.push_back(point(k, row)), across.push_back(point(column, k));
        patch[corner] = {point(column, row),
                         {ferguson_tangents<Vec3>(along)[column], ferguson_tangents<Vec3>(across)[row]}};
    }
    return patch;
}

TEST_CASE("Ferguson: patches on a curved grid join smoothly, and their eight orientations agree") {
    const auto dome = [](int i, int j) { return direction_of(20.0 * i, 15.0 * j); };
    const Patch patch = patch_of(dome, 1, 1), next = patch_of(dome, 2, 1);
    const auto at = [](const Patch& one, double u, double v) { return ferguson_cell<Vec3, 2>(one, {u, v}); };
    CHECK(std::abs(glm::length(at(patch, 0.3, 0.8)) - 1) < 0.005);
    CHECK(glm::distance(at(patch, 1, 0.4), at(next, 0, 0.4)) < 1e-12);
    CHECK(glm::distance(at(patch, 1, 0.4) - at(patch, 1 - 1e-5, 0.4),
                        at(next, 1e-5, 0.4) - at(next, 0, 0.4)) < 1e-10);

    for (int orientation = 0; orientation < 8; ++orientation) {
        const int flips = orientation % 4;
        const bool swaps = orientation >= 4;
        Patch turned{};
        for (int corner = 0; corner < 4; ++corner) {
            auto node = patch[corner ^ flips];
            for (const int axis : {0, 1}) node.tangent[axis] *= flips >> axis & 1 ? -1 : 1;
            if (swaps) std::swap(node.tangent[0], node.tangent[1]);
            turned[swaps ? corner / 2 + corner % 2 * 2 : corner] = node;
        }
        const double u = flips & 1 ? 0.7 : 0.3, v = flips & 2 ? 0.2 : 0.8;
        CHECK(glm::distance(swaps ? at(turned, v, u) : at(turned, u, v), at(patch, 0.3, 0.8)) < 1e-12);
    }
}

FieldGrid field_of(const FieldGrid::Axes& axes, const auto& value) {
    std::vector<double> values;
    for (const double z : axes[2]) {
        for (const double y : axes[1]) {
            for (const double x : axes[0]) values.push_back(value(Vec3(x, y, z)));
        }
    }
    return {axes, values};
}

TEST_CASE("Ferguson: the reference field") {
    const std::vector<double> three{0, 1, 2};
    const FieldGrid field = field_of(
        {three, three, three}, [](Vec3 p) { return std::fmod(p.x * p.x + 2 * p.y * p.z + 3 * p.z, 7); });
    CHECK(std::abs(field.at({0.5, 1.25, 0.75}) - 4.285583) < 1e-6);
    CHECK(field.at({2, 2, 2}) == 4);
    for (const Vec3 outside : {Vec3(-0.01, 1, 1), Vec3(1, 2.01, 1), Vec3(1, 1, 2.01), Vec3(not_a_number)})
        CHECK(std::isnan(field.at(outside)));
}

TEST_CASE("Ferguson: a field on uneven levels") {
    const FieldGrid::Axes axes{{{0, 10, 20, 30}, {0, 1, 50}, {0, 10, 100, 500, 3000}}};
    const auto linear = [](Vec3 p) { return 15 + p.x - 2 * p.y - 0.0065 * p.z; };
    SUBCASE("keeps a linear quantity, also beside a void") {
        const FieldGrid field =
            field_of(axes, [&](Vec3 p) { return p == Vec3(30, 0, 0) ? not_a_number : linear(p); });
        for (const Vec3 p : {Vec3(3, 20, 1234), Vec3(19, 0.5, 4), Vec3(20, 0.5, 4), Vec3(25, 0.5, 10)})
            CHECK(std::abs(field.at(p) - linear(p)) < 1e-9);
        CHECK(std::isnan(field.at({21, 0.5, 4})));
    }
    SUBCASE("has no step in its second derivative") {
        const FieldGrid field = field_of(axes, [](Vec3 p) { return std::sqrt(p.z); });
        const auto bend = [&](double z) {
            return field.at({0, 0, z - 0.01}) - 2 * field.at({0, 0, z}) + field.at({0, 0, z + 0.01});
        };
        CHECK(bend(99.98) / bend(100.02) == doctest::Approx(1).epsilon(0.01));
    }
}

/// The report's equations 17 to 23, with the sense of its condition 3.
Vec2 tangent_by_quadratic(const std::array<Vec2, 4>& d) {
    const auto s = [&](int i, int j) { return cross(d[i - 1], d[j - 1]); };
    const double p = s(1, 2) * s(2, 4), q = s(1, 3) * s(3, 4), sign = p * q >= 0 ? 1 : -1;
    const double a = p * d[2].x * d[2].x - sign * q * d[1].x * d[1].x;
    const double b = p * d[2].x * d[2].y - sign * q * d[1].x * d[1].y;
    const double root = std::sqrt(sign * s(2, 3) * s(2, 3) * p * q);
    Vec2 tangent(a, b + root);
    if (cross(d[1], tangent) * cross(tangent, d[2]) <= 0) tangent.y = b - root;
    return glm::normalize(tangent) * (cross(d[1], tangent) * s(2, 3) > 0 ? 1.0 : -1.0);
}

TEST_CASE("Akima: the tangent solves the report's quadratic") {
    CHECK(glm::distance(akima_tangent({{{2, 1}, {1, 2}, {3, 1}, {1, -2}}}), Vec2(0.830177, 0.557499)) < 1e-6);
    Dice dice(7);
    for (int round = 0; round < 2000; ++round) {
        std::array<Vec2, 4> chords{};
        for (Vec2& chord : chords) chord = {dice(), dice()};
        CHECK(glm::distance(akima_tangent(chords), tangent_by_quadratic(chords)) < 1e-7);
    }
}

TEST_CASE("Akima: the degenerate cases, also when turned so that rounding blurs them") {
    for (double angle = 0; angle < 6; angle += 0.37) {
        const auto turned = [&](Vec2 v) {
            return Vec2(v.x * std::cos(angle) - v.y * std::sin(angle),
                        v.x * std::sin(angle) + v.y * std::cos(angle));
        };
        const auto check = [&](std::array<Vec2, 4> chords, Vec2 expected) {
            std::ranges::transform(chords, chords.begin(), turned);
            CHECK(glm::distance(akima_tangent(chords), glm::normalize(turned(expected))) < 1e-12);
        };
        check({{{1, 3}, {1, 1}, {3, 3}, {2, -1}}}, {1, 1}); // (a)
        check({{{3, 0}, {1, 0}, {1, 2}, {3, 6}}}, {2, 2});  // (b)
        check({{{3, 6}, {1, 0}, {1, 2}, {3, 0}}}, {2, 2});  // (c)
        check({{{3, 0}, {1, 0}, {7, 0}, {1, 5}}}, {1, 0});  // (d)
        check({{{1, 5}, {1, 0}, {7, 0}, {3, 0}}}, {1, 0});  // (e)
        check({{{3, 0}, {1, 0}, {1, 2}, {1, 5}}}, {1, 0});  // a straight run goes on straight
    }
}

const std::vector<double> akima_heights{10, 10, 10, 10, 10, 10, 10.5, 15, 50, 60, 85};
const std::vector<double> akima_midpoints{10,        10,        10,        10,        10,
                                          10.056635, 11.855825, 31.268342, 54.773605, 70.983093};

TEST_CASE("Akima: the report's example as y(x), as x(y), backwards, and as a climb") {
    std::vector<Vec2> points, swapped;
    Points flight;
    for (int x = 0; x <= 10; ++x) {
        points.emplace_back(x, akima_heights[x]);
        swapped.emplace_back(akima_heights[x], x);
        flight.emplace_back(60 * x, 80 * x, akima_heights[x]);
    }
    const auto forwards = akima_curve(points, AkimaMode::y_of_x),
               sideways = akima_curve(swapped, AkimaMode::x_of_y);
    std::ranges::reverse(points);
    const auto backwards = akima_curve(points, AkimaMode::y_of_x);
    const Path path = path_through(flight, Curve::akima);
    for (std::size_t k = 0; k < 10; ++k) {
        const Vec3 expected(k + 0.5, akima_midpoints[k], 0);
        CHECK(glm::distance(forwards[k].at(0.5), expected) < 1e-6);
        CHECK(glm::distance(backwards[9 - k].at(0.5), expected) < 1e-6);
        CHECK(glm::distance(sideways[k].at(0.5), Vec3(expected.y, expected.x, 0)) < 1e-6);
        CHECK(std::abs(path.position({k, 0.5}).z - expected.y) < 1e-6);
        if (k < 5) CHECK(path.position({k, 0.83}).z == 10);
    }
}

TEST_CASE("Akima: open ends follow the parabola, and a closed square is symmetric") {
    const std::vector<Vec2> parabola{{0, 0}, {1, 1}, {2, 4}, {3, 9}};
    const auto open = akima_curve(parabola, AkimaMode::open);
    CHECK(glm::distance(open.front().derivative(0), Vec3(std::sqrt(2), 0, 0)) < 1e-12);
    CHECK(glm::distance(glm::normalize(open.back().derivative(1)), glm::normalize(Vec3(1, 6, 0))) < 1e-12);

    // Tangents of the chord's length, at 45 degrees to it, put its middle sqrt(2) / 4 outside.
    const std::vector<Vec2> square{{1, -1}, {1, 1}, {-1, 1}, {-1, -1}};
    const auto closed = akima_curve(square, AkimaMode::closed);
    REQUIRE(closed.size() == 4);
    for (int k = 0; k < 4; ++k)
        CHECK(glm::distance(closed[k].at(0.5), (1 + std::sqrt(2) / 4) * direction_of(90 - 90 * k, 0)) <
              1e-12);
}

TEST_CASE("Junkins: the square of corners and midpoints has all eight symmetries") {
    const Path path = path_through(
        {{1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {-1, 1, 0}, {-1, 0, 0}, {-1, -1, 0}, {0, -1, 0}, {1, -1, 0}},
        Curve::junkins, true);
    for (std::size_t k = 0; k < 8; ++k) {
        for (const double t : {0.1, 0.5, 0.7}) {
            const Vec3 p = path.position({k, t});
            CHECK(glm::distance(path.position({(k + 2) % 8, t}), Vec3(-p.y, p.x, 0)) < 1e-12);
            CHECK(glm::distance(path.position({7 - k, 1 - t}), Vec3(p.x, -p.y, 0)) < 1e-12);
        }
    }
    CHECK(path.position({0, 0.7}).x > 1.01);
}

TEST_CASE("Junkins: an open curve is the paper's, with its helper points a hair apart") {
    Points helped = route_a;
    const Vec3 first = glm::normalize(route_a[1] - route_a[0]),
               last = glm::normalize(route_a[5] - route_a[4]);
    helped.insert(helped.begin() + 1, {route_a[0] + 0.02 * first, route_a[0] + 0.04 * first});
    helped.insert(helped.end() - 1, {route_a[5] - 0.04 * last, route_a[5] - 0.02 * last});
    const Path ours = path_through(route_a, Curve::junkins), papers = path_through(helped, Curve::junkins);
    for (std::size_t k = 0; k < 5; ++k)
        CHECK(glm::distance(ours.position({k, 0.4}), papers.position({k + 2, 0.4})) < 0.1);
}

TEST_CASE("Lopping: the construction is the quadratic Bezier curve, and so is the flight") {
    const Path path = path_through(route_b, Curve::lopping, true);
    const Vec2 from(route_b[1]), to(route_b[2]), along(route_b[2] - route_b[0]),
        back(route_b[3] - route_b[1]);
    const Vec2 apex = from + cross(to - from, back) / cross(along, back) * along;
    const std::vector<Vec2> points = lop_triangle(from, apex, to, 6);
    REQUIRE(points.size() == 65);
    for (int i = 0; i <= 64; ++i) {
        const double t = i / 64.0;
        CHECK(glm::distance(points[i], (1 - t) * (1 - t) * from + 2 * t * (1 - t) * apex + t * t * to) <
              1e-9);
        CHECK(glm::distance(points[i], Vec2(path.position({1, t}))) < 1e-9);
    }
}

TEST_CASE("Lopping and straight commute with affine maps, at ends, inflections and straight runs too") {
    Dice dice(8);
    const Points awkward{{0, 0, 0},     {100, 0, 0},    {110, 0, 0},    {400, 0, 0},
                         {400, 300, 9}, {400, 300, 90}, {800, 300, 90}, {800, 600, 90}};
    for (int round = 0; round < 200; ++round) {
        const Vec3 x(3 * dice(), 3 * dice(), 0), y(3 * dice(), 3 * dice(), 0),
            shift(1e4 * dice(), 1e4 * dice(), 0);
        if (std::abs(cross(Vec2(x), Vec2(y))) < 0.5) continue;
        const auto map = [&](Vec3 p) { return shift + p.x * x + p.y * y + Vec3(0, 0, p.z); };
        const Points points = round % 5 ? random_route(dice, 3 + round % 9) : awkward;
        Points mapped = points;
        std::ranges::transform(mapped, mapped.begin(), map);
        const bool closed = round % 2;
        for (const Curve curve : {Curve::lopping, Curve::straight})
            CHECK(largest_gap(path_through(points, curve, closed), path_through(mapped, curve, closed), map) <
                  1e-6);
    }
}

} // namespace
} // namespace overfly
