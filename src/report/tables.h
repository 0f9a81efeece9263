// The briefing's tables, as HTML.
#pragma once

#include "report/briefing.h"

namespace overfly {

std::string leg_table(const Briefing& briefing);
/// What the flight was held to, and what was not checked.
std::string limit_table(const Briefing& briefing);
std::string data_table(const Briefing& briefing);

/// "46.81321° N, 9.84796° E", or the terrain's own metres.
std::string position_text(const Ground& ground, Vec2 mission);

/// One row of a table of names and values. The value is text.
std::string fact_row(std::string_view name, std::string_view value);

} // namespace overfly
