#pragma once

#include "render/program.h"

namespace overfly {

/// The haze beyond the data, from a little below the horizon down. Clearing to it is cheaper than drawing it.
glm::vec3 backdrop_colour(const Air& air);

/// The sky and the sun, drawn last, where the depth is still clear. Colours are worked out per vertex.
class Sky {
public:
    Sky();
    void draw(const DrawList& list, const Air& air);

private:
    Program dome_{"sky"};
    std::optional<Program> sun_; // made when first seen
    GlObject<GlKind::vertex_array> layout_;
    GlObject<GlKind::buffer> vertices_, indices_;
    GLsizei index_count_ = 0;
};

} // namespace overfly
