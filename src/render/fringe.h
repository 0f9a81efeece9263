#pragma once

#include "render/program.h"

namespace overfly {

/// Blends a list's fringe over the finished picture. Depth and alpha stay as they are.
class Fringe {
public:
    Fringe();
    void draw(const DrawList& list) const;

private:
    Program program_{"fringe"};
    GlObject<GlKind::vertex_array> layout_;
    GlObject<GlKind::buffer> vertices_;
};

} // namespace overfly
