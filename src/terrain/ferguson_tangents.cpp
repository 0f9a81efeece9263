#include "terrain/ferguson_tangents.h"

#include "curve/ferguson.h"

namespace overfly {
namespace {

/// A sample's pull on a tangent falls by 0.268 per cell, so beyond this it is 1e-9 of the relief.
constexpr int margin = 16;

/// One curve for each run of known samples.
std::vector<double> line_tangents(std::span<const double> line) {
    std::vector<double> tangents(line.size(), 0);
    for (std::size_t first = 0; first < line.size();) {
        std::size_t end = first;
        while (end < line.size() && !std::isnan(line[end])) ++end;
        std::ranges::copy(ferguson_tangents<double>(line.subspan(first, end - first)),
                          tangents.begin() + first);
        first = end + 1;
    }
    return tangents;
}

} // namespace

TangentBlock solve_tangents(const Pyramid<HeightBlock>& pyramid, glm::ivec2 size, BlockKey key) {
    const Window grid{0, 0, size.x, size.y},
        whole{key.x * block_cells, key.y * block_cells, block_side, block_side};
    const Window own = whole.intersection(grid);
    const Window wide =
        Window{whole.x - margin, whole.y - margin, block_side + 2 * margin, block_side + 2 * margin}
            .intersection(grid);
    std::vector<float> heights(wide.count());
    gather(pyramid, 0, wide, heights, {});

    TangentBlock block{std::vector<Vec2>(block_samples, Vec2(0))};
    std::vector<double> line(wide.width);
    for (int y = own.y; y < own.y + own.height; ++y) {
        std::copy_n(&heights[wide.index_of(wide.x, y)], wide.width, line.begin());
        const std::vector<double> tangents = line_tangents(line);
        for (int x = own.x; x < own.x + own.width; ++x)
            block.tangents[whole.index_of(x, y)].x = tangents[x - wide.x];
    }
    line.resize(wide.height);
    for (int x = own.x; x < own.x + own.width; ++x) {
        for (int i = 0; i < wide.height; ++i) line[i] = heights[wide.index_of(x, wide.y + i)];
        const std::vector<double> tangents = line_tangents(line);
        for (int y = own.y; y < own.y + own.height; ++y)
            block.tangents[whole.index_of(x, y)].y = tangents[y - wide.y];
    }
    return block;
}

} // namespace overfly
