#pragma once

#include "base/vec.h"

#include <cstdint>
#include <vector>

namespace overfly {

/// Eight-bit sRGB, three bytes a pixel, top row first.
struct Image {
    glm::ivec2 size{};
    std::vector<std::uint8_t> rgb;
};

/// Metres along the optical axis, top row first. NaN for sky and for unknown ground.
struct DepthImage {
    glm::ivec2 size{};
    std::vector<float> metres;

    float at(glm::ivec2 pixel) const { return metres[static_cast<std::size_t>(pixel.y) * size.x + pixel.x]; }
};

} // namespace overfly
