#pragma once

#include "geo/crs.h"

namespace overfly {

/// Whether PROJ knows no shift from its datum to WGS 84, and so applies none. It can take tens of
/// milliseconds.
bool has_unknown_datum(const Crs& crs);

} // namespace overfly
