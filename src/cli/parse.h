#pragma once

#include "cli/option.h"

#include <span>

namespace overfly {

/// Applies the arguments to the command's options. Returns false if it printed help instead, which ends
/// with `help_footer`. Throws InputError for bad usage.
bool apply_arguments(const Command& command, std::span<const std::string> arguments,
                     const std::string& help_footer);

} // namespace overfly
