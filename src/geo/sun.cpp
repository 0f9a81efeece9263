#include "geo/sun.h"

#include "base/error.h"
#include "base/text.h"

#include <chrono>
#include <cstdio>
#include <string>

namespace overfly {

double parse_time(std::string_view text) {
    const auto refuse = [&] {
        return InputError(
            "\"{}\" is not a time with its offset from UTC; write it like 2026-06-21T05:30+02:00 "
            "or 2026-06-21T03:30Z",
            text);
    };
    const std::string whole(trim(text));
    unsigned year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0;
    int used = 0;
    if (std::sscanf(whole.c_str(), "%4u-%2u-%2u%*1[Tt ]%2u:%2u%n", &year, &month, &day, &hour, &minute,
                    &used) != 5) {
        throw refuse();
    }
    const char* rest = whole.c_str() + used;
    if (std::sscanf(rest, ":%2u%n", &second, &used) == 1) rest += used;

    double offset_minutes = 0;
    if (lower_case(rest) != "z") {
        unsigned hours = 0, minutes = 0;
        const bool is_signed = *rest == '+' || *rest == '-';
        if (!is_signed || std::sscanf(rest + 1, "%2u%n:%2u%n", &hours, &used, &minutes, &used) < 1)
            throw refuse();
        if (rest[1 + used] != '\0' || hours > 14 || minutes > 59) throw refuse();
        offset_minutes = (*rest == '-' ? -1.0 : 1.0) * (60 * hours + minutes);
    }
    const std::chrono::year_month_day date{std::chrono::year(static_cast<int>(year)),
                                           std::chrono::month(month), std::chrono::day(day)};
    if (!date.ok() || hour > 23 || minute > 59 || second > 60) throw refuse();
    const double days = std::chrono::sys_days(date).time_since_epoch().count();
    return ((days * 24 + hour) * 60 + minute - offset_minutes) * 60 + second;
}

SunAngles sun_at(Vec2 lon_lat, double unix_time_s) {
    const double days = unix_time_s / 86400 - 10957.5; // since noon on 1 January 2000
    const double anomaly = to_radians(357.528 + 0.9856003 * days);
    const double longitude =
        to_radians(280.460 + 0.9856474 * days + 1.915 * std::sin(anomaly) + 0.020 * std::sin(2 * anomaly));
    const double obliquity = to_radians(23.439 - 4e-7 * days);
    const double right_ascension = std::atan2(std::cos(obliquity) * std::sin(longitude), std::cos(longitude));
    const double declination = std::asin(std::sin(obliquity) * std::sin(longitude));
    const double hour_angle = to_radians(280.46061837 + 360.98564736629 * days + lon_lat.x) - right_ascension;

    const double latitude = to_radians(lon_lat.y),
                 toward_meridian = std::cos(declination) * std::cos(hour_angle);
    const double east = -std::cos(declination) * std::sin(hour_angle);
    const double north = std::cos(latitude) * std::sin(declination) - std::sin(latitude) * toward_meridian;
    const double up = std::sin(latitude) * std::sin(declination) + std::cos(latitude) * toward_meridian;
    return {wrap_360(to_degrees(std::atan2(east, north))),
            to_degrees(std::atan2(up, std::hypot(east, north)))};
}

} // namespace overfly
