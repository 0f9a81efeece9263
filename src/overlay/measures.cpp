#include "overlay/measures.h"

#include <cmath>

namespace overfly {
namespace {

constexpr double metres_per_nautical_mile = 1852;

std::string with_unit(double amount, Measure measure, double whole_from) {
    const double value = amount / measure.size;
    std::string text;
    append_fixed(text, value, std::abs(value) < whole_from && value != std::round(value) ? 1 : 0);
    return text + ' ' + measure.symbol;
}

} // namespace

Measure short_measure(LengthUnit unit) { return {unit == LengthUnit::feet ? "ft" : "m", metres_per(unit)}; }

Measure long_measure(LengthUnit unit) {
    return unit == LengthUnit::feet ? Measure{"NM", metres_per_nautical_mile} : Measure{"km", 1000};
}

Measure speed_measure(LengthUnit unit) {
    return unit == LengthUnit::feet ? Measure{"kt", metres_per_nautical_mile / 3600} : Measure{"m/s", 1};
}

std::string format_length(double metres, LengthUnit unit) {
    return with_unit(metres, short_measure(unit), 10);
}

std::string format_distance(double metres, LengthUnit unit) {
    const Measure measure = long_measure(unit);
    return std::abs(metres) < measure.size ? format_length(metres, unit) : with_unit(metres, measure, 100);
}

std::string format_speed(double metres_per_second, LengthUnit unit) {
    return with_unit(metres_per_second, speed_measure(unit), 10);
}

std::string format_clock(double seconds) {
    const long long whole = std::llround(seconds);
    if (whole < 3600) return fmt::format("{}:{:02}", whole / 60, whole % 60);
    return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

std::string format_lon_lat(Vec2 place) {
    return fmt::format("{:.5f}° {}, {:.5f}° {}", std::abs(place.y), place.y < 0 ? 'S' : 'N',
                       std::abs(place.x), place.x < 0 ? 'W' : 'E');
}

} // namespace overfly
