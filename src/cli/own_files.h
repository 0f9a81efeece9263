#pragma once

#include "cli/input.h"

namespace overfly {

/// Throws InputError if `output` is the command's own route, terrain or imagery, or its project, unless a
/// project is what it writes.
void refuse_to_overwrite(const Input& input, const Scene& scene, const fs::path& output,
                         bool writes_project = false);

} // namespace overfly
