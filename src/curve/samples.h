// Position, yaw and pitch at many distances at once.
#pragma once

#include "curve/path.h"

namespace overfly {

/// Entry i of each column belongs to the i-th distance. The numbers are exactly those that Path and angles.h
/// give one at a time.
struct PathSamples {
    PathPlaces places;
    PathPlaces::Column x, y, z, yaw_deg, pitch_deg;

    Vec3 position(std::size_t i) const { return {x[i], y[i], z[i]}; }
};

/// Takes up to PathPlaces::capacity distances, and is quickest when they rise.
void sample_path(const Path& path, std::span<const double> distances, PathSamples& out);

} // namespace overfly
