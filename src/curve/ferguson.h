// J. Ferguson, "Multivariable Curve Interpolation", 1964: Hermite cubics whose second derivatives agree,
// and the surfaces and fields made from them. Written over any value that can be added and scaled.
#pragma once

#include "curve/knots.h"
#include "curve/piece.h"

#include <array>
#include <span>

namespace overfly {

/// Solves Y[k-1] + 4 Y[k] + Y[k+1] = 3 (P[k+1] - P[k-1]) for the inner tangents, given the two outer ones.
template <class Value>
void solve_ferguson_tangents(std::span<const Value> points, std::span<Value> tangents) {
    const std::size_t count = points.size();
    if (count < 3) return;
    std::vector<double> factor(count, 0);
    for (std::size_t k = 1; k + 1 < count; ++k) {
        factor[k] = 1 / (4 - factor[k - 1]);
        tangents[k] = (3.0 * (points[k + 1] - points[k - 1]) - tangents[k - 1]) * factor[k];
    }
    for (std::size_t k = count - 2; k > 0; --k) tangents[k] -= factor[k] * tangents[k + 1];
}

/// The tangents of an open curve, whose end tangents are its first and last chords.
template <class Value>
std::vector<Value> ferguson_tangents(std::span<const Value> points) {
    std::vector<Value> tangents(points.size(), Value(0));
    if (points.size() < 2) return tangents;
    tangents.front() = points[1] - points[0];
    tangents.back() = points.back() - points[points.size() - 2];
    solve_ferguson_tangents<Value>(points, tangents);
    return tangents;
}

/// The paper's zeta: the weights of the two ends, then of their two tangents.
inline std::array<double, 4> hermite_weights(double u) {
    return {(2 * u + 1) * (u - 1) * (u - 1), u * u * (3 - 2 * u), u * (u - 1) * (u - 1), u * u * (u - 1)};
}

/// A corner of a cell in `Dimensions` variables: its value, and its tangent along each.
template <class Value, int Dimensions>
struct FergusonNode {
    Value value;
    std::array<Value, Dimensions> tangent;
};

/// A patch (two variables) or a field (three: the paper's equation 10), with zero twist.
/// Bit d of a corner's index says which end of variable d it is at.
template <class Value, int Dimensions>
Value ferguson_cell(const std::array<FergusonNode<Value, Dimensions>, (1 << Dimensions)>& corners,
                    const std::array<double, Dimensions>& at) {
    std::array<std::array<double, 4>, Dimensions> weights;
    for (int d = 0; d < Dimensions; ++d) weights[d] = hermite_weights(at[d]);
    Value sum(0);
    for (int corner = 0; corner < (1 << Dimensions); ++corner) {
        const auto weight = [&](int along) {
            double product = 1;
            for (int d = 0; d < Dimensions; ++d)
                product *= weights[d][(corner >> d & 1) + (d == along ? 2 : 0)];
            return product;
        };
        sum += weight(-1) * corners[corner].value;
        for (int d = 0; d < Dimensions; ++d) sum += weight(d) * corners[corner].tangent[d];
    }
    return sum;
}

std::vector<Piece> ferguson_pieces(const Polygon3& polygon);

} // namespace overfly
