#pragma once

#include "view/air/air.h"
#include "view/draw_list.h"
#include "view/plan/horizon.h"

namespace overfly {

/// Gathers silhouettes, and gives a fringe to those whose steps would be seen: long ones, and the skyline.
class FringeMaker {
public:
    explicit FringeMaker(float focal_px) : focal_px_(focal_px) {}

    /// The edge from `from` to `to` of a visible triangle, whose other corner is `third`.
    void add(const Vertex& from, const Vertex& to, const Vertex& third,
             const std::shared_ptr<const TileTexture>& texture);
    /// Call it once the horizon is whole.
    std::vector<ColouredVertex> fringe(const Horizon& horizon, const Air& air) const;

private:
    struct Edge {
        Vertex from, to, third;
        const TileTexture* texture; ///< The draw list keeps it.
    };

    float focal_px_;
    std::vector<Edge> edges_;
};

} // namespace overfly
