// Chooses the tiles for a picture, and lists their triangles.
#pragma once

#include "view/air/air.h"
#include "view/draw_list.h"
#include "view/tiles/tile.h"

namespace overfly {

/// Gives a tile, or null if it is not to be had now. Its parent then stands in for it.
using TileSource = std::function<std::shared_ptr<const Tile>(TileKey)>;

/// What a view has beside its tiles.
struct Surroundings {
    std::shared_ptr<const TileTexture> wall; ///< For where the data ends.
    std::function<Air()> air;                ///< Asked once the tiles are chosen, as it depends on them.
};

/// Adds to a list whose lens is set. Also sets its near plane.
void plan_view(const Chart& chart, const TileSource& source, const Surroundings& surroundings,
               const Camera& camera, double pixel_error, DrawList& list);

DrawList plan_map(const Chart& chart, const TileSource& source, const MapView& map);

/// Whether a finer tile would have a finer texture: there is data for it, or its grain is still of use.
inline bool can_be_sharper(const Tile& tile) {
    constexpr double finest_grain_m = 0.3;
    return tile.texture->has_finer_data || tile.patch.cell_m() > finest_grain_m;
}

/// A tile first looks just like its parent, and sharpens as the parent's shortfall grows past 1.
inline float least_mip_level(double parent_shortfall) {
    return std::clamp(1 - (parent_shortfall - 1) / 0.35, 0.0, 1.0);
}

} // namespace overfly
