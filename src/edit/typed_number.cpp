#include "edit/typed_number.h"

#include "geo/units.h"

#include <algorithm>

namespace overfly {
namespace {

struct Unit {
    std::string_view symbol;
    bool is_speed;
    double size;
};

constexpr std::array<Unit, 8> units{{{"m", false, 1},
                                     {"ft", false, metres_per_foot},
                                     {"km", false, 1000},
                                     {"nm", false, 1852},
                                     {"m/s", true, 1},
                                     {"km/h", true, 1 / 3.6},
                                     {"kt", true, 1852 / 3600.0},
                                     {"mph", true, 5280 * metres_per_foot / 3600}}};

} // namespace

std::string number_text(double value, int decimals, std::string_view symbol) {
    std::string text;
    append_fixed(text, value, decimals);
    if (decimals > 0) text.erase(text.find_last_not_of('0') + 1);
    if (text.ends_with('.')) text.pop_back();
    return fmt::format("{}{}{}", text, symbol.empty() || symbol == "°" || symbol == "×" ? "" : " ", symbol);
}

std::optional<double> typed_number(std::string_view text, std::string_view symbol, double size) {
    const std::string plain = replace_all(lower_case(trim(text)), "−", "-");
    const std::size_t end = plain.find_last_of("0123456789.") + 1, comma = plain.find(',');
    if (comma != std::string::npos && end - comma == 4 && !plain.starts_with("0,")) return std::nullopt;
    const auto number = parse_number(replace_all(plain.substr(0, end), ",", "."));
    if (!number) return std::nullopt;
    const std::string own = lower_case(symbol), named(trim(std::string_view(plain).substr(end)));
    if (named.empty() || named == own) return *number * size;
    const auto from = std::ranges::find(units, named, &Unit::symbol),
               to = std::ranges::find(units, own, &Unit::symbol);
    if (from == units.end() || to == units.end() || from->is_speed != to->is_speed) return std::nullopt;
    return *number * from->size;
}

} // namespace overfly
