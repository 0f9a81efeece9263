#include "terrain/cell.h"

namespace overfly {
namespace {

/// A point that is on a sample but for rounding keeps that sample's height, even beside a void.
constexpr double negligible_weight = 1e-4;

/// The Bezier points of the cubic with these values at 0, 1/3, 2/3 and 1.
std::array<double, 4> bezier_points(const std::array<double, 4>& v) {
    return {v[0], (-5 * v[0] + 18 * v[1] - 9 * v[2] + 2 * v[3]) / 6,
            (2 * v[0] - 9 * v[1] + 18 * v[2] - 5 * v[3]) / 6, v[3]};
}

} // namespace

double Cell::height(Vec2 at) const {
    std::array<FergusonNode<double, 2>, 4> sound = corners;
    const std::array<double, 4> weights{(1 - at.x) * (1 - at.y), at.x * (1 - at.y), (1 - at.x) * at.y,
                                        at.x * at.y};
    if (has_void()) {
        const double nearest = corners[std::ranges::max_element(weights) - weights.begin()].value;
        for (int i = 0; i < 4; ++i) {
            if (!std::isnan(corners[i].value)) continue;
            if (weights[i] > negligible_weight) return not_a_number;
            sound[i] = {nearest, {0, 0}};
        }
    }
    if (is_bicubic) return ferguson_cell<double, 2>(sound, {at.x, at.y});
    const double top = sound[0].value + at.x * (sound[1].value - sound[0].value);
    return top + at.y * (sound[2].value + at.x * (sound[3].value - sound[2].value) - top);
}

HeightBounds Cell::bounds(const Rect& part) const {
    HeightBounds bounds;
    if (!is_bicubic || has_void()) {
        for (const Vec2 corner : {Vec2(0, 0), Vec2(1, 0), Vec2(0, 1), Vec2(1, 1)})
            bounds.add(height(part.at(corner)));
        return bounds;
    }
    std::array<std::array<double, 4>, 4> rows{};
    for (int row = 0; row < 4; ++row) {
        for (int column = 0; column < 4; ++column)
            rows[row][column] = height(part.at(Vec2(column, row) / 3.0));
        rows[row] = bezier_points(rows[row]);
    }
    for (int column = 0; column < 4; ++column) {
        for (const double point :
             bezier_points({rows[0][column], rows[1][column], rows[2][column], rows[3][column]}))
            bounds.add(point);
    }
    return bounds;
}

} // namespace overfly
