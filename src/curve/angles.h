// Heading and climb of a direction, written without branches or calls so that a loop over them vectorises.
#pragma once

#include "base/vec.h"

namespace overfly {

/// atan2 in degrees, to 1e-11 of a degree. It is 0 at the origin.
inline double atan2_deg(double y, double x) {
    constexpr double tan_22_5_deg = std::numbers::sqrt2 - 1;
    const double across = std::abs(y), along = std::abs(x);
    const double lesser = across < along ? across : along, greater = across < along ? along : across;
    const bool is_near_diagonal = lesser > tan_22_5_deg * greater;
    const double shift = is_near_diagonal ? 1 : 0;
    const double r =
        (lesser - shift * greater) / (greater + shift * lesser + std::numeric_limits<double>::min());
    // (atan(r) - r) / r^3, interpolated in r^2 at eight Chebyshev points.
    const double r2 = r * r, r4 = r2 * r2;
    const double low = (-0.3333333333326614 + 0.19999999949814962 * r2) +
                       r4 * (-0.14285708106397424 + 0.1111081956939953 * r2);
    const double high = (-0.09084099283396112 + 0.07604776274400761 * r2) +
                        r4 * (-0.06027200288049338 + 0.03295490047422083 * r2);
    double angle = 45 * shift + to_degrees(r + r * r2 * (low + r4 * r4 * high));
    angle = across > along ? 90 - angle : angle;
    angle = x < 0 ? 180 - angle : angle;
    return y < 0 ? -angle : angle;
}

/// Clockwise from north.
inline double heading_deg(Vec3 direction) { return atan2_deg(direction.x, direction.y); }

inline double climb_angle_deg(Vec3 direction) {
    return atan2_deg(direction.z, std::sqrt(direction.x * direction.x + direction.y * direction.y));
}

/// From one heading to another the shorter way round, and to the right if they are opposite.
inline double turn_deg(double from_deg, double to_deg) {
    const double turn = wrap_180(to_deg - from_deg);
    return turn < -179.999 ? turn + 360 : turn;
}

} // namespace overfly
