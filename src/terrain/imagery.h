#pragma once

#include "terrain/colour_file.h"
#include "terrain/pyramid.h"
#include "terrain/terrain.h"

namespace overfly {

/// Colours multiplied by their alpha; clear beyond the picture.
struct ColourBlock {
    std::vector<Rgba> values;
};

/// One picture or map to drape, with its pyramid of averages. Safe to use from any thread.
class ImageLayer {
public:
    ImageLayer(ColourFile file, Placement placement, std::shared_ptr<DiskCache> cache);

    const RasterInfo& info() const { return file_.raster->info(); }
    const Placement& placement() const { return placement_; }
    /// From the edge of the first pixel to that of the last.
    Rect span() const { return {Vec2(-0.5), Vec2(placement_.size) - 0.5}; }
    int top_level() const { return pyramid_.top_level(); }

    /// Copies a window of one level's pixels. Beyond the picture its edge is repeated.
    void gather(int level, const Window& window, std::span<Rgba> out) const;
    void prepare(const Progress& progress) const { pyramid_.prepare(progress); }

private:
    ColourFile file_;
    Placement placement_;
    Pyramid<ColourBlock> pyramid_;
};

/// Earlier layers lie on top.
using Imagery = std::vector<std::shared_ptr<const ImageLayer>>;

/// A picture with no georeference, or any over a terrain with none, is stretched over the first layer.
Imagery open_imagery(const TerrainSpec& spec, const Terrain& terrain, const Access& access);

} // namespace overfly
