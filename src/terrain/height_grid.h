#pragma once

#include "base/lru_cache.h"
#include "terrain/height_file.h"

namespace overfly {

/// One or more files whose samples lie on the same grid, read as one, so that no seam is left between tiles.
/// Where they overlap, the earlier one wins unless it has a void.
class HeightGrid {
public:
    explicit HeightGrid(HeightFile first);

    /// Takes the file in if it lies on this grid.
    bool join(const HeightFile& file);
    /// Call after the last join. If the grid goes round the Earth, this closes the gap at its seam.
    void close_seam();

    glm::ivec2 size() const { return size_; }
    const Affine& placement() const { return placement_; }
    const HeightFile& first_file() const { return members_.front().file; }
    int own_levels() const;
    std::string stamp() const;

    /// Metres, NaN where unknown. The window may reach beyond the grid. Safe to call from any thread.
    void read(int level, const Window& window, std::span<float> out) const;

private:
    struct Member {
        HeightFile file;
        glm::ivec2 offset{};
    };
    /// Puts a file to rest when it is dropped from `awake_`.
    struct Awake {
        std::shared_ptr<const Raster> raster;
        ~Awake() { raster->rest(); }
    };

    std::vector<Member> members_;
    Affine placement_;
    glm::ivec2 size_;
    mutable LruCache<std::size_t, Awake> awake_{64};
};

} // namespace overfly
