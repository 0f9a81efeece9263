#include "curve/ferguson.h"

namespace overfly {

std::vector<Piece> ferguson_pieces(const Polygon3& polygon) {
    // A point's pull on a tangent falls by 0.268 per point, so a loop unrolled this far beyond each end
    // is solved to rounding error.
    const std::ptrdiff_t margin = polygon.closed ? 32 : 0;
    std::vector<Vec3> points;
    points.reserve(polygon.legs() + 2 * margin + 1);
    for (std::ptrdiff_t k = -margin; k <= polygon.legs() + margin; ++k) points.push_back(polygon[k]);

    // A reversal fixes its tangent, and the curves on either side are solved up to it.
    std::vector<Vec3> tangents(points.size());
    tangents.front() = points[1] - points[0];
    tangents.back() = points.back() - points[points.size() - 2];
    std::size_t start = 0;
    for (std::size_t i = 1; i < points.size(); ++i) {
        const std::ptrdiff_t k = static_cast<std::ptrdiff_t>(i) - margin;
        const auto across = reversal_direction(polygon, k);
        if (across) tangents[i] = *across * shorter_leg(polygon, k);
        if (!across && i + 1 < points.size()) continue;
        solve_ferguson_tangents<Vec3>(std::span(points).subspan(start, i - start + 1),
                                      std::span(tangents).subspan(start, i - start + 1));
        start = i;
    }

    std::vector<Piece> pieces;
    pieces.reserve(polygon.legs());
    for (std::ptrdiff_t i = margin; i < margin + polygon.legs(); ++i) {
        pieces.push_back(hermite_piece(points[i], tangents[i], points[i + 1], tangents[i + 1]));
    }
    return pieces;
}

} // namespace overfly
