// Turns a file as an editor or a spreadsheet saved it into UTF-8.
#pragma once

#include "base/notes.h"

#include <string_view>

namespace overfly {

/// UTF-8 with no byte-order mark and with \n ending each line. It takes UTF-8, UTF-16, UTF-32 and what an
/// XML declaration names; any other text is taken for Windows-1252, with a note. Throws InputError.
std::string decode_text(std::string_view bytes, Notes& notes);

/// Without blanks at either end, no-break spaces included.
std::string_view trim_all(std::string_view text);

/// A name from a file, on one line and of at most 200 bytes.
std::string tidy_name(std::string_view text);

/// The start of some text, in quotes, for a message.
std::string quote(std::string_view text);

} // namespace overfly
