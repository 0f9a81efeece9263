// Ferguson's surface, block by block: the tangents of the curves along each row and each column.
#pragma once

#include "terrain/height_blocks.h"

namespace overfly {

struct TangentBlock {
    std::vector<Vec2> tangents; ///< In metres per cell, laid out as the block's heights are.
};

/// A void or the grid's edge ends a curve. `size` is the grid's, in samples.
TangentBlock solve_tangents(const Pyramid<HeightBlock>& pyramid, glm::ivec2 size, BlockKey key);

} // namespace overfly
