// The order in which an autopilot meets a mission's items, once its jumps are followed.
#pragma once

#include "formats/missions/mission.h"

namespace overfly {

/// Whether the aircraft flies somewhere for this command.
bool is_manoeuvre(int command);

/// Indices of items. An endless loop is flown once, back to its first manoeuvre; a return home ends the
/// mission, as does a fixed wing's landing. It lists the items that are never reached. Throws InputError.
std::vector<std::size_t> item_order(const std::vector<MissionItem>& items, bool ends_on_landing,
                                    Notes& notes);

} // namespace overfly
