// Equation 30 of Junkins, Jancaitis and Miller 1972: a curved ridge and two peaks, from its formula.
#pragma once

#include "raster/affine.h"
#include "terrain/surface.h"

#include <memory>

namespace overfly {

/// In metres; one of the paper's units is 1,000 m.
double eq30_height(Vec2 point_m);

/// It has no samples. This grid, 15 km square, only lays out tiles and searches.
constexpr int eq30_cells = 512;
constexpr Affine eq30_grid{{-4000, -3000}, {15000.0 / eq30_cells, 0}, {0, 15000.0 / eq30_cells}};

std::shared_ptr<const Surface> eq30_surface();

} // namespace overfly
