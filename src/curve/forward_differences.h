// Kim 1994, "Implementation": each next point of a piece costs one vector addition per degree.
#pragma once

#include "curve/piece.h"

namespace overfly {

/// Steps along a piece at t = 0, 1/n, 2/n ... 1. For a cubic its rows are the paper's F times M times P.
class ForwardDifferences {
public:
    ForwardDifferences(const Piece& piece, int steps) : degree_(piece.degree()) {
        // The paper's F carried on to degree 5: entry [j][k] is the j-th difference of i^k at i = 0.
        constexpr std::array<std::array<double, 6>, 6> differences{{{1, 0, 0, 0, 0, 0},
                                                                    {0, 1, 1, 1, 1, 1},
                                                                    {0, 0, 2, 6, 14, 30},
                                                                    {0, 0, 0, 6, 36, 150},
                                                                    {0, 0, 0, 0, 24, 240},
                                                                    {0, 0, 0, 0, 0, 120}}};
        double step_power = 1;
        for (int k = 0; k <= degree_; ++k, step_power /= steps) {
            for (int j = 0; j <= k; ++j) rows_[j] += differences[j][k] * step_power * piece.c[k];
        }
    }

    Vec3 point() const { return rows_[0]; }

    void step() {
        for (int j = 0; j < degree_; ++j) rows_[j] += rows_[j + 1];
    }

private:
    std::array<Vec3, 6> rows_{};
    int degree_;
};

} // namespace overfly
