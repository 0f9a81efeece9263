// Kim 1994, "Implementation": each next point of a piece costs one vector addition per degree.
#pragma once

#include "curve/piece.h"

namespace overfly {

/// Steps along a piece at t = 0, 1/n, 2/n ... 1. For a cubic its rows are the paper's F times M times P.
/// A lower `Degree` saves work, for a piece that has no higher terms. If `Number` is a vector, each of its
/// lanes steps along from a `start` of its own.
template <int Degree = Piece::max_degree, class Number = double>
class ForwardDifferences {
public:
    ForwardDifferences(const Piece& piece, int steps, const Number& start = {}) {
        // The paper's F carried on to degree 5: entry [j][k] is the j-th difference of i^k at i = 0.
        constexpr std::array<std::array<double, 6>, 6> differences{{{1, 0, 0, 0, 0, 0},
                                                                    {0, 1, 1, 1, 1, 1},
                                                                    {0, 0, 2, 6, 14, 30},
                                                                    {0, 0, 0, 6, 36, 150},
                                                                    {0, 0, 0, 0, 24, 240},
                                                                    {0, 0, 0, 0, 0, 120}}};
        const auto begin = [&](Rows& rows, int axis) {
            Rows c; // of the same curve, with t counted from the start
            for (int k = 0; k <= Degree; ++k) c[k] = Number{} + piece.c[k][axis];
            for (int done = 0; done < Degree; ++done) {
                for (int k = Degree - 1; k >= done; --k) c[k] += start * c[k + 1];
            }
            const double step = 1.0 / steps;
            double step_power = 1;
            for (int k = 0; k <= Degree; ++k, step_power *= step) {
                for (int j = 0; j <= k; ++j) rows[j] += differences[j][k] * step_power * c[k];
            }
        };
        begin(x_, 0);
        begin(y_, 1);
        begin(z_, 2);
    }

    Vec3 point() const { return {x_[0], y_[0], z_[0]}; }
    Number squared_length() const { return x_[0] * x_[0] + y_[0] * y_[0] + z_[0] * z_[0]; }

    void step() {
        for (int j = 0; j < Degree; ++j) {
            x_[j] += x_[j + 1];
            y_[j] += y_[j + 1];
            z_[j] += z_[j + 1];
        }
    }

private:
    using Rows = std::array<Number, Degree + 1>;
    Rows x_{}, y_{}, z_{}; // not Vec3, which the compiler would keep in memory
};

} // namespace overfly
