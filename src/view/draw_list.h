#pragma once

#include <cstddef>

namespace overfly {

/// All that one picture of the terrain needs, as plain data.
struct DrawList {
    bool is_complete = true;
    std::size_t triangles() const { return 0; }
};

} // namespace overfly
