#include "view/tile_texture.h"

#include <algorithm>

namespace overfly {
namespace {

/// The mean of the `size` by `size` texels from a corner, counted from the first that is not gutter.
Rgba mean_of(const TileTexture& texture, glm::ivec2 corner, int size) {
    std::array<int, 4> sum{};
    for (int i = 0; i < size * size; ++i) {
        const glm::ivec2 at = glm::clamp(corner + glm::ivec2(i % size, i / size) + 1, 0, texel_side - 1);
        for (int channel = 0; channel < 4; ++channel)
            sum[channel] += texture.texels[at.y * texel_side + at.x][channel];
    }
    Rgba mean;
    for (int channel = 0; channel < 4; ++channel)
        mean[channel] = (sum[channel] + size * size / 2) / (size * size);
    return mean;
}

} // namespace

Rgba texel_at(const TileTexture& texture, glm::vec2 cells, int level) {
    if (level > 0 && texture.parent) {
        return texel_at(*texture.parent, cells / 2.F + glm::vec2(quarter_cells(texture.quarter).low),
                        level - 1);
    }
    const glm::ivec2 at = glm::clamp(glm::ivec2(cells + 1.F), 0, texel_side - 1);
    return texture.texels[at.y * texel_side + at.x];
}

std::vector<Rgba> mip_level(const TileTexture& texture, int level) {
    const TileTexture* source = &texture;
    glm::ivec2 corner(0);
    int levels_short = level;
    for (; levels_short > 0 && source->parent; --levels_short, source = source->parent.get()) {
        corner = (corner + glm::ivec2(source->quarter % 2, source->quarter / 2) * tile_cells) / 2;
    }
    const int side = texture_side >> level, gutter = texture_gutter >> level;
    std::vector<Rgba> texels(side * side);
    if (levels_short > 0) {
        for (int i = 0; i < side * side; ++i) {
            texels[i] =
                mean_of(*source, corner + (glm::ivec2(i % side, i / side) - gutter) * (1 << levels_short),
                        1 << levels_short);
        }
        return texels;
    }
    const int held = side - 2 * (gutter - 1);
    for (int y = 0; y < side; ++y) {
        const Rgba* const from =
            &source->texels[(corner.y + std::clamp(y - gutter + 1, 0, held - 1)) * texel_side + corner.x];
        Rgba* out = std::fill_n(&texels[y * side], gutter - 1, from[0]);
        out = std::copy_n(from, held, out);
        std::fill_n(out, gutter - 1, from[held - 1]);
    }
    return texels;
}

} // namespace overfly
