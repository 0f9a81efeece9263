// The units that people write after a number, in a table, an aircraft file or a field of the window.
#pragma once

#include "base/text.h"
#include "geo/units.h"

#include <algorithm>
#include <array>

namespace overfly {

struct TypedUnit {
    std::string_view spellings; ///< The first is the one that messages offer.
    std::string_view base;
    double in_base;

    std::string_view symbol() const { return spellings.substr(0, spellings.find(' ')); }
    bool is_spelt(std::string_view word) const { return std::ranges::count(split(spellings, ' '), word) > 0; }
};

/// Each base comes before the other units of its kind.
constexpr std::array<TypedUnit, 9> typed_units{{{"m meter meters metre metres", "m", 1},
                                                {"ft feet foot", "m", metres_per_foot},
                                                {"km", "m", 1000},
                                                {"nm", "m", 1852},
                                                {"m/s mps ms", "m/s", 1},
                                                {"km/h kmh kph", "m/s", 1 / 3.6},
                                                {"kt kts kn knot knots", "m/s", 1852 / 3600.0},
                                                {"mph", "m/s", 0.44704},
                                                {"deg degrees degree dd dms ° º", "deg", 1}}};

/// Not among those, so that a flight log's column of "climb (fpm)" is not taken for a waypoint's angle.
constexpr TypedUnit feet_per_minute{"ft/min fpm", "m/s", metres_per_foot / 60};

/// The unit that a word in lower case names, or null.
inline const TypedUnit* unit_spelt(std::string_view word) {
    for (const TypedUnit& unit : typed_units) {
        if (unit.is_spelt(word)) return &unit;
    }
    return nullptr;
}

} // namespace overfly
