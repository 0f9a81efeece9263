// Routes and measures that the curve tests share.
#pragma once

#include "curve/curve.h"

#include <random>

namespace overfly {

using Points = std::vector<Vec3>;

inline const Points route_a{{-2000, -1000, 400}, {0, 2500, 600},    {3000, 3500, 500},
                            {4000, 6500, 700},   {6500, 7000, 650}, {9500, 9500, 450}};
inline const Points route_b{{0, 0, 1200},       {4000, -1000, 1300}, {7000, 2000, 1100},
                            {6000, 6000, 1500}, {2000, 7000, 1400},  {-1000, 3500, 1250}};

inline constexpr std::array all_curves{Curve::kim,     Curve::ferguson, Curve::akima,
                                       Curve::junkins, Curve::lopping,  Curve::straight};

inline std::vector<Knot> knots_at(const Points& points) {
    std::vector<Knot> knots;
    for (const Vec3& point : points) knots.push_back({point});
    return knots;
}

inline Path path_through(const Points& points, Curve curve, bool closed = false) {
    return fit_path(knots_at(points), closed, curve);
}

/// From -1 to 1, and the same with every standard library.
class Dice {
public:
    explicit Dice(unsigned seed) : engine_(seed) {}
    double operator()() { return engine_() / 2147483648.0 - 1; }

private:
    std::mt19937 engine_;
};

/// Legs of 20 m to 3 km in any direction, some of them steep.
inline Points random_route(Dice& dice, int count) {
    Points points{{1000 * dice(), 1000 * dice(), 1000}};
    while (std::ssize(points) < count) {
        const double length = 245 * std::exp(2.5 * dice());
        const double climb_deg = 80 * std::pow(dice(), 5); // thrown apart, as arguments have no set order
        points.push_back(points.back() + length * direction_of(180 * dice(), climb_deg));
    }
    return points;
}

/// By adaptive Simpson quadrature, which shares nothing with Path's table.
inline double arc_length(const Piece& piece, double from, double to, int depth = 0) {
    const auto simpson = [&](double a, double b) {
        const auto speed = [&](double t) { return glm::length(piece.derivative(t)); };
        return (b - a) * (speed(a) + 4 * speed((a + b) / 2) + speed(b)) / 6;
    };
    const double middle = (from + to) / 2, halves = simpson(from, middle) + simpson(middle, to);
    if (depth > 1 && std::abs(halves - simpson(from, to)) < 1e-6) return halves;
    return arc_length(piece, from, middle, depth + 1) + arc_length(piece, middle, to, depth + 1);
}

/// The farthest that two paths' points at the same parameter lie apart, once the first is mapped.
inline double largest_gap(const Path& a, const Path& b, const auto& map) {
    double gap = 0;
    for (std::size_t piece = 0; piece < a.pieces().size(); ++piece) {
        for (const double t : {0.2, 0.4, 0.6, 0.8}) {
            const double here = glm::distance(map(a.position({piece, t})), b.position({piece, t}));
            gap = std::isnan(here) ? infinity : std::max(gap, here);
        }
    }
    return gap;
}

} // namespace overfly
