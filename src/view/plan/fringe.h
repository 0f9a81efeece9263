#pragma once

#include "view/air/air.h"
#include "view/draw_list.h"

namespace overfly {

/// Gathers silhouettes, and gives each a fringe.
class FringeMaker {
public:
    explicit FringeMaker(float focal_px) : focal_px_(focal_px) {}

    /// The edge from `from` to `to` of a visible triangle, whose other corner is `third`.
    void add(const Vertex& from, const Vertex& to, const Vertex& third,
             const std::shared_ptr<const TileTexture>& texture);
    std::vector<ColouredVertex> fringe(const Air& air) const;

private:
    struct Edge {
        Vertex from, to, third;
        const TileTexture* texture; ///< The draw list keeps it.
    };

    float focal_px_;
    std::vector<Edge> edges_;
};

} // namespace overfly
