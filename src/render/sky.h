#pragma once

#include "render/program.h"

namespace overfly {

/// The sky and the sun, drawn last, where the depth is still clear. Colours are worked out per vertex.
class Sky {
public:
    Sky();
    /// The list has air.
    void draw(const DrawList& list);

private:
    Program dome_{"sky"};
    std::optional<Program> sun_; // made when first seen
    GlObject<GlKind::vertex_array> layout_;
    GlObject<GlKind::buffer> vertices_, indices_;
    GLsizei index_count_ = 0;
};

} // namespace overfly
