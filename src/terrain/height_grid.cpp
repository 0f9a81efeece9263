#include "terrain/height_grid.h"

#include "base/hash.h"

#include <algorithm>

namespace overfly {
namespace {

/// Headers round their corners and cell sizes: samples within this share of a cell are at the same place.
constexpr double same_place_cells = 0.002;

bool is_in_degrees(const HeightFile& file) { return file.crs && file.crs->is_geographic(); }

} // namespace

HeightGrid::HeightGrid(HeightFile first) : placement_(first.placement), size_(first.raster->info().size) {
    members_.push_back({std::move(first)});
}

bool HeightGrid::join(const HeightFile& file) {
    const HeightFile& first = first_file();
    const RasterInfo& info = file.raster->info();
    if (!info.georeference || !first.raster->info().georeference || info.own_levels > 0 || own_levels() > 0)
        return false;
    if (file.crs.has_value() != first.crs.has_value() || (file.crs && !file.crs->same_as(*first.crs)))
        return false;

    Affine theirs = file.placement;
    if (is_in_degrees(file)) {
        const double apart = theirs(Vec2(info.size) / 2.0).x - placement_(Vec2(size_) / 2.0).x;
        theirs.origin.x += wrap_180(apart) - apart;
    }
    const Vec2 offset = glm::round(placement_.to_grid(theirs.origin));
    if (glm::length(offset) > 1e8) return false;
    for (const Vec2 corner : {Vec2(0), Vec2(info.size.x, 0), Vec2(0, info.size.y)}) {
        if (glm::distance(placement_.to_grid(theirs(corner)), offset + corner) > same_place_cells)
            return false;
    }

    members_.push_back({file, glm::ivec2(offset)});
    const glm::ivec2 low = glm::min(glm::ivec2(offset), 0);
    size_ = glm::max(size_, glm::ivec2(offset) + info.size) - low;
    placement_.origin = placement_(Vec2(low));
    for (Member& member : members_) member.offset -= low;
    return true;
}

void HeightGrid::close_seam() {
    if (!is_in_degrees(first_file()) || std::abs(360 / std::abs(placement_.per_column.x) - size_.x) > 0.01)
        return;
    for (std::size_t i = 0, count = members_.size(); i < count; ++i) {
        if (members_[i].offset.x == 0)
            members_.push_back({members_[i].file, {size_.x, members_[i].offset.y}});
    }
    ++size_.x;
}

int HeightGrid::own_levels() const {
    // An overview of packed colours has mixed them, unless it is a server's own tile.
    const RasterInfo& info = first_file().raster->info();
    return first_file().encoding == Encoding::gray || info.is_remote ? info.own_levels : 0;
}

std::string HeightGrid::stamp() const {
    std::string all;
    for (const Member& member : members_)
        all += fmt::format("{}@{},{};", member.file.stamp(), member.offset.x, member.offset.y);
    return fmt::format("{:016x}{:x}", hash_text(all), all.size());
}

void HeightGrid::read(int level, const Window& window, std::span<float> out) const {
    std::ranges::fill(out, NAN);
    std::vector<float> part;
    for (std::size_t index = 0; index < members_.size(); ++index) {
        const Member& member = members_[index];
        const glm::ivec2 offset = member.offset >> level, size = member.file.raster->info().size_at(level);
        const Window shared = window.intersection({offset.x, offset.y, size.x, size.y});
        if (shared.empty()) continue;
        awake_.find_or_make(index, [&] {
            auto awake = std::make_shared<Awake>();
            awake->raster = member.file.raster;
            return awake;
        });
        part.resize(shared.count());
        member.file.read(level, {shared.x - offset.x, shared.y - offset.y, shared.width, shared.height},
                         part);
        for (int row = shared.y; row < shared.y + shared.height; ++row) {
            const float* const from = &part[shared.index_of(shared.x, row)];
            float* const to = &out[window.index_of(shared.x, row)];
            for (int i = 0; i < shared.width; ++i) to[i] = std::isnan(to[i]) ? from[i] : to[i];
        }
    }
}

} // namespace overfly
