#include "view/plan/triangle_sink.h"

namespace overfly {

void TriangleSink::finish(const std::shared_ptr<const TileTexture>& texture, float least_level) {
    for (const std::array<Id, 3>& face : facing_) {
        for (int edge = 0; edge < 3; ++edge) {
            const Id from = face[edge], to = face[(edge + 1) % 3];
            const Corner& end = corners_[to];
            if (end.turned > 0 && std::ranges::count(end.turned_to, from) > 0)
                fringe_.add(corners_[from].vertex, end.vertex, corners_[face[(edge + 2) % 3]].vertex,
                            texture);
        }
    }
    if (list_.indices.size() > first_index_)
        list_.batches.push_back({texture, least_level, first_index_, list_.indices.size() - first_index_});
    first_index_ = list_.indices.size();
    corners_.clear();
    facing_.clear();
}

} // namespace overfly
