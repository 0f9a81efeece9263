// Which pixels of a stripe the triangles cover, and with what.
#pragma once

#include "scan/stripe.h"

#include <span>

namespace overfly {

/// Keeps the nearest ground at each pixel.
void cover_with_ground(const ScreenMesh& mesh, std::span<const Batch> batches, Stripe& stripe);

/// Fills in where there is no ground, as a haze that nothing gets through.
void cover_with_sky(const ScreenMesh& mesh, Stripe& stripe);

/// Blends triangles into a shaded stripe, where no ground is nearer. Depth and alpha stay as they are.
void cover_with_veils(const ScreenMesh& mesh, Stripe& stripe);

} // namespace overfly
