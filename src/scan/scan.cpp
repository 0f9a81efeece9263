#include "scan/scan.h"

#include "base/vectorised.h"
#include "scan/cover.h"
#include "scan/shade.h"

#include <atomic>
#include <future>

namespace overfly {
namespace {

/// Where there is no ground, places and sources are read though not used: zero, or an earlier stripe's, will
/// do.
Stripe stripe_of_width(int width) {
    Stripe stripe{.width = width, .stride = (width + lanes + Stripe::run - 1) / Stripe::run * Stripe::run};
    stripe.nearness.resize(stripe.stride * stripe_rows);
    for (auto* plane : {&stripe.places, &stripe.sources, &stripe.colours})
        plane->resize(stripe.nearness.size());
    return stripe;
}

OVERFLY_VECTORISED void wipe(Stripe& stripe, glm::vec3 backdrop) {
    const glm::uvec3 bytes(255.F * backdrop + 0.5F);
    std::ranges::fill(stripe.nearness, 0);
    std::ranges::fill(stripe.colours, bytes.r | bytes.g << 8 | bytes.b << 16);
}

OVERFLY_VECTORISED void take_depths(const float* nearness, const std::uint32_t* colours, int count,
                                    float* __restrict metres) {
    for (int x = 0; x < count; ++x) {
        const float depth_m = 1 / nearness[x];
        metres[x] = ((nearness[x] > 0) & is_known_ground(colours[x])) ? depth_m : NAN;
    }
}

} // namespace

void scan(const DrawList& list, glm::ivec2 size, Image& colour, DepthImage* depth, unsigned threads) {
    colour.resize(size);
    if (depth) depth->resize(size);
    const Projection projection = project(list, size);
    const std::vector<const Rgba*> sources = texture_sources(list.batches);

    std::atomic<int> next_stripe = 0;
    const auto draw_stripes = [&] {
        Stripe stripe = stripe_of_width(size.x);
        for (stripe.index = next_stripe++; stripe.top() < size.y; stripe.index = next_stripe++) {
            stripe.rows = std::min(stripe_rows, size.y - stripe.top());
            wipe(stripe, list.backdrop);
            cover_with_ground(projection.ground, list.batches, stripe);
            cover_with_sky(projection.sky, stripe);
            shade(sources, stripe);
            cover_with_veils(projection.sun, stripe);
            cover_with_veils(projection.fringe, stripe);
            for (int row = 0; row < stripe.rows; ++row) {
                const int y = stripe.top() + row, first = row * stripe.stride;
                colour.set_row(y, &stripe.colours[first]);
                if (depth)
                    take_depths(&stripe.nearness[first], &stripe.colours[first], size.x, depth->row(y));
            }
        }
    };
    std::vector<std::future<void>> others;
    while (others.size() + 1 < threads) others.push_back(std::async(std::launch::async, draw_stripes));
    draw_stripes();
    for (std::future<void>& other : others) other.get();
}

} // namespace overfly
