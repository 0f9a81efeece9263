// What a file's name says of it, where its contents cannot be asked.
#pragma once

#include <string_view>

namespace overfly {

/// A header, a world file, overviews or the like, which belongs to another file.
bool is_sidecar_name(std::string_view name);

/// Named as a raster is, so that failing to read it is damage.
bool is_raster_name(std::string_view name);

/// A document or a route that GDAL might take for a raster.
bool is_document_name(std::string_view name);

/// A mask or a quality layer that is delivered beside a DEM, and holds no heights.
bool is_quality_layer_name(std::string_view name);

} // namespace overfly
