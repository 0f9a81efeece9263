#pragma once

#include "view/tiles/tile_key.h"

#include <array>
#include <memory>

namespace overfly {

/// One quantity for each texel of a tile. A null plane is zero everywhere.
using PlaneValues = std::array<float, texel_count>;
using Plane = std::unique_ptr<PlaneValues>;

/// Its values are not set.
inline Plane new_plane() { return std::make_unique_for_overwrite<PlaneValues>(); }

const float* values_of(const Plane& plane);

/// A quarter at twice the resolution, by Chaikin's rule: level after level, it tends to a smooth B-spline.
Plane subdivided(const Plane& parent, int quarter);

/// Adds noise that depends only on the texel's place and level: `plain` times a value from -1 to 1, and the
/// slope of those values along `toward`, which looks like lit bumps.
void add_noise(Plane& plane, TileKey key, unsigned seed, float plain, glm::vec2 toward = {});

} // namespace overfly
