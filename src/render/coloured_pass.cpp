#include "render/coloured_pass.h"

namespace overfly {
namespace {

void draw_coloured(const std::vector<ColouredVertex>& triangles) {
    if (triangles.empty()) return;
    send_buffer(GL_ARRAY_BUFFER, triangles);
    glDrawArrays(GL_TRIANGLES, 0, triangles.size());
}

} // namespace

ColouredPass::ColouredPass() {
    glBindVertexArray(layout_);
    glBindBuffer(GL_ARRAY_BUFFER, vertices_);
    set_attribute<ColouredVertex>(0, 3, offsetof(ColouredVertex, view));
    set_attribute<ColouredVertex>(1, 4, offsetof(ColouredVertex, colour));
    glBindVertexArray(0);
}

void ColouredPass::draw(const DrawList& list, bool with_fringe) const {
    program_.use(list);
    glBindVertexArray(layout_);
    glBindBuffer(GL_ARRAY_BUFFER, vertices_);
    // The sky is as good as on the far plane, where rounding would clip holes in it.
    glEnable(GL_DEPTH_CLAMP);
    glDepthFunc(GL_GEQUAL);
    glDepthMask(GL_FALSE);
    draw_coloured(list.sky);

    glEnable(GL_BLEND);
    glBlendEquation(GL_FUNC_ADD);
    glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
    draw_coloured(list.sun);
    if (with_fringe) draw_coloured(list.fringe);
    glDisable(GL_BLEND);
    glDepthMask(GL_TRUE);
    glDisable(GL_DEPTH_CLAMP);
}

} // namespace overfly
