#include "view/image.h"

#include <cstring>

namespace overfly {

void Image::set_row(int y, const std::uint32_t* pixels) {
    std::uint8_t* const row = &rgb[std::size_t{3} * size.x * y];
    const int last = size.x - 1;
    // Each pixel's alpha is overwritten by the next one's red.
#pragma GCC unroll 8
    for (int x = 0; x < last; ++x) std::memcpy(row + 3 * x, &pixels[x], 4);
    std::memcpy(row + 3 * last, &pixels[last], 3);
}

void Image::get_row(int y, std::uint32_t* pixels) const {
    const std::uint8_t* const row = &rgb[std::size_t{3} * size.x * y];
    const int last = size.x - 1;
#pragma GCC unroll 8
    for (int x = 0; x < last; ++x) std::memcpy(&pixels[x], row + 3 * x, 4);
    std::memcpy(&pixels[last], row + 3 * last, 3);
}

} // namespace overfly
