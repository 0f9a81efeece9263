#include "view/plan/fringe.h"

namespace overfly {

void FringeMaker::add(const Vertex& from, const Vertex& to, const Vertex& third,
                      const std::shared_ptr<const TileTexture>& texture) {
    if (from.view.z > 0 && to.view.z > 0 && third.view.z > 0)
        edges_.push_back({from, to, third, texture.get()});
}

std::vector<FringeVertex> FringeMaker::fringe(const Horizon& horizon) const {
    constexpr float long_px = 30, most_pieces = 32;
    const auto on_screen = [&](const Vertex& vertex) {
        return glm::vec2(vertex.view) * (focal_px_ / vertex.view.z);
    };
    std::vector<FringeVertex> strips;
    for (const Edge& edge : edges_) {
        const glm::vec2 start = on_screen(edge.from), along = on_screen(edge.to) - start;
        const float length_px = glm::length(along);
        if (length_px < 2 || (length_px < long_px && !horizon.reaches((edge.from.view + edge.to.view) / 2.F)))
            continue;
        const glm::vec2 outward = glm::vec2(along.y, -along.x) / length_px;
        // The colour is that of the ground a pixel inside the edge.
        const float inward = 1 / std::max(glm::dot(start - on_screen(edge.third), outward), 1.5F);
        const int pieces = static_cast<int>(std::min(length_px / long_px, most_pieces)) + 1;
        FringeVertex inner{}, outer{};
        for (int piece = 0; piece <= pieces; ++piece) {
            const float share = static_cast<float>(piece) / pieces;
            const glm::vec2 cells =
                glm::mix(glm::mix(edge.from.cells, edge.to.cells, share), edge.third.cells, inward);
            FringeVertex next{glm::mix(edge.from.view, edge.to.view, share),
                              std::lerp(edge.from.height_m, edge.to.height_m, share),
                              texel_at(*edge.texture, cells, 1)};
            FringeVertex next_outer = next;
            next_outer.view += glm::vec3(outward * (next.view.z / focal_px_), 0);
            next.colour[3] = 255;
            next_outer.colour[3] = 0;
            if (piece > 0) strips.insert(strips.end(), {inner, outer, next, next, outer, next_outer});
            inner = next;
            outer = next_outer;
        }
    }
    return strips;
}

} // namespace overfly
