// Kim's handles set how tight a turn is, so the aircraft sets the shortest that can be used.
#pragma once

#include "base/progress.h"
#include "flight/flight.h"

namespace overfly {

/// For a flight on Kim's curve: the shortest handle at a waypoint with which the aircraft can fly the legs on
/// both sides, all else staying. Nothing if there is none, or if the aircraft has no turn limit.
std::optional<double> shortest_handle_m(const Limits& limits, const Flight& flight, std::size_t waypoint);

/// Changes the handles about each turn that is too tight, as little as will do, or else as far as helps.
/// Returns whether any changed.
bool widen_turns(Project& project, const Flight& flight, const Progress& progress);

/// The length of a waypoint's handle, whether it is set or the default.
double handle_of(const Flight& flight, std::size_t waypoint);

} // namespace overfly
