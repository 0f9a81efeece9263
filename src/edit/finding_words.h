#pragma once

#include "check/finding.h"
#include "geo/units.h"

namespace overfly {

/// finding_detail(), with its lengths in the user's unit.
std::string finding_detail_in(Finding finding, LengthUnit unit);

} // namespace overfly
