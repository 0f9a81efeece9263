#include "terrain/terrain.h"

#include "base/error.h"
#include "raster/open_raster.h"
#include "terrain/eq30.h"
#include "terrain/grid_surface.h"

namespace overfly {
namespace {

/// Takes up the rounding of a point that was given on the outermost sample.
constexpr double rounding_rim = 1e-4;
/// A little over half a cell, so that grids which abut overlap.
constexpr double mosaic_rim = 0.55;

/// Layers for files in order of precedence. A file joins the layer before it if it lies on the same grid.
class LayerMaker {
public:
    LayerMaker(Interpolation interpolation, const Access& access)
        : interpolation_(interpolation), access_(access) {}

    void add(const HeightFile& file) {
        if (grid_ && !grid_->join(file)) finish_grid();
        if (!grid_) grid_ = std::make_shared<HeightGrid>(file);
        files_.push_back(file);
    }

    void add_eq30() {
        finish_grid();
        layers_.push_back({std::string(eq30_name), eq30_surface(), {eq30_grid, glm::ivec2(eq30_cells + 1)}});
    }

    std::vector<Layer> finish() {
        finish_grid();
        for (Layer& layer : layers_)
            layer.rim = layers_.size() > 1 && !layer.files.empty() ? mosaic_rim : rounding_rim;
        return std::move(layers_);
    }

private:
    void finish_grid() {
        if (!grid_) return;
        grid_->close_seam();
        std::string name = files_.front().raster->info().name;
        if (files_.size() > 1) name += fmt::format(" and {} more", files_.size() - 1);
        const Placement placement{grid_->placement(), grid_->size(), files_.front().crs};
        layers_.push_back(
            {name, grid_surface(grid_, interpolation_, access_.cache), placement, std::exchange(files_, {})});
        grid_.reset();
    }

    Interpolation interpolation_;
    const Access& access_;
    std::shared_ptr<HeightGrid> grid_;
    std::vector<HeightFile> files_;
    std::vector<Layer> layers_;
};

} // namespace

double Layer::height(Vec2 grid) const {
    return reach().contains(grid) ? surface->height(glm::clamp(grid, Vec2(0), surface->last()))
                                  : not_a_number;
}

HeightBounds Layer::bounds(const Rect& grid, const Tilt& tilt) const {
    if (!reach().overlaps(grid)) return {.any_unknown = true};
    const Rect inside{glm::clamp(grid.low, Vec2(0), surface->last()),
                      glm::clamp(grid.high, Vec2(0), surface->last())};
    HeightBounds found =
        tilt.slope == Vec2(0) ? surface->bounds(inside) : surface->tilted_bounds(inside, tilt);
    if (!span().contains(grid))
        found = found.widened(glm::dot(glm::abs(tilt.slope), Vec2(rim))); // the rim is level
    found.any_unknown |= !reach().contains(grid);
    return found;
}

bool Terrain::scale_is_assumed() const {
    return std::ranges::any_of(layers, [](const Layer& layer) {
        return std::ranges::any_of(layer.files, &HeightFile::scale_is_assumed);
    });
}

std::string Terrain::stamp() const {
    std::string all;
    for (const Layer& layer : layers) {
        if (layer.files.empty()) all += layer.name;
        for (const HeightFile& file : layer.files) all += file.stamp();
    }
    return all;
}

Terrain open_terrain(const TerrainSpec& spec, const Access& access) {
    LayerMaker maker(spec.surface, access);
    for (const std::string& source : spec.sources) {
        if (source == eq30_name) {
            maker.add_eq30();
            continue;
        }
        for (const auto& raster : open_rasters(source, access))
            maker.add(interpret_heights(raster, spec, access.notes));
    }
    Terrain terrain{maker.finish()};
    if (terrain.layers.empty()) {
        if (!spec.crs.empty()) terrain.crs = Crs(spec.crs);
        return terrain;
    }
    terrain.crs = terrain.layers.front().placement.crs;
    for (const Layer& layer : terrain.layers) {
        if (layer.placement.crs.has_value() == terrain.crs.has_value()) continue;
        const bool first_is_placed = terrain.crs.has_value();
        throw InputError(
            "{}: it has no place on Earth, so it cannot make a mosaic with {}; give it a georeference or "
            "--crs",
            first_is_placed ? layer.name : terrain.layers.front().name,
            first_is_placed ? terrain.layers.front().name : layer.name);
    }
    return terrain;
}

} // namespace overfly
