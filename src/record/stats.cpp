#include "record/stats.h"

#include "base/files.h"
#include "base/json_text.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <ctime>

namespace overfly {
namespace {

/// Gaps between frames are counted in bins 1% wide, from a microsecond to some hours.
constexpr double shortest_gap_s = 1e-6, bin_ratio = 1.01;
constexpr std::size_t bin_count = 2400;

double now_s() {
    timespec time{};
    ::clock_gettime(CLOCK_BOOTTIME, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

/// From the kernel, so that loading the libraries counts. It is rounded down to a hundredth of a second.
double process_start_s() {
    const std::string status = read_file("/proc/self/stat", mebibyte);
    constexpr std::size_t start_field = 20; // after the program's name
    const auto fields = split(std::string_view(status).substr(status.rfind(')')), ' ');
    return parse_number(fields.at(start_field)).value_or(0) / ::sysconf(_SC_CLK_TCK);
}

/// getrusage() would count the peak of the program that started this one too.
double peak_mb() {
    const std::string status = read_file("/proc/self/status", mebibyte), key = "VmHWM:";
    const std::size_t at = status.find(key);
    return at == std::string::npos ? NAN : std::strtod(&status[at + key.size()], nullptr) / 1024;
}

} // namespace

FrameClock::FrameClock() : started_s_(now_s()), gaps_(bin_count) {}

void FrameClock::frame_finished(std::size_t triangles) {
    const std::scoped_lock lock(mutex_);
    const double time_s = now_s();
    if (frames_++ == 0) {
        first_s_ = time_s;
    } else {
        const double bin = std::log(std::max((time_s - last_s_) / shortest_gap_s, 1.0)) / std::log(bin_ratio);
        ++gaps_[std::min(static_cast<std::size_t>(bin), bin_count - 1)];
    }
    last_s_ = time_s;
    triangles_ += triangles;
}

std::size_t FrameClock::finished() const {
    const std::scoped_lock lock(mutex_);
    return frames_;
}

double FrameClock::percentile_s(double share) const {
    std::size_t bin = 0;
    for (std::size_t seen = gaps_[0]; seen < share * (frames_ - 1); seen += gaps_[bin]) ++bin;
    return shortest_gap_s * std::pow(bin_ratio, bin + 1);
}

std::string FrameClock::json(std::string_view driver) const {
    const std::scoped_lock lock(mutex_);
    const double first_s = frames_ > 0 ? first_s_ : NAN, alone_s = first_s - started_s_;
    const double mean_s = frames_ > 1 ? (last_s_ - first_s_) / (frames_ - 1) : alone_s;
    return fmt::format(R"({{
  "frames": {},
  "first_frame_s": {},
  "frame_ms": {},
  "frame_ms_p99": {},
  "triangles": {},
  "peak_mb": {},
  "driver": {}
}}
)",
                       frames_, json_number(first_s - process_start_s(), 3), json_number(1000 * mean_s, 3),
                       json_number(1000 * (frames_ > 1 ? percentile_s(0.99) : alone_s), 3),
                       json_number(frames_ > 0 ? triangles_ / frames_ : NAN, 0), json_number(peak_mb(), 1),
                       json_string(driver));
}

} // namespace overfly
