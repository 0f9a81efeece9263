#include "curve/path.h"

#include "curve/forward_differences.h"

#include <algorithm>
#include <span>

namespace overfly {
namespace {

/// Enough for a cusp in a leg of 10,000 km.
constexpr int most_steps = 1 << 16;

/// The speed at five evenly spaced points of one step.
using Quarters = std::span<const double, 5>;

/// Boole's rule.
double mean_speed(Quarters v) { return (7 * (v[0] + v[4]) + 32 * (v[1] + v[3]) + 12 * v[2]) / 90; }

/// How far the table's cubic may be from the true distance within a step, per unit of t.
double step_error(Quarters v) {
    const double mean = mean_speed(v);
    const double first_half = (v[0] + 4 * v[1] + v[2]) / 12;
    const double simpson = (v[0] + 4 * v[2] + v[4]) / 6;
    return std::abs(mean / 2 + (v[0] - v[4]) / 8 - first_half) + std::abs(simpson - mean);
}

/// The share of a step's length covered at fraction u of it.
double covered(double u, double start_rate, double end_rate) {
    return u * (start_rate + u * (3 - 2 * start_rate - end_rate + u * (start_rate + end_rate - 2)));
}

/// Inverts covered() by Newton's method, kept inside a shrinking bracket for the sake of cusps.
double fraction_covering(double share, double start_rate, double end_rate) {
    double low = 0, high = 1;
    double u = std::clamp(2 * share - covered(share, start_rate, end_rate), low, high);
    for (int round = 0; round < 60; ++round) {
        const double miss = covered(u, start_rate, end_rate) - share;
        if (miss == 0) break;
        const double rate =
            start_rate + u * (6 - 4 * start_rate - 2 * end_rate + 3 * u * (start_rate + end_rate - 2));
        (miss > 0 ? high : low) = u;
        const double next = u - miss / rate;
        if (!(next >= low && next <= high)) {
            u = (low + high) / 2;
        } else if (std::abs(next - u) < 1e-5) {
            return next; // the error left is about the square of this last change
        } else {
            u = next;
        }
    }
    return u;
}

} // namespace

Path::Path(std::vector<Piece> pieces, bool closed)
    : pieces_(std::move(pieces)), closed_(closed), first_node_{0}, distances_{0} {
    std::vector<double> speeds;
    for (std::size_t piece = 0; piece < pieces_.size(); ++piece) measure(piece, speeds);
}

void Path::measure(std::size_t piece, std::vector<double>& speeds) {
    const Piece velocity = hodograph(pieces_[piece]);
    const auto quarters = [&](int step) { return Quarters(speeds.data() + 4 * step, 5); };
    int count = velocity.degree() == 0 ? 1 : 4;
    while (true) {
        speeds.resize(4 * count + 1);
        ForwardDifferences stepper(velocity, 4 * count);
        for (double& speed : speeds) {
            speed = glm::length(stepper.point());
            stepper.step();
        }
        double error_m = 0;
        for (int step = 0; step < count; ++step)
            error_m = std::max(error_m, step_error(quarters(step)) / count);
        if (!(error_m > length_tolerance_m) || count == most_steps) break;
        // The error falls with the fourth power of the step.
        const double growth = 1.15 * std::sqrt(std::sqrt(error_m / length_tolerance_m));
        count = static_cast<int>(std::min<double>(most_steps, std::ceil(count * growth)));
    }
    for (int step = 0; step < count; ++step) {
        const Quarters v = quarters(step);
        const double mean = mean_speed(v);
        steps_.push_back({static_cast<float>(v[0] / mean), static_cast<float>(v[4] / mean), piece});
        distances_.push_back(distances_.back() + mean / count);
    }
    first_node_.push_back(steps_.size());
}

double Path::distance_at(PathPlace place) const {
    const std::size_t first = first_node_[place.piece], count = first_node_[place.piece + 1] - first;
    const double position = std::clamp(place.t, 0.0, 1.0) * count;
    const std::size_t step = std::min(static_cast<std::size_t>(position), count - 1), node = first + step;
    const double share = covered(position - step, steps_[node].start_rate, steps_[node].end_rate);
    return distances_[node] + share * (distances_[node + 1] - distances_[node]);
}

PathPlace Path::place_at(double distance) const {
    std::size_t hint = 0;
    return place_at(distance, hint);
}

PathPlace Path::place_at(double distance, std::size_t& hint) const {
    if (distance >= length()) return {pieces_.size() - 1, 1};
    if (!(distance > 0)) return {};
    std::size_t node = hint;
    for (int tries = 0; tries < 8 && distance >= distances_[node + 1]; ++tries) ++node;
    if (distance < distances_[node] || distance >= distances_[node + 1]) {
        node = std::upper_bound(distances_.begin(), distances_.end(), distance) - distances_.begin() - 1;
    }
    hint = node;
    const Step& step = steps_[node];
    const double share = (distance - distances_[node]) / (distances_[node + 1] - distances_[node]);
    const std::size_t first = first_node_[step.piece], count = first_node_[step.piece + 1] - first;
    return {step.piece, (node - first + fraction_covering(share, step.start_rate, step.end_rate)) / count};
}

int steps_within(const Piece& piece, double tolerance) {
    // A chord over a step h strays by at most h^2 / 8 times the second derivative.
    double bend = 0;
    for (const Vec3& point : control_points(hodograph(hodograph(piece))))
        bend = std::max(bend, glm::dot(point, point));
    const double steps = std::ceil(std::sqrt(std::sqrt(bend) / (8 * tolerance)));
    return static_cast<int>(std::clamp<double>(steps, 1, most_steps));
}

std::vector<PathVertex> flatten(const Path& path, double tolerance_m) {
    std::vector<PathVertex> vertices;
    for (std::size_t index = 0; index < path.pieces().size(); ++index) {
        const Piece& piece = path.pieces()[index];
        const int count = steps_within(piece, tolerance_m);
        ForwardDifferences stepper(piece, count);
        for (int step = 0; step < count; ++step, stepper.step()) {
            vertices.push_back({stepper.point(), {index, static_cast<double>(step) / count}});
        }
    }
    const PathPlace end{path.pieces().size() - 1, 1};
    vertices.push_back({path.position(end), end});
    return vertices;
}

} // namespace overfly
