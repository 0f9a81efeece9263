#include "geo/warp.h"

#include <algorithm>

namespace overfly {
namespace {

/// Through values at u = 0, 1/2 and 1.
inline Vec2 parabola(const Vec2& a, const Vec2& b, const Vec2& c, double u) {
    return a + u * (4.0 * (b - a) - (c - a) + u * 2.0 * ((c - b) - (b - a)));
}

struct GridJob {
    const PlaneMap& map;
    Vec2 origin;
    Vec2 step;
    int side;
    std::span<Vec2> out;

    Vec2 point(glm::ivec2 index) const { return origin + step * Vec2(index); }

    void map_each(glm::ivec2 first, glm::ivec2 last) const {
        for (int row = first.y; row <= last.y; ++row) {
            for (int column = first.x; column <= last.x; ++column)
                out[row * side + column] = map(point({column, row}));
        }
    }

    void fill(glm::ivec2 first, glm::ivec2 last) const {
        const glm::ivec2 span = last - first;
        if (span.x < 4 || span.y < 4) return map_each(first, last);
        const WarpPatch patch(map, {point(first), point(last)});
        if (patch.relative_error() * span.x < 0.01) {
            for (int row = first.y; row <= last.y; ++row)
                patch.map_row(point({0, row}).y, out.subspan(row * side + first.x, span.x + 1));
            return;
        }
        const glm::ivec2 middle = first + span / 2;
        fill(first, middle);
        fill({middle.x + 1, first.y}, {last.x, middle.y});
        fill({first.x, middle.y + 1}, {middle.x, last.y});
        fill(middle + 1, last);
    }
};

} // namespace

WarpPatch::WarpPatch(const PlaneMap& map, const Rect& area) : area_(area) {
    for (int row = 0; row < 3; ++row) {
        for (int column = 0; column < 3; ++column)
            values_[3 * row + column] = map(area.at(Vec2(column, row) / 2.0));
    }
    const double size =
        std::min(glm::distance(values_[3], values_[5]), glm::distance(values_[1], values_[7]));
    // A cubic term strays most at 0.21 and 0.79.
    for (const Vec2 fraction : {Vec2(0.21, 0.21), Vec2(0.79, 0.21), Vec2(0.21, 0.79), Vec2(0.79, 0.79)}) {
        const double error = glm::distance(map(area.at(fraction)), (*this)(area.at(fraction))) / size;
        relative_error_ = std::isnan(error) ? infinity : std::max(relative_error_, error);
    }
}

Vec2 WarpPatch::operator()(Vec2 point) const {
    const Vec2 u = (point - area_.low) / area_.size();
    const auto row = [&](int first) {
        return parabola(values_[first], values_[first + 1], values_[first + 2], u.x);
    };
    return parabola(row(0), row(3), row(6), u.y);
}

void WarpPatch::map_row(double y, std::span<Vec2> out) const {
    const double v = (y - area_.low.y) / area_.size().y, step = 1 / (out.size() - 1.0);
    const auto column = [&](int first) {
        return parabola(values_[first], values_[first + 3], values_[first + 6], v);
    };
    const Vec2 a = column(0), b = column(1), c = column(2);
    const Vec2 slope = 4.0 * (b - a) - (c - a), bend = 2.0 * ((c - b) - (b - a));
    for (int i = 0; i < static_cast<int>(out.size()); ++i) out[i] = a + i * step * (slope + i * step * bend);
}

Vec2 Warp::operator()(Vec2 point) const {
    constexpr double patch_m = 1024, tolerance_m = 1e-4;
    const Vec2 index = glm::floor(point / patch_m);
    if (!(std::abs(index.x) < 1e9 && std::abs(index.y) < 1e9)) return Vec2(not_a_number);
    const auto bits = [](double whole) {
        return std::uint64_t{static_cast<std::uint32_t>(static_cast<std::int32_t>(whole))};
    };
    const auto patch = patches_.find_or_make(bits(index.x) << 32 | bits(index.y), [&] {
        return std::make_shared<const WarpPatch>(map_, Rect{index * patch_m, (index + 1.0) * patch_m});
    });
    return patch->relative_error() * patch_m < tolerance_m ? (*patch)(point) : map_(point);
}

void map_grid(const PlaneMap& map, const Rect& area, int side, std::span<Vec2> out) {
    GridJob{map, area.low, area.size() / (side - 1.0), side, out}.fill({0, 0}, {side - 1, side - 1});
}

Rect map_box(const PlaneMap& map, const Rect& area) {
    constexpr int steps = 8;
    Rect box;
    for (int row = 0; row <= steps; ++row) {
        for (int column = 0; column <= steps; ++column) {
            const Vec2 mapped = map(area.at(Vec2(column, row) / static_cast<double>(steps)));
            if (is_finite(mapped)) box.add(mapped);
        }
    }
    return box;
}

} // namespace overfly
