#include "curve/samples.h"

#include "base/vectorised.h"
#include "curve/angles.h"

namespace overfly {

OVERFLY_VECTORISED void sample_path(const Path& path, std::span<const double> distances, PathSamples& out) {
    path.places_at(distances, out.places);
    const std::size_t count = distances.size();
    PathPlaces::Column dx, dy, dz;
    for (std::size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && out.places.piece[end] == out.places.piece[first]) ++end;
        const auto& c = path.pieces()[out.places.piece[first]].c;
        const auto evaluate = [&](int axis, PathPlaces::Column& values, PathPlaces::Column& rates) {
            const double c0 = c[0][axis], c1 = c[1][axis], c2 = c[2][axis], c3 = c[3][axis], c4 = c[4][axis],
                         c5 = c[5][axis];
            const bool is_cubic = c4 == 0 && c5 == 0;
            for (std::size_t i = first; i < end; ++i) {
                const double t = out.places.t[i];
                values[i] = c0 + t * (c1 + t * (c2 + t * (is_cubic ? c3 : c3 + t * (c4 + t * c5))));
                rates[i] = c1 + t * (2 * c2 + t * (is_cubic ? 3 * c3 : 3 * c3 + t * (4 * c4 + t * 5 * c5)));
            }
        };
        evaluate(0, out.x, dx);
        evaluate(1, out.y, dy);
        evaluate(2, out.z, dz);
    }
    for (std::size_t i = 0; i < count; ++i) out.yaw_deg[i] = heading_deg({dx[i], dy[i], dz[i]});
    for (std::size_t i = 0; i < count; ++i) out.pitch_deg[i] = climb_angle_deg({dx[i], dy[i], dz[i]});
}

} // namespace overfly
