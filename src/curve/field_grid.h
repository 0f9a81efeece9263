// Ferguson 1964, equation 10: a smooth quantity in three variables.
#pragma once

#include "curve/ferguson.h"

namespace overfly {

/// Values on a grid whose lines need not be evenly spaced, as a weather model's levels are not. Tangents make
/// second derivatives agree along each line, which on an even grid is the paper's own rule.
class FieldGrid {
public:
    /// Each rises and has at least two entries.
    using Axes = std::array<std::vector<double>, 3>;

    /// The first variable changes fastest in `values`. NaN is a void, which ends the curves through it.
    FieldGrid(Axes axes, std::span<const double> values);

    /// NaN outside the grid, and in a cell that has a void.
    double at(Vec3 point) const;

    const Axes& axes() const { return axes_; }
    /// The least and the greatest sample. Between samples the field may go a little beyond them.
    double lowest() const { return lowest_; }
    double highest() const { return highest_; }

private:
    std::size_t stride(int axis) const;
    void solve_slopes(int axis, std::size_t first_node);

    Axes axes_;
    std::vector<FergusonNode<double, 3>> nodes_; ///< Tangents are per unit of each variable.
    double lowest_ = infinity;
    double highest_ = -infinity;
};

} // namespace overfly
