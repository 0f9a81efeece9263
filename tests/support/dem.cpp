#include "support/dem.h"

#include <gdal.h>
#include <ogr_srs_api.h>

#include <array>
#include <stdexcept>
#include <vector>

namespace overfly {

fs::path write_dem(const fs::path& path, const std::function<double(Vec2)>& height, const DemLayout& layout) {
    const auto [columns, rows] = std::pair(layout.size.x, layout.size.y);
    std::vector<float> values;
    for (int row = rows - 1; row >= 0; --row) {
        for (int column = 0; column < columns; ++column)
            values.push_back(height(layout.south_west + layout.cell * Vec2(column, row)));
    }
    GDALAllRegister();
    GDALDatasetH file =
        GDALCreate(GDALGetDriverByName("GTiff"), path.c_str(), columns, rows, 1, GDT_Float32, nullptr);
    std::array<double, 6> transform{layout.south_west.x - layout.cell / 2,
                                    layout.cell,
                                    0,
                                    layout.south_west.y + (rows - 0.5) * layout.cell,
                                    0,
                                    -layout.cell};
    GDALSetGeoTransform(file, transform.data());
    if (!layout.crs.empty()) {
        OGRSpatialReferenceH crs = OSRNewSpatialReference(nullptr);
        OSRSetFromUserInput(crs, layout.crs.c_str());
        GDALSetSpatialRef(file, crs);
        OSRRelease(crs);
    }
    GDALRasterBandH band = GDALGetRasterBand(file, 1);
    GDALSetRasterNoDataValue(band, not_a_number);
    const CPLErr result =
        GDALRasterIO(band, GF_Write, 0, 0, columns, rows, values.data(), columns, rows, GDT_Float32, 0, 0);
    GDALClose(file);
    if (result != CE_None) throw std::runtime_error("cannot write " + path.string());
    return path;
}

} // namespace overfly
