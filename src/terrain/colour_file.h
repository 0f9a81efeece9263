// What a raster's values mean as colours.
#pragma once

#include "raster/raster.h"

namespace overfly {

struct ColourFile {
    std::shared_ptr<const Raster> raster;
    std::vector<int> bands; ///< One for grey or a palette, or red, green and blue.
    std::optional<int> alpha_band;
    Vec2 stretch{0, 255}; ///< The values that become black and white.

    /// Colours multiplied by their alpha. The window lies inside the raster.
    void read(int level, const Window& window, std::span<Rgba> out) const;
};

/// Values of more than 8 bits are stretched between their 1st and 99th percentiles, with a note.
ColourFile interpret_colours(std::shared_ptr<const Raster> raster, Notes& notes);

} // namespace overfly
