// Values for JSON that is laid out by hand.
#pragma once

#include "base/text.h"

#include <cmath>

namespace overfly {

/// null if it is not finite.
inline std::string json_number(double value, int decimals = 3) {
    if (!std::isfinite(value)) return "null";
    std::string text;
    append_fixed(text, value, decimals);
    return text;
}

inline std::string json_string(std::string_view text) {
    const std::string escaped = replace_all(replace_all(printable(text), "\\", "\\\\"), "\"", "\\\"");
    return '"' + replace_all(escaped, "\n", "\\n") + '"';
}

} // namespace overfly
