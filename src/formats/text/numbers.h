// Numbers and angles as people type them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace overfly {

/// A number with a decimal point or a decimal comma, and no separators of thousands.
std::optional<double> parse_decimal(std::string_view text);

/// The same, or an InputError that calls it `what`.
double decimal(std::string_view text, std::string_view what);

enum class Axis { latitude, longitude };

/// Decimal degrees, or degrees, minutes and seconds, with a sign or a hemisphere. Throws InputError.
double angle_deg(std::string_view text, Axis axis);

/// Reads the numbers of one table, in which 1,250 may be one and a quarter or more than a thousand.
/// The table's other numbers decide.
class NumberStyle {
public:
    /// Semicolons between cells come with decimal commas.
    explicit NumberStyle(bool expects_commas) : expects_commas_(expects_commas) {}

    /// Show it every number first. An angle has no thousands, so its mark is a decimal one.
    void observe(std::string_view text, bool is_angle);
    /// Throws InputError, calling it `what`, if it is no number or could be two.
    double read(std::string_view text, std::string_view what) const;

private:
    bool expects_commas_;
    bool has_points_ = false;
    bool has_commas_ = false;
};

/// With at most this many decimals, and no zeros at the end.
std::string short_number(double value, int decimals);

} // namespace overfly
