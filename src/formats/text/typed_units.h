// The units that people write after a number, in a table or in a field of the window.
#pragma once

#include "base/text.h"
#include "geo/units.h"

#include <algorithm>
#include <array>

namespace overfly {

struct TypedUnit {
    std::string_view spellings;
    std::string_view base;
    double in_base;
};

/// The unit that a word in lower case names, or null.
inline const TypedUnit* unit_spelt(std::string_view word) {
    static constexpr std::array<TypedUnit, 9> units{{{"m meter meters metre metres", "m", 1},
                                                     {"ft feet foot", "m", metres_per_foot},
                                                     {"km", "m", 1000},
                                                     {"nm", "m", 1852},
                                                     {"m/s mps ms", "m/s", 1},
                                                     {"km/h kmh kph", "m/s", 1 / 3.6},
                                                     {"kt kts kn knots", "m/s", 1852 / 3600.0},
                                                     {"mph", "m/s", 0.44704},
                                                     {"deg degrees degree dd dms °", "deg", 1}}};
    for (const TypedUnit& unit : units) {
        const auto spellings = split(unit.spellings, ' ');
        if (std::ranges::find(spellings, word) != spellings.end()) return &unit;
    }
    return nullptr;
}

} // namespace overfly
