// The files that a command writes.
#pragma once

#include "cli/input.h"

namespace overfly {

/// Throws InputError if `output` is a file that the options or the project name: the route, terrain, imagery,
/// a field, the aircraft, or the project itself, unless a project is what is written.
void refuse_to_overwrite(const Input& input, const fs::path& output, bool writes_project = false);
/// The same, and for the files of a source that is a folder too.
void refuse_to_overwrite(const Input& input, const Scene& scene, const fs::path& output,
                         bool writes_project = false);

using PartWriter = std::function<void(std::string_view)>;

/// Writes what `make` hands over: to standard output for "-", and otherwise to a file, whole or not at all.
void write_output(const std::string& output, const std::function<void(const PartWriter&)>& make);

} // namespace overfly
