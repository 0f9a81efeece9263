#include "view/plan/fringe.h"

namespace overfly {

void FringeMaker::add(const Vertex& from, const Vertex& to, const Vertex& third,
                      const std::shared_ptr<const TileTexture>& texture) {
    if (from.view.z > 0 && to.view.z > 0 && third.view.z > 0)
        edges_.push_back({from, to, third, texture.get()});
}

std::vector<ColouredVertex> FringeMaker::fringe(const Air& air) const {
    constexpr float piece_px = 24, most_pieces = 32;
    const auto on_screen = [&](const Vertex& vertex) {
        return glm::vec2(vertex.view) * (focal_px_ / vertex.view.z);
    };
    std::vector<ColouredVertex> strips;
    strips.reserve(8 * edges_.size());
    for (const Edge& edge : edges_) {
        const glm::vec2 start = on_screen(edge.from), along = on_screen(edge.to) - start;
        const float length_px = glm::length(along);
        if (!(length_px > 1)) continue;
        const glm::vec2 outward = glm::vec2(along.y, -along.x) / length_px;
        // The colour is that of the ground a pixel inside the edge.
        const float inward = 1 / std::max(glm::dot(start - on_screen(edge.third), outward), 1.5F);
        const int pieces = static_cast<int>(std::min(length_px / piece_px, most_pieces)) + 1;
        ColouredVertex inner{}, outer{};
        for (int piece = 0; piece <= pieces; ++piece) {
            const float share = static_cast<float>(piece) / pieces;
            const glm::vec2 cells =
                glm::mix(glm::mix(edge.from.cells, edge.to.cells, share), edge.third.cells, inward);
            const glm::vec3 view = glm::mix(edge.from.view, edge.to.view, share);
            const glm::vec4 haze =
                haze_before(air, view, std::lerp(edge.from.height_m, edge.to.height_m, share));
            const Rgba texel = texel_at(*edge.texture, cells, 1);
            const glm::vec3 colour =
                glm::min(glm::vec3(texel[0], texel[1], texel[2]) * (haze.a / 255) + glm::vec3(haze), 1.F);
            const ColouredVertex next{view, {colour, 1}},
                next_outer{view + glm::vec3(outward * (view.z / focal_px_), 0), {colour, 0}};
            if (piece > 0) strips.insert(strips.end(), {inner, outer, next, next, outer, next_outer});
            inner = next;
            outer = next_outer;
        }
    }
    return strips;
}

} // namespace overfly
