#pragma once

#include "raster/raster.h"
#include "view/tiles/tile_key.h"

namespace overfly {

/// A tile's lit colours. Alpha is 0 where the ground is unknown.
struct TileTexture {
    std::vector<Rgba> texels; ///< `texel_side` a row.
    bool has_unknown = false;
    bool has_finer_data = false; ///< In the terrain or the imagery, for its children to show.
    int quarter = 0;             ///< Of its parent.
    std::shared_ptr<const TileTexture> parent;
};

/// On the GPU a tile's texture has a wider gutter, so that every mip level keeps a whole texel of it.
constexpr int texture_levels = 4;
constexpr int texture_gutter = 1 << (texture_levels - 1);
constexpr int texture_side = tile_cells + 2 * texture_gutter;

/// The texel at a point of the tile, from the ancestor `level` above it, or the highest there is.
Rgba texel_at(const TileTexture& texture, glm::vec2 cells, int level);

/// One mip level, `texture_side >> level` a row. It is cut from the ancestor of that resolution, not averaged
/// from the tile: so a tile at level 1 looks exactly like its parent, and can take over from it unseen.
std::vector<Rgba> mip_level(const TileTexture& texture, int level);

} // namespace overfly
