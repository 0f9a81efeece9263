#include "curve/lopping.h"

namespace overfly {
namespace {

/// Tangents that meet beyond this many secants are nearly parallel, and their triangle is a spike.
/// The corners of a triangular loop need exactly 1.
constexpr double farthest_apex = 2.5;
/// An apex nearer than this lies on a waypoint, as after three points in a line, and would stop the curve
/// dead.
constexpr double nearest_apex = 1e-4;

Vec3 secant(const Polygon3& polygon, std::ptrdiff_t k) {
    if (polygon.is_end(k)) return 2.0 * polygon.chord(k == 0 ? 0 : k - 1);
    if (const auto across = reversal_direction(polygon, k)) return 2 * shorter_leg(polygon, k) * *across;
    return polygon[k + 1] - polygon[k - 1];
}

void lop(Vec2 from, Vec2 apex, Vec2 to, int rounds, std::vector<Vec2>& points) {
    if (rounds == 0) {
        points.push_back(to);
        return;
    }
    const Vec2 left = (from + apex) / 2.0, right = (apex + to) / 2.0, centre = (left + right) / 2.0;
    lop(from, left, centre, rounds - 1, points);
    lop(centre, right, to, rounds - 1, points);
}

} // namespace

std::vector<Vec2> lop_triangle(Vec2 from, Vec2 apex, Vec2 to, int rounds) {
    std::vector<Vec2> points{from};
    lop(from, apex, to, rounds, points);
    return points;
}

std::vector<Piece> lopping_pieces(const Polygon3& polygon) {
    std::vector<Piece> pieces;
    for (std::ptrdiff_t k = 0; k < polygon.legs(); ++k) {
        const Vec3 leaving = secant(polygon, k), arriving = secant(polygon, k + 1);
        const Vec2 chord(polygon.chord(k)), a(leaving), b(arriving);
        double alpha = cross(chord, b) / cross(a, b), beta = cross(a, chord) / cross(a, b);
        const bool in_line = std::abs(cross(a, b)) <= 1e-9 * glm::length(a) * glm::length(b);
        const auto usable = [](double reach) { return reach > nearest_apex && reach < farthest_apex; };
        if (in_line || !usable(alpha) || !usable(beta)) alpha = beta = 0.25;
        pieces.push_back(hermite_piece(polygon[k], 2 * alpha * leaving, polygon[k + 1], 2 * beta * arriving));
    }
    return pieces;
}

std::vector<Piece> straight_pieces(const Polygon3& polygon) {
    std::vector<Piece> pieces;
    for (std::ptrdiff_t k = 0; k < polygon.legs(); ++k)
        pieces.push_back(line_piece(polygon[k], polygon[k + 1]));
    return pieces;
}

} // namespace overfly
