#include "scan/shade.h"

#include "base/vectorised.h"

namespace overfly {
namespace {

/// It may lie outside the texture.
[[gnu::always_inline]] inline void prefetch_row(const Rgba* texel, std::ptrdiff_t rows_on) {
    const auto address = reinterpret_cast<std::uintptr_t>(texel) + rows_on * texel_side * sizeof(Rgba);
    __builtin_prefetch(reinterpret_cast<const void*>(address));
}

/// One mip level's texels round each pixel of a run. Fetching them in a loop of its own lets the processor
/// wait for many at once.
class Texels {
public:
    /// `coarser` is 0 or 1.
    [[gnu::always_inline]] void fetch(const Rgba* const* textures, const std::uint32_t* places,
                                      const std::uint32_t* sources, int coarser) {
        std::array<std::int32_t, Stripe::run> offsets; // every value is set below
        for (int i = 0; i < Stripe::run; i += lanes) {
            const auto place = load<Ints>(places + i);
            const Ints level = ((load<Ints>(sources + i) >> 8) + coarser) & (texture_levels - 1);
            const Ints x = (((place & 0xffff) - 128) >> level) + 128,
                       y = (((place >> 16 & 0xffff) - 128) >> level) + 128;
            store(&offsets[i], (y >> 8) * texel_side + (x >> 8));
            store(&across_[i], x & 255);
            store(&down_[i], y & 255);
        }
#pragma GCC unroll 64
        for (int i = 0; i < Stripe::run; ++i) {
            const Rgba* const texel = textures[(sources[i] >> 8) + coarser] + offsets[i];
            std::memcpy(&upper_[i], texel, sizeof upper_[i]);
            std::memcpy(&lower_[i], texel + texel_side, sizeof lower_[i]);
            // The next rows of the picture will want these, whichever way the tile lies.
            if (i % 4 == 0) prefetch_row(texel, i % 8 == 0 ? -1 : 2);
        }
    }

    [[gnu::always_inline]] Colours filtered(int i) const {
        const auto across = load<Ints>(&across_[i]);
        return blended(along(&upper_[i], across), along(&lower_[i], across), load<Ints>(&down_[i]));
    }

private:
    [[gnu::always_inline]] static Colours along(const std::uint64_t* pairs, Ints share) {
        const auto first = load<Ints>(pairs), second = load<Ints>(pairs + lanes / 2);
        return blended(Colours::of(__builtin_shufflevector(first, second, 0, 2, 4, 6, 8, 10, 12, 14)),
                       Colours::of(__builtin_shufflevector(first, second, 1, 3, 5, 7, 9, 11, 13, 15)), share);
    }

    std::array<std::uint64_t, Stripe::run> upper_, lower_;
    std::array<std::int32_t, Stripe::run> across_, down_;
};

[[gnu::always_inline]] inline Ints through_haze(const Colours& ground, Ints haze) {
    const Ints byte = haze >> 24 & 255, share = byte + (byte >> 7);
    const Colours added = Colours::of(haze & 0xffffff);
    const Shorts white = Shorts{} + 255;
    return Colours{
        at_most(((ground.red_blue * (Shorts)(share | share << 16) + 128) >> 8) + added.red_blue, white),
        at_most(((ground.green_alpha * (Shorts)(share | 256 << 16) + 128) >> 8) + added.green_alpha, white)}
        .pixels();
}

} // namespace

std::vector<const Rgba*> texture_sources(std::span<const Batch> batches) {
    std::vector<const Rgba*> sources;
    for (const Batch& batch : batches) {
        for (int level = 0; level < texture_levels; ++level)
            sources.push_back(mip_texels(*batch.texture, level));
    }
    sources.push_back(sources.empty() ? nullptr : sources.front());
    return sources;
}

OVERFLY_VECTORISED void shade(std::span<const Rgba* const> sources, Stripe& stripe) {
    Texels fine, coarse;
    for (int first = 0; first < stripe.rows * stripe.stride; first += Stripe::run) {
        const std::uint32_t *const places = &stripe.places[first], *const levels = &stripe.sources[first];
        std::uint32_t* const colours = &stripe.colours[first];
        Ints has_ground{}, has_coarse{};
        for (int i = 0; i < Stripe::run; i += lanes) {
            const Ints is_ground = load<Floats>(&stripe.nearness[first + i]) > 0;
            has_ground |= is_ground;
            has_coarse |= is_ground & load<Ints>(levels + i) & 255;
        }
        if (!any(has_ground)) continue;
        fine.fetch(sources.data(), places, levels, 0);
        const bool is_between_levels = any(has_coarse);
        if (is_between_levels) coarse.fetch(sources.data(), places, levels, 1);
        for (int i = 0; i < Stripe::run; i += lanes) {
            Colours ground = fine.filtered(i);
            if (is_between_levels) ground = blended(ground, coarse.filtered(i), load<Ints>(levels + i) & 255);
            store(colours + i, through_haze(ground, load<Ints>(colours + i)));
        }
    }
}

} // namespace overfly
