#pragma once

#include "raster/raster.h"

namespace overfly {

/// Whether the file begins as a PNG, a JPEG or a binary PGM or PPM does.
bool is_stb_picture(const fs::path& path);

/// Decodes such a picture whole, through stb_image, keeping 16 bits where it has them.
std::shared_ptr<const Raster> decode_picture(std::string_view bytes, const std::string& name);
std::shared_ptr<const Raster> open_picture(const fs::path& path);

} // namespace overfly
