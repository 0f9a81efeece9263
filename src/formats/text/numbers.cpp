#include "formats/text/numbers.h"

#include "base/error.h"
#include "base/text.h"
#include "formats/text/decode.h"

#include <algorithm>

namespace overfly {
namespace {

constexpr auto npos = std::string_view::npos;

bool are_digits(std::string_view text) {
    return !text.empty() && text.find_first_not_of("0123456789") == npos;
}

std::string with_plain_minus(std::string_view text) {
    return replace_all(replace_all(std::string(trim_all(text)), "\u2212", "-"), "\u2013", "-");
}

/// Without `mark`, if it stands between groups of three digits as a separator of thousands does.
std::optional<std::string> ungrouped(std::string_view text, char mark) {
    const std::size_t sign = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
    const std::string_view whole =
        text.substr(0, text.find_first_not_of(std::string("0123456789") + mark, sign));
    const auto groups = split(whole.substr(sign), mark);
    if (groups.size() < 2 || !are_digits(groups[0]) || groups[0].size() > 3 || groups[0][0] == '0') return {};
    if (!std::all_of(groups.begin() + 1, groups.end(), [](auto group) { return group.size() == 3; }))
        return {};
    return replace_all(std::string(whole), std::string(1, mark), "") + std::string(text.substr(whole.size()));
}

/// Such as 1,250 and 1.250.
bool is_ambiguous(std::string_view text) {
    const auto mark = text.find_first_of(".,");
    return mark != npos && mark + 4 == text.size() && ungrouped(text, text[mark]);
}

std::optional<double> parse_grouped(std::string text) {
    for (const char* blank : {"\u00a0", "\u202f", "\u2009"}) text = replace_all(std::move(text), blank, " ");
    text = replace_all(std::move(text), "\u2019", "'");
    for (const char mark : {' ', '\'', ',', '.'}) {
        if (const auto plain = ungrouped(text, mark)) return parse_decimal(*plain);
    }
    return std::nullopt;
}

/// Takes N, S, E or W off either end, and gives it; or else gives 0.
char take_hemisphere(std::string_view& text) {
    constexpr std::string_view letters = "nsew";
    if (text.empty()) return 0;
    const bool is_first = letters.find(text.front()) != npos;
    const char letter = is_first ? text.front() : text.back();
    if (letters.find(letter) == npos) return 0;
    text = trim(text.substr(is_first ? 1 : 0, text.size() - 1));
    return letter;
}

/// Degrees, then perhaps minutes, then perhaps seconds. Only the last may have a fraction.
std::optional<double> sexagesimal(std::string text) {
    const bool has_seconds = text.find('"') != npos || text.find("\u2033") != npos;
    for (const char* mark : {"°", "º", "˚", "'", "\"", "′", "″", "’", "”", "´", ":", "*", "\u00a0"})
        text = replace_all(std::move(text), mark, " ");
    double degrees = 0, parts_per_degree = 1;
    bool is_whole = true;
    for (const std::string_view part : split(text, ' ')) {
        if (part.empty()) continue;
        const auto value =
            part.find_first_not_of("0123456789.,") == npos ? parse_decimal(part) : std::nullopt;
        if (!value || !is_whole || parts_per_degree > 3600 || (parts_per_degree > 1 && *value > 60))
            return {};
        degrees += *value / parts_per_degree;
        parts_per_degree *= 60;
        is_whole = are_digits(part);
    }
    if (parts_per_degree == 1 || (has_seconds && parts_per_degree <= 3600)) return std::nullopt;
    return degrees;
}

} // namespace

std::optional<double> parse_decimal(std::string_view text) {
    if (const auto plain = parse_number(text)) return plain;
    return parse_number(replace_all(with_plain_minus(text), ",", "."));
}

double decimal(std::string_view text, std::string_view what) {
    if (const auto number = parse_decimal(text)) return *number;
    if (trim_all(text).empty()) throw InputError("{} is missing", what);
    throw InputError("{} is {}, which is not a number", what, quote(text));
}

double angle_deg(std::string_view text, Axis axis) {
    if (const auto number = parse_decimal(text)) return *number;
    const std::string_view what = axis == Axis::latitude ? "latitude" : "longitude";
    const std::string lowered = lower_case(with_plain_minus(text));
    if (lowered.empty()) throw InputError("the {} is missing", what);
    std::string_view rest = lowered;
    const char hemisphere = take_hemisphere(rest);
    const bool has_minus = !hemisphere && rest.starts_with('-');
    if (has_minus || rest.starts_with('+')) rest.remove_prefix(1);
    const auto degrees = sexagesimal(std::string(rest));
    if (!degrees)
        throw InputError("the {} {} is not an angle; write it as 47.5 or 47°30'00\"N", what, quote(text));
    if (hemisphere && (hemisphere == 'n' || hemisphere == 's') != (axis == Axis::latitude))
        throw InputError("{} is not a {}; latitude and longitude look swapped", quote(text), what);
    return has_minus || hemisphere == 's' || hemisphere == 'w' ? -*degrees : *degrees;
}

void NumberStyle::observe(std::string_view text, bool is_angle) {
    const auto last = text.find_last_of(".,");
    if (last == npos || text.find(text[last]) != last) return;
    if (is_angle || !is_ambiguous(with_plain_minus(text)))
        (text[last] == '.' ? has_points_ : has_commas_) = true;
}

double NumberStyle::read(std::string_view text, std::string_view what) const {
    const std::string plain = with_plain_minus(text);
    if (is_ambiguous(plain)) {
        const bool commas_are_decimal = has_commas_ || (expects_commas_ && !has_points_);
        const bool is_decimal =
            plain.find(',') == npos ? !commas_are_decimal : commas_are_decimal && !has_points_;
        if (!is_decimal) {
            throw InputError(
                "{} is {}, which could have decimals or a separator of thousands; write it with "
                "no such separator, and use one decimal mark throughout",
                what, quote(text));
        }
    }
    if (const auto number = parse_decimal(plain)) return *number;
    if (const auto number = parse_grouped(plain)) return *number;
    return decimal(text, what);
}

std::string short_number(double value, int decimals) {
    std::string text;
    append_fixed(text, value, decimals);
    if (decimals > 0) text.erase(text.find_last_not_of('0') + 1);
    if (text.ends_with('.')) text.pop_back();
    return text;
}

} // namespace overfly
