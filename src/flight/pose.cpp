#include "flight/pose.h"

namespace overfly {
namespace {

/// Roll, and the turn about a corner, are spread over this much flight on each side.
constexpr double easing_s = 1;

Attitude blend(const Attitude& from, const Attitude& to, double share) {
    const double eased = glm::smoothstep(0.0, 1.0, share);
    return {from.yaw_deg + eased * turn_deg(from.yaw_deg, to.yaw_deg),
            std::lerp(from.pitch_deg, to.pitch_deg, eased)};
}

double round_the_loop(const Path& path, double distance_m) {
    return path.closed() ? distance_m - path.length() * std::floor(distance_m / path.length()) : distance_m;
}

Attitude along_derivative(const Flight& flight, double distance_m, PathPlace place) {
    const Vec3 derivative = flight.path.pieces()[place.piece].derivative(place.t);
    const double pitch_deg = to_degrees(std::atan2(derivative.z, glm::length(Vec2(derivative))));
    if (!flight.steep.empty() && flight.steep.front().from_m < 0 &&
        distance_m >= flight.length_m() + flight.steep.front().from_m)
        distance_m -= flight.length_m();
    const auto steep = std::ranges::lower_bound(flight.steep, distance_m - 1e-6, {}, &SteepStretch::to_m);
    if (steep == flight.steep.end() || distance_m < steep->from_m - 1e-6)
        return {heading_deg(derivative), pitch_deg};
    const double share = (distance_m - steep->from_m) / std::max(steep->to_m - steep->from_m, 1e-9);
    return {blend({steep->entry_deg}, {steep->exit_deg}, share).yaw_deg, pitch_deg};
}

Attitude along_straight_legs(const Flight& flight, double distance_m, PathPlace place) {
    const Path& path = flight.path;
    const std::size_t count = path.pieces().size(), corner = place.piece + (place.t > 0.5 ? 1 : 0);
    if (!path.closed() && (corner == 0 || corner == count))
        return along_derivative(flight, distance_m, place);
    const auto reach_on = [&](std::size_t piece) {
        return std::min((path.start_of(piece + 1) - path.start_of(piece)) / 2,
                        flight.stretches[piece].speed_mps * easing_s);
    };
    const double reach_m = std::min(reach_on((corner + count - 1) % count), reach_on(corner % count));
    const double past_m = distance_m - path.start_of(corner);
    if (std::abs(past_m) >= reach_m) return along_derivative(flight, distance_m, place);
    const auto beside = [&](double offset_m) {
        const double at_m = round_the_loop(path, path.start_of(corner) + offset_m);
        return along_derivative(flight, at_m, path.place_at(at_m));
    };
    return blend(beside(-reach_m), beside(reach_m), (past_m / reach_m + 1) / 2);
}

/// The mean over a second either side, so that it has no step where a waypoint sets a new speed.
double eased_speed_mps(const Flight& flight, const Pose& pose) {
    const double duration_s = flight.duration_s();
    const auto flown_by = [&](double time_s) {
        const double laps = flight.path.closed() ? std::floor(time_s / duration_s) : 0;
        return laps * flight.length_m() + flight.distance_at_time(time_s - laps * duration_s);
    };
    double from_s = pose.time_s - easing_s, to_s = pose.time_s + easing_s;
    if (!flight.path.closed()) from_s = std::max(from_s, 0.0), to_s = std::min(to_s, duration_s);
    return (flown_by(to_s) - flown_by(from_s)) / (to_s - from_s);
}

/// On a circle, the angle between two chords over their arc's length is the curvature.
double roll_deg(const Flight& flight, const Pose& pose) {
    const double speed_mps = eased_speed_mps(flight, pose);
    const double reach_m = std::min(speed_mps * easing_s, flight.length_m() / 8);
    const Vec3 behind = pose.position - position_beyond(flight.path, pose.distance_m - reach_m);
    const Vec3 ahead = position_beyond(flight.path, pose.distance_m + reach_m) - pose.position;
    const double turn = to_radians(turn_deg(heading_deg(behind), heading_deg(ahead)));
    // Only the level part of the motion pulls sideways.
    const double level_share = std::min(glm::length(Vec2(behind)), glm::length(Vec2(ahead))) / reach_m;
    const double pull_mps2 = speed_mps * speed_mps * level_share * turn / reach_m;
    return std::clamp(to_degrees(std::atan(pull_mps2 / standard_gravity_mps2)), -flight.max_bank_deg,
                      flight.max_bank_deg);
}

} // namespace

Vec3 position_beyond(const Path& path, double distance_m) {
    distance_m = round_the_loop(path, distance_m);
    const PathPlace place = path.place_at(distance_m);
    const double beyond_m = distance_m - std::clamp(distance_m, 0.0, path.length());
    if (beyond_m == 0) return path.position(place);
    const Vec3 derivative = path.pieces()[place.piece].derivative(place.t);
    return path.position(place) + beyond_m / std::max(glm::length(derivative), 1e-12) * derivative;
}

Pose pose_at(const Flight& flight, double distance_m) {
    distance_m = std::clamp(distance_m, 0.0, flight.length_m());
    const PathPlace place = flight.path.place_at(distance_m);
    const Stretch& stretch = flight.stretches[place.piece];
    Pose pose{
        .distance_m = distance_m,
        .time_s = stretch.start_s + (distance_m - flight.path.start_of(place.piece)) / stretch.speed_mps,
        .position = flight.path.position(place),
        .attitude = flight.curve == Curve::straight ? along_straight_legs(flight, distance_m, place)
                                                    : along_derivative(flight, distance_m, place),
        .speed_mps = stretch.speed_mps,
        .leg = stretch.leg};
    pose.attitude.roll_deg = roll_deg(flight, pose);
    return pose;
}

} // namespace overfly
