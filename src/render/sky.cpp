#include "render/sky.h"

#include "render/blending.h"

namespace overfly {
namespace {

constexpr std::array ring_elevations_deg{-10., -6.5, -3., 0.,  1.,  2.5, 4.5, 7.,  10., 13.5, 17.,
                                         21.,  25.,  29., 34., 40., 47., 55., 64., 76., 90.};
constexpr int segments = 48;

bool sun_may_show(const DrawList& list, const Air& air) {
    const glm::vec3 view = glm::vec3(air.daylight.to_sun) * air.view_to_local;
    const glm::vec2 beyond = glm::abs(glm::vec2(view)) - view.z / list.lens;
    return view.z > 0 && std::max(beyond.x, beyond.y) < 0.15;
}

} // namespace

glm::vec3 backdrop_colour(const Air& air) {
    const float clearness = std::exp(-8000 / air.visibility_m);
    return glm::mix(air.daylight.horizon, 0.9F * glm::mix(air.daylight.horizon, air.daylight.haze, 0.3F),
                    clearness);
}

Sky::Sky() {
    std::vector<glm::vec2> angles;
    std::vector<std::uint16_t> indices;
    for (const double elevation_deg : ring_elevations_deg) {
        for (int segment = 0; segment < segments; ++segment) {
            const double turn = 2.0 * segment / segments - 1;
            const int here = angles.size(), next = here - segment + (segment + 1) % segments;
            angles.emplace_back(pi * turn * (0.35 + 0.65 * std::abs(turn)), to_radians(elevation_deg));
            if (here < segments) continue;
            for (const int corner : {here, next, here - segments, next, next - segments, here - segments})
                indices.push_back(corner);
        }
    }
    index_count_ = indices.size();
    glBindVertexArray(layout_);
    glBindBuffer(GL_ARRAY_BUFFER, vertices_);
    glBufferData(GL_ARRAY_BUFFER, angles.size() * sizeof angles[0], angles.data(), GL_STATIC_DRAW);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, indices_);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, indices.size() * sizeof indices[0], indices.data(), GL_STATIC_DRAW);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, nullptr);
    glEnableVertexAttribArray(0);
    glBindVertexArray(0);
}

void Sky::draw(const DrawList& list, const Air& air) {
    // It lies on the far plane, where rounding would clip holes in it.
    glEnable(GL_DEPTH_CLAMP);
    glDepthMask(GL_FALSE);
    glDepthFunc(GL_GEQUAL);
    glBindVertexArray(layout_);
    dome_.use(list);
    const glm::vec3 backdrop = backdrop_colour(air);
    glUniform3fv(dome_["backdrop_colour"], 1, &backdrop.x);
    glUniform1f(dome_["rim"], std::sin(to_radians(ring_elevations_deg.front())));
    glDrawElements(GL_TRIANGLES, index_count_, GL_UNSIGNED_SHORT, nullptr);
    if (sun_may_show(list, air)) {
        if (!sun_) sun_.emplace("sun");
        sun_->use(list);
        const Blending blending;
        glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    }
    glDepthMask(GL_TRUE);
    glDisable(GL_DEPTH_CLAMP);
}

} // namespace overfly
