#pragma once

#include "view/air/air.h"

namespace overfly {

/// Gives a list whose lens is set its sky, its sun and its backdrop.
void add_sky(const Air& air, DrawList& list);

} // namespace overfly
