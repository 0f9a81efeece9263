#pragma once

#include <glad/gl.h>

namespace overfly {

/// While it lives, colours are blended in by their alpha, and the target's own depth and alpha are kept.
struct Blending {
    Blending() {
        glEnable(GL_BLEND);
        glBlendEquation(GL_FUNC_ADD);
        glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
        glDepthMask(GL_FALSE);
    }
    ~Blending() {
        glDepthMask(GL_TRUE);
        glDisable(GL_BLEND);
    }
    Blending(const Blending&) = delete;
    Blending& operator=(const Blending&) = delete;
};

} // namespace overfly
