#include "raster/open_raster.h"

#include "base/error.h"
#include "base/text.h"
#include "raster/gdal_raster.h"
#include "raster/picture.h"

#include <algorithm>

namespace overfly {
namespace {

std::shared_ptr<const Raster> open_file(const fs::path& path, const Access& access) {
    if (!is_stb_picture(path)) return open_gdal_raster(path, access);
    // GDAL knows where world files and their like are kept.
    if (auto placed = open_gdal_raster(path, access); placed->info().georeference) return placed;
    return open_picture(path);
}

std::vector<std::shared_ptr<const Raster>> open_folder(const fs::path& folder, const Access& access) {
    std::vector<fs::path> files;
    for (const auto& entry : fs::recursive_directory_iterator(folder)) {
        const std::string extension = lower_case(entry.path().extension().string());
        if (entry.is_regular_file() && extension != ".ovr" && extension != ".msk" &&
            is_gdal_raster(entry.path())) {
            files.push_back(entry.path());
        }
    }
    if (files.empty()) throw InputError("{}: the folder holds no raster that GDAL reads", folder.string());
    std::ranges::sort(files);
    std::vector<std::shared_ptr<const Raster>> rasters;
    for (const fs::path& file : files) {
        rasters.push_back(open_file(file, access));
        rasters.back()->rest();
    }
    return rasters;
}

} // namespace

bool is_address(std::string_view source) {
    const std::string start = lower_case(source.substr(0, 8));
    return start.starts_with("http://") || start.starts_with("https://");
}

std::vector<std::shared_ptr<const Raster>> open_rasters(const std::string& source, const Access& access) {
    std::error_code error;
    if (!fs::exists(source, error)) throw InputError("{}: there is no such file or folder", source);
    if (fs::is_directory(source, error)) return open_folder(source, access);
    return {open_file(source, access)};
}

} // namespace overfly
