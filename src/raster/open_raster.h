#pragma once

#include "raster/raster.h"

namespace overfly {

/// Whether a source is a network address and not a path.
bool is_address(std::string_view source);

/// The rasters that a source names: one for a file, and for a folder or a zip all that are in it, by name.
/// Throws InputError if there is none.
std::vector<std::shared_ptr<const Raster>> open_rasters(const std::string& source, const Access& access);

} // namespace overfly
