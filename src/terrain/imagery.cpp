#include "terrain/imagery.h"

#include "base/hash.h"
#include "raster/open_raster.h"

namespace overfly {
namespace {

/// Pixels beyond the picture repeat its edge, so that averages near the edge keep their colour.
ColourBlock read_block(const ColourFile& file, BlockKey key) {
    const glm::ivec2 size = file.raster->info().size_at(key.level);
    const Window window =
        Window{key.x * block_cells, key.y * block_cells, block_cells, block_cells}.intersection(
            {0, 0, size.x, size.y});
    ColourBlock block{std::vector<Rgba>(block_cells * block_cells)};
    file.read(key.level, window, std::span(block.values).first(window.count()));
    for (int i = block_cells * block_cells - 1; window.count() < block.values.size() && i >= 0; --i) {
        block.values[i] = block.values[std::min(i / block_cells, window.height - 1) * window.width +
                                       std::min(i % block_cells, window.width - 1)];
    }
    return block;
}

ColourBlock merge_blocks(const Pyramid<ColourBlock>::Quarters& quarters) {
    constexpr int half = block_cells / 2;
    ColourBlock block{std::vector<Rgba>(block_cells * block_cells)};
    for (int quarter = 0; quarter < 4; ++quarter) {
        for (int row = 0; quarters[quarter] && row < half; ++row) {
            const Rgba *const upper = &quarters[quarter]->values[2 * row * block_cells], *const lower =
                                                                                             upper +
                                                                                             block_cells;
            Rgba* const out = &block.values[(quarter / 2 * half + row) * block_cells + quarter % 2 * half];
            for (int i = 0; i < half; ++i) {
                for (int c = 0; c < 4; ++c)
                    out[i][c] =
                        (upper[2 * i][c] + upper[2 * i + 1][c] + lower[2 * i][c] + lower[2 * i + 1][c] + 2) /
                        4;
            }
        }
    }
    const int last_column = quarters[1] ? block_cells : half - 1,
              last_row = quarters[2] ? block_cells : half - 1;
    for (int i = 0; !quarters[3] && i < block_cells * block_cells; ++i) {
        block.values[i] = block.values[std::min(i / block_cells, last_row) * block_cells +
                                       std::min(i % block_cells, last_column)];
    }
    return block;
}

Placement stretched_over(const Layer& layer, glm::ivec2 size) {
    const Placement& under = layer.placement;
    const double rim = layer.files.empty() ? 0 : 0.5; // eq30 has no cells to reach the edges of
    const Vec2 per_pixel = (layer.surface->last() + 2 * rim) / Vec2(size);
    Affine affine{under.affine(per_pixel / 2.0 - rim), under.affine.per_column * per_pixel.x,
                  under.affine.per_row * per_pixel.y};
    if (affine.determinant() > 0)
        affine = {affine({0, size.y - 1}), affine.per_column, -affine.per_row}; // its top goes north
    return {affine, size, under.crs};
}

Placement place_picture(const RasterInfo& info, const TerrainSpec& spec, const Terrain& terrain,
                        Notes& notes) {
    const Layer& first = terrain.layers.front();
    const bool terrain_is_placed = !first.files.empty() && first.files.front().raster->info().georeference;
    if (!info.georeference || !terrain_is_placed) {
        notes.info("{}: {} no georeference, so it is stretched over the terrain", info.name,
                   info.georeference ? "the terrain has" : "it has");
        return stretched_over(first, info.size);
    }
    if (terrain.crs && !info.crs.empty()) return {*info.georeference, info.size, Crs(info.crs)};
    if (info.crs.empty() && spec.crs.empty())
        notes.info("{}: it names no coordinate system, so the terrain's is assumed", info.name);
    return {*info.georeference, info.size, terrain.crs};
}

bool touches(const ImageLayer& image, const Layer& layer) {
    return map_box(grid_to_grid(image.placement(), layer.placement), image.span()).overlaps(layer.span()) ||
           map_box(grid_to_grid(layer.placement, image.placement()), layer.span()).overlaps(image.span());
}

} // namespace

ImageLayer::ImageLayer(ColourFile file, Placement placement, std::shared_ptr<DiskCache> cache)
    : file_(std::move(file)),
      placement_(std::move(placement)),
      pyramid_({.cells = info().size,
                .own_levels = info().own_levels,
                .read = [this](BlockKey key) { return read_block(file_, key); },
                .merge = merge_blocks,
                .name = fs::path(info().name).filename().string(),
                .stamp = fmt::format("colours 1/{:016x}", hash_text(info().stamp)),
                .cache = std::move(cache),
                .blocks_held = 160}) {}

void ImageLayer::gather(int level, const Window& window, std::span<Rgba> out) const {
    const glm::ivec2 last = info().size_at(level) - 1;
    const int right = window.x + window.width, bottom = window.y + window.height;
    const auto block_of = [](int pixel, int last_pixel) {
        return std::clamp(pixel, 0, last_pixel) / block_cells;
    };
    for (int top = window.y; top < bottom;) {
        const int block_y = block_of(top, last.y);
        const int end_row =
            block_y == last.y / block_cells ? bottom : std::min(bottom, (block_y + 1) * block_cells);
        for (int left = window.x; left < right;) {
            const int block_x = block_of(left, last.x);
            const int end_column =
                block_x == last.x / block_cells ? right : std::min(right, (block_x + 1) * block_cells);
            const auto block = pyramid_.block({level, block_x, block_y});
            for (int row = top; row < end_row; ++row) {
                const Rgba* const line =
                    &block->values[std::clamp(row, 0, last.y) % block_cells * block_cells];
                for (int x = left; x < end_column; ++x)
                    out[window.index_of(x, row)] = line[std::clamp(x, 0, last.x) % block_cells];
            }
            left = end_column;
        }
        top = end_row;
    }
}

Imagery open_imagery(const TerrainSpec& spec, const Terrain& terrain, const Access& access) {
    Imagery imagery;
    if (terrain.layers.empty()) {
        if (!spec.imagery.empty())
            access.notes->warn("there is no terrain to drape the imagery on; add --terrain");
        return imagery;
    }
    for (const std::string& source : spec.imagery) {
        bool any_touches = false;
        for (const auto& raster : open_rasters(source, access)) {
            auto image = std::make_shared<const ImageLayer>(
                interpret_colours(raster, *access.notes),
                place_picture(raster->info(), spec, terrain, *access.notes), access.cache);
            if (std::ranges::none_of(terrain.layers,
                                     [&](const Layer& layer) { return touches(*image, layer); }))
                continue;
            imagery.push_back(std::move(image));
            any_touches = true;
        }
        if (!any_touches)
            access.notes->warn("{}: it does not overlap the terrain, so it is not shown", source);
    }
    return imagery;
}

} // namespace overfly
