#include "terrain/height_grid.h"

#include "base/hash.h"

#include <algorithm>

namespace overfly {
namespace {

Placement placement_of(const HeightFile& file) {
    return {file.placement, file.raster->info().size, file.crs};
}

} // namespace

HeightGrid::HeightGrid(HeightFile first) : layout_(placement_of(first), first.raster->info()) {
    files_.push_back(std::move(first));
}

bool HeightGrid::join(const HeightFile& file) {
    if (!layout_.join(placement_of(file), file.raster->info())) return false;
    files_.push_back(file);
    return true;
}

int HeightGrid::own_levels() const {
    // An overview of packed colours has mixed them, unless it is a tile that was made on its own.
    const RasterInfo& info = files_.front().raster->info();
    return files_.front().encoding == Encoding::gray || info.known_tile ? info.own_levels : 0;
}

std::string HeightGrid::stamp() const {
    std::string all = layout_.stamp();
    for (const HeightFile& file : files_) all += file.stamp();
    return fmt::format("{:016x}{:x}", hash_text(all), all.size());
}

void HeightGrid::read(int level, const Window& window, std::span<float> out) const {
    std::ranges::fill(out, NAN);
    std::vector<float> part;
    for (const auto& [file, shared, own] : layout_.overlaps(level, window)) {
        part.resize(shared.count());
        files_[file].read(level, own, part);
        for (int row = shared.y; row < shared.y + shared.height; ++row) {
            const float* const from = &part[shared.index_of(shared.x, row)];
            float* const to = &out[window.index_of(shared.x, row)];
            for (int i = 0; i < shared.width; ++i) to[i] = std::isnan(to[i]) ? from[i] : to[i];
        }
    }
}

} // namespace overfly
