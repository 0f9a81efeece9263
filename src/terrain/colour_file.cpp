#include "terrain/colour_file.h"

#include <algorithm>

namespace overfly {
namespace {

std::optional<int> band_that_is(const RasterInfo& info, Band::Meaning meaning) {
    const auto found = std::ranges::find(info.bands, meaning, &Band::meaning);
    return found == info.bands.end() ? std::nullopt : std::optional<int>(found - info.bands.begin());
}

/// From patches spread over the raster, so that a large one is not read whole.
Vec2 percentile_stretch(const ColourFile& file) {
    const RasterInfo& info = file.raster->info();
    int level = 0;
    while (level < info.own_levels && info.size_at(level).x > 512) ++level;
    const glm::ivec2 size = info.size_at(level);
    constexpr int patches = 8, patch_side = 32;
    std::vector<float> values, patch;
    for (int i = 0; i < patches * patches; ++i) {
        const glm::ivec2 first(Vec2(i % patches, i / patches) * Vec2(size) / static_cast<double>(patches));
        const Window window =
            Window{first.x, first.y, patch_side, patch_side}.intersection({0, 0, size.x, size.y});
        patch.resize(window.count());
        for (const int band : file.bands) {
            file.raster->read(level, window, band, patch);
            // Satellite scenes are padded with zeros, whether or not they say so.
            std::ranges::copy_if(patch, std::back_inserter(values), [&](float value) {
                return std::isfinite(value) && value != 0 &&
                       value != static_cast<float>(info.bands[band].nodata.value_or(0));
            });
        }
    }
    if (values.empty()) return {0, 1};
    std::ranges::sort(values);
    const double low = values[values.size() / 100], high = values[values.size() - 1 - values.size() / 100];
    return high > low ? Vec2(low, high) : Vec2(low - 1, low + 1);
}

} // namespace

ColourFile interpret_colours(std::shared_ptr<const Raster> raster, Notes& notes) {
    ColourFile file{std::move(raster)};
    const RasterInfo& info = file.raster->info();
    file.alpha_band = band_that_is(info, Band::Meaning::alpha);
    file.bands = {0};
    if (info.bands.size() >= 3) {
        for (int i = 0; i < 3; ++i) {
            file.bands.resize(3);
            file.bands[i] = band_that_is(info, Band::Meaning(i + 1)).value_or(i);
        }
    }
    if (info.type != SampleType::byte && info.palette.empty()) {
        file.stretch = percentile_stretch(file);
        notes.info("{}: values from {:.6g} to {:.6g} are stretched from dark to white", info.name,
                   file.stretch[0], file.stretch[1]);
        // The darkest ground is not black.
        file.stretch[0] -= (file.stretch[1] - file.stretch[0]) / 5;
    }
    return file;
}

void ColourFile::read(int level, const Window& window, std::span<Rgba> out) const {
    const RasterInfo& info = raster->info();
    std::vector<float> values(window.count());
    std::ranges::fill(out, Rgba{});
    const float low = stretch[0], gain = 255 / (stretch[1] - stretch[0]);
    for (std::size_t channel = 0; channel < bands.size(); ++channel) {
        raster->read(level, window, bands[channel], values);
        const float nodata = info.bands[bands[channel]].nodata.value_or(NAN);
        for (std::size_t i = 0; i < values.size(); ++i) {
            // A pixel is a void only if all its bands are.
            out[i][3] |= std::isnan(values[i]) || values[i] == nodata ? 0 : 255;
            out[i][channel] =
                static_cast<std::uint8_t>(std::min(255.F, std::max(0.F, (values[i] - low) * gain + 0.5F)));
        }
    }
    for (std::size_t i = 0; bands.size() == 1 && i < values.size(); ++i) {
        if (info.palette.empty()) {
            out[i][1] = out[i][2] = out[i][0];
        } else if (out[i][3] > 0) {
            out[i] = values[i] >= 0 && values[i] < info.palette.size()
                         ? info.palette[static_cast<std::size_t>(values[i])]
                         : Rgba{};
        }
    }
    if (alpha_band) {
        raster->read(level, window, *alpha_band, values);
        // A 16-bit alpha is opaque at 255 in some files and at 65535 in others.
        for (std::size_t i = 0; i < values.size(); ++i) {
            out[i][3] =
                std::min<float>(out[i][3], std::max(0.F, values[i] > 255 ? values[i] / 257 : values[i]));
        }
    }
    for (Rgba& colour : out) {
        for (int channel = 0; colour[3] < 255 && channel < 3; ++channel)
            colour[channel] = colour[channel] * colour[3] / 255;
    }
}

} // namespace overfly
