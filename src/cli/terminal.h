// Results go to standard output; notes, errors and progress go to standard error.
#pragma once

#include "base/notes.h"
#include "base/progress.h"

namespace overfly {

/// Throws MachineError if it cannot be written.
void print_result(std::string_view text);

/// One line on standard error, with control characters made harmless.
void print_message(std::string_view label, std::string_view text);
void print_note(const Note& note);

/// A bar with the time left on a terminal, and elsewhere a line every few seconds. Quick tasks show nothing.
Progress terminal_progress();

} // namespace overfly
