#include "edit/frame_times.h"

#include "base/json_text.h"

#include <fmt/core.h>

#include <cmath>

namespace overfly {

void FrameTimes::add(double milliseconds, bool is_flying, bool is_dragging) {
    const long tenths = std::lround(std::ceil(milliseconds * 10));
    ++all_[tenths];
    if (is_flying) ++flying_[tenths];
    if (is_dragging) ++dragging_[tenths];
}

std::string FrameTimes::figures(const Tally& tally) {
    std::size_t count = 0, below = 0;
    double sum_ms = 0, p99_ms = 0;
    for (const auto& [tenths, times] : tally) count += times, sum_ms += times * (tenths / 10.0);
    if (count == 0) return R"("frames": 0, "frame_ms": null, "frame_ms_p99": null)";
    for (const auto& [tenths, times] : tally) {
        if (100 * below < 99 * count) p99_ms = tenths / 10.0;
        below += times;
    }
    return fmt::format(R"("frames": {}, "frame_ms": {:.1f}, "frame_ms_p99": {:.1f})", count, sum_ms / count,
                       p99_ms);
}

std::string FrameTimes::json(std::string_view driver) const {
    return fmt::format("{{\n  {},\n  \"flying\": {{{}}},\n  \"dragging\": {{{}}},\n  \"driver\": {}\n}}\n",
                       figures(all_), figures(flying_), figures(dragging_), json_string(driver));
}

} // namespace overfly
