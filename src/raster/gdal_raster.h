#pragma once

#include "raster/raster.h"

namespace overfly {

/// Whether one of GDAL's raster drivers takes the file for its own.
bool is_gdal_raster(const fs::path& path);

/// Opens it read-only, and writes nothing beside it. Throws InputError if GDAL cannot.
std::shared_ptr<const Raster> open_gdal_raster(const fs::path& path, const Access& access);

} // namespace overfly
