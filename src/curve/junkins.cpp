#include "curve/junkins.h"

#include <algorithm>

namespace overfly {
namespace {

/// A point at its summed chord length. Helper points repeat the end's, and carry its derivatives.
struct Station {
    double s;
    Vec3 position;
    Vec3 slope{};
    Vec3 bend{}; ///< Half the second derivative.
};

/// The polynomial through the stations, in powers of s. A repeated station fixes the slope, and a second
/// repeat the bend.
template <std::size_t Count>
Piece fit(const std::array<Station, Count>& stations) {
    std::array<Vec3, Count> divided;
    for (std::size_t i = 0; i < Count; ++i) divided[i] = stations[i].position;
    for (std::size_t order = 1; order < Count; ++order) {
        for (std::size_t i = Count - 1; i >= order; --i) {
            const double span = stations[i].s - stations[i - order].s;
            const Vec3 repeated = order == 1 ? stations[i].slope : stations[i].bend;
            divided[i] = span == 0 ? repeated : (divided[i] - divided[i - 1]) / span;
        }
    }
    Piece polynomial;
    for (std::size_t i = Count; i-- > 0;) {
        for (int k = Piece::max_degree; k > 0; --k) {
            polynomial.c[k] = polynomial.c[k - 1] - stations[i].s * polynomial.c[k];
        }
        polynomial.c[0] = divided[i] - stations[i].s * polynomial.c[0];
    }
    return polynomial;
}

/// Points k - 2 to k + 2, with position and length measured from point k, as the paper restarts them.
std::array<Station, 5> window(const Polygon3& polygon, std::ptrdiff_t k) {
    std::array<Station, 5> stations{};
    for (int i = 0; i < 5; ++i) {
        const std::ptrdiff_t index =
            polygon.closed ? k + i - 2 : std::clamp<std::ptrdiff_t>(k + i - 2, 0, polygon.legs());
        stations[i].position = polygon[index] - polygon[k];
        if (polygon.is_end(index))
            stations[i].slope = glm::normalize(polygon.chord(index == 0 ? 0 : index - 1));
    }
    for (const int i : {3, 4}) {
        stations[i].s = stations[i - 1].s + glm::distance(stations[i].position, stations[i - 1].position);
        stations[4 - i].s =
            stations[5 - i].s - glm::distance(stations[4 - i].position, stations[5 - i].position);
    }
    return stations;
}

/// Equations 18 to 21: the mean slope of the two cubics that have point k among their middle two.
Vec3 slope_at(const Polygon3& polygon, std::ptrdiff_t k, const std::array<Station, 5>& w) {
    if (const auto across = reversal_direction(polygon, k)) return *across;
    if (polygon.is_end(k)) return w[2].slope;
    return (fit<4>({w[0], w[1], w[2], w[3]}).c[1] + fit<4>({w[1], w[2], w[3], w[4]}).c[1]) / 2.0;
}

/// Two short chords beside a long one fling its quintic many times its length away. The quintic is the cubic
/// with the same ends and slopes plus t^2 (1 - t)^2 (a + b t), and this scales that term down until it is
/// within a quarter of the chord.
Piece reined_in(Piece piece, double chord_m) {
    const Vec3 b = piece.c[5], a = piece.c[4] + 2.0 * b;
    const double most_m = std::max(glm::length(a), glm::length(a + b)) / 16;
    if (most_m <= chord_m / 4) return piece;
    const double kept = chord_m / 4 / most_m;
    piece.c[2] += (kept - 1) * a;
    piece.c[3] += (kept - 1) * (b - 2.0 * a);
    piece.c[4] *= kept;
    piece.c[5] *= kept;
    return piece;
}

} // namespace

std::vector<Piece> junkins_pieces(const Polygon3& polygon) {
    std::vector<Piece> pieces;
    pieces.reserve(polygon.legs());
    std::array<Station, 5> here = window(polygon, 0);
    Vec3 slope = slope_at(polygon, 0, here);
    for (std::ptrdiff_t k = 0; k < polygon.legs(); ++k) {
        const std::array<Station, 5> next = window(polygon, k + 1);
        here[2].slope = slope;
        here[3].slope = slope = slope_at(polygon, k + 1, next);
        // At an end the slope is the mean of a straight line's and a cubic's, and so in the limit is the
        // bend.
        if (polygon.is_end(k)) here[2].bend = fit<4>({here[1], here[2], here[3], here[4]}).c[2] / 2.0;
        if (polygon.is_end(k + 1)) here[4].bend = fit<4>({next[0], next[1], next[2], next[3]}).c[2] / 2.0;
        Piece piece = sub_piece(fit<6>({here[1], here[2], here[2], here[3], here[3], here[4]}), 0, here[3].s);
        piece.c[0] = polygon[k];
        pieces.push_back(reined_in(piece, here[3].s));
        here = next;
    }
    return pieces;
}

} // namespace overfly
