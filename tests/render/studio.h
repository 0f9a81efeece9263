#pragma once

#include "render/headless.h"
#include "render/renderer.h"
#include "view/landscapes.h"

namespace overfly {

/// Draws pictures for a test.
struct TestStudio {
    HeadlessContext context;
    Renderer renderer;

    Image colour(const DrawList& list, glm::ivec2 size, const DrawOptions& options = {}, int samples = 1) {
        const Target target(size, samples);
        renderer.draw(list, target, options);
        return target.read_colour();
    }

    DepthImage depth(const DrawList& list, glm::ivec2 size) {
        const Target target(size);
        renderer.draw(list, target);
        return target.read_depth(list);
    }
};

/// The share of the channels that differ by more than `levels` out of 255.
inline double share_differing(std::span<const std::uint8_t> a, std::span<const std::uint8_t> b, int levels) {
    double count = 0;
    for (std::size_t i = 0; i < a.size(); ++i) count += std::abs(a[i] - b[i]) > levels;
    return count / a.size();
}

} // namespace overfly
