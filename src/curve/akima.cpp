#include "curve/akima.h"

#include <algorithm>

namespace overfly {
namespace {

/// The square roots would blow rounding noise up, so chords this nearly parallel count as parallel.
constexpr double parallel_radians = 1e-9;

/// A leg steeper than 70 degrees counts as vertical. As y(x), its slope would fling a long leg beside it
/// far above or below its waypoints.
constexpr double vertical_slope = 0.364;

double area(Vec2 a, Vec2 b) {
    const double value = std::abs(cross(a, b));
    return value > parallel_radians * glm::length(a) * glm::length(b) ? value : 0;
}

/// Section 3.4: two more chords beyond an end, from the parabola through the last three points.
/// `inner` and `last` are the last two chords.
std::array<Vec2, 2> beyond_end(Vec2 inner, Vec2 last, bool is_function) {
    if (!is_function) return {2.0 * last - inner, 3.0 * last - 2.0 * inner};
    const double slope = last.y / last.x;
    const double change = (slope - inner.y / inner.x) * 2 * last.x / (last.x + inner.x);
    return {last.x * Vec2(1, slope + change), last.x * Vec2(1, slope + 2 * change)};
}

/// The unit tangent at both ends of every chord: one more than there are chords.
std::vector<Vec2> tangents_of(const std::vector<Vec2>& chords, bool closed, bool is_function) {
    const std::size_t count = chords.size();
    const Vec2 second = chords[1 % count], last_but_one = chords[(2 * count - 2) % count];
    const auto before =
        closed ? std::array{chords.back(), last_but_one} : beyond_end(second, chords[0], is_function);
    const auto after =
        closed ? std::array{chords[0], second} : beyond_end(last_but_one, chords.back(), is_function);
    std::vector<Vec2> all{before[1], before[0]};
    all.insert(all.end(), chords.begin(), chords.end());
    all.insert(all.end(), after.begin(), after.end());

    std::vector<Vec2> tangents;
    for (std::size_t k = 0; k <= count; ++k) {
        tangents.push_back(akima_tangent({all[k], all[k + 1], all[k + 2], all[k + 3]}));
    }
    // Where the second chord is much the longer, the parabola turns back before the end.
    if (!closed && !is_function) {
        if (!(glm::dot(tangents.front(), chords.front()) > 0))
            tangents.front() = glm::normalize(chords.front());
        if (!(glm::dot(tangents.back(), chords.back()) > 0)) tangents.back() = glm::normalize(chords.back());
    }
    return tangents;
}

/// The derivative with respect to a piece's parameter, at an end whose unit tangent is given.
Vec2 derivative_along(Vec2 tangent, Vec2 chord, bool is_function) {
    return tangent * (is_function ? chord.x / tangent.x : glm::length(chord));
}

bool is_near_vertical(Vec3 chord) { return glm::length(Vec2(chord)) < vertical_slope * std::abs(chord.z); }

/// Fills in the derivatives at both ends of `count` legs from `first` on, none of them vertical.
void fit_run(const Polygon3& polygon, std::ptrdiff_t first, std::ptrdiff_t count, bool closed,
             std::vector<std::array<Vec3, 2>>& ends) {
    std::vector<Vec2> plan, profile;
    for (std::ptrdiff_t k = first; k < first + count; ++k) {
        plan.emplace_back(polygon.chord(k));
        profile.emplace_back(glm::length(plan.back()), polygon.chord(k).z);
    }
    const auto headings = tangents_of(plan, closed, false), slopes = tangents_of(profile, closed, true);
    for (std::ptrdiff_t i = 0; i < count; ++i) {
        for (const int end : {0, 1}) {
            ends[polygon.wrap(first + i)][end] = {derivative_along(headings[i + end], plan[i], false),
                                                  derivative_along(slopes[i + end], profile[i], true).y};
        }
    }
}

/// The unit tangent at an inner point where the plan view alone gives none.
std::optional<Vec3> direction_beyond_report(const Polygon3& polygon, std::ptrdiff_t k) {
    if (const auto across = reversal_direction(polygon, k)) return across;
    const Vec3 in = polygon.chord(k - 1), out = polygon.chord(k);
    if (is_near_vertical(in) != is_near_vertical(out)) return glm::normalize(is_near_vertical(in) ? in : out);
    if (!is_near_vertical(in) && !doubles_back_in_plan(in, out)) return std::nullopt;
    return glm::normalize(glm::normalize(in) + glm::normalize(out));
}

} // namespace

Vec2 akima_tangent(const std::array<Vec2, 4>& chords) {
    const auto& [d1, d2, d3, d4] = chords;
    if (area(d2, d3) == 0) return glm::normalize(d2); // the report's case (a)
    const Vec2 weighted =
        std::sqrt(area(d1, d3) * area(d3, d4)) * d2 + std::sqrt(area(d1, d2) * area(d2, d4)) * d3;
    return glm::normalize(weighted == Vec2(0) ? d2 + d3 : weighted); // cases (b) and (c)
}

std::vector<Piece> akima_curve(std::span<const Vec2> points, AkimaMode mode) {
    const bool closed = mode == AkimaMode::closed;
    const bool is_function = mode == AkimaMode::y_of_x || mode == AkimaMode::x_of_y;
    const auto oriented = [&](Vec2 v) { return mode == AkimaMode::x_of_y ? Vec2(v.y, v.x) : v; };
    const Polygon<Vec2> polygon{{points.begin(), points.end()}, closed};
    std::vector<Vec2> chords;
    for (std::ptrdiff_t k = 0; k < polygon.legs(); ++k) chords.push_back(oriented(polygon.chord(k)));

    const std::vector<Vec2> tangents = tangents_of(chords, closed, is_function);
    std::vector<Piece> pieces;
    pieces.reserve(polygon.legs());
    for (std::ptrdiff_t k = 0; k < polygon.legs(); ++k) {
        const auto derivative = [&](int end) {
            return Vec3(oriented(derivative_along(tangents[k + end], chords[k], is_function)), 0);
        };
        pieces.push_back(hermite_piece({polygon[k], 0}, derivative(0), {polygon[k + 1], 0}, derivative(1)));
    }
    return pieces;
}

std::vector<Piece> akima_pieces(const Polygon3& polygon) {
    const std::ptrdiff_t legs = polygon.legs();
    const auto vertical = [&](std::ptrdiff_t k) { return is_near_vertical(polygon.chord(k)); };
    std::vector<std::array<Vec3, 2>> ends(legs);

    // Vertical legs cut the route into runs. A loop is gone round from the first of them.
    std::ptrdiff_t origin = 0;
    while (polygon.closed && origin < legs && !vertical(origin)) ++origin;
    const bool whole_loop = origin == legs;
    for (std::ptrdiff_t first = origin, k = origin; k <= origin + legs; ++k) {
        if (k < origin + legs && !vertical(k)) continue;
        if (k > first) fit_run(polygon, first, k - first, whole_loop, ends);
        if (k < origin + legs) ends[polygon.wrap(k)].fill(polygon.chord(k));
        first = k + 1;
    }

    for (std::ptrdiff_t k = polygon.closed ? 0 : 1; k < legs; ++k) {
        if (const auto direction = direction_beyond_report(polygon, k))
            ends[polygon.wrap(k - 1)][1] = ends[k][0] = *direction * shorter_leg(polygon, k);
    }

    std::vector<Piece> pieces;
    pieces.reserve(polygon.legs());
    for (std::ptrdiff_t k = 0; k < legs; ++k) {
        pieces.push_back(hermite_piece(polygon[k], ends[k][0], polygon[k + 1], ends[k][1]));
    }
    return pieces;
}

} // namespace overfly
