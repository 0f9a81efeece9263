#pragma once

#include "scan/stripe.h"

#include <span>

namespace overfly {

/// For each batch and mip level, the texel before its tile's first. There is always one more than is needed.
std::vector<const Rgba*> texture_sources(std::span<const Batch> batches);

/// Turns a stripe's hazes into colours, filtering the textures trilinearly.
void shade(std::span<const Rgba* const> sources, Stripe& stripe);

} // namespace overfly
