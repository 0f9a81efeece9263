#include "render/fringe.h"

#include "render/blending.h"

namespace overfly {

Fringe::Fringe() {
    glBindVertexArray(layout_);
    glBindBuffer(GL_ARRAY_BUFFER, vertices_);
    glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, sizeof(FringeVertex), nullptr);
    glVertexAttribPointer(1, 4, GL_UNSIGNED_BYTE, GL_TRUE, sizeof(FringeVertex),
                          reinterpret_cast<const void*>(offsetof(FringeVertex, colour)));
    glEnableVertexAttribArray(0);
    glEnableVertexAttribArray(1);
    glBindVertexArray(0);
}

void Fringe::draw(const DrawList& list) const {
    if (list.fringe.empty()) return;
    program_.use(list);
    glBindVertexArray(layout_);
    glBindBuffer(GL_ARRAY_BUFFER, vertices_);
    glBufferData(GL_ARRAY_BUFFER, list.fringe.size() * sizeof(FringeVertex), list.fringe.data(),
                 GL_STREAM_DRAW);
    const Blending blending;
    glDepthFunc(GL_GREATER);
    glDrawArrays(GL_TRIANGLES, 0, list.fringe.size());
}

} // namespace overfly
