#include "raster/gdal_raster.h"

#include "base/error.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <gdal.h>
#include <ogr_srs_api.h>

#include <mutex>

namespace overfly {
namespace {

/// Past this many cells, a file's own overviews are drawn in the distance, to spare reading all of it.
constexpr double huge_cells = 2e9;

void start_gdal() {
    static std::once_flag once;
    std::call_once(once, [] {
        CPLSetErrorHandler(CPLQuietErrorHandler);
        CPLSetConfigOption("GTIFF_REPORT_COMPD_CS", "YES");
        CPLSetConfigOption("GDAL_ERROR_ON_LIBJPEG_WARNING", "TRUE");
        CPLSetConfigOption("CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO");
        GDALSetCacheMax64(8 * mebibyte); // decoded blocks are cached further up
        GDALAllRegister();
    });
}

using Dataset = std::unique_ptr<void, decltype(&GDALClose)>;

Dataset open_dataset(const std::string& path) {
    CPLErrorReset();
    Dataset dataset(GDALOpenEx(path.c_str(), GDAL_OF_RASTER | GDAL_OF_READONLY | GDAL_OF_VERBOSE_ERROR,
                               nullptr, nullptr, nullptr),
                    &GDALClose);
    if (!dataset)
        throw InputError("{}: it is not a raster that GDAL reads, or it is damaged ({})", path,
                         CPLGetLastErrorMsg());
    return dataset;
}

Band describe_band(GDALRasterBandH source) {
    Band band;
    int has_nodata = 0;
    const double nodata = GDALGetRasterNoDataValue(source, &has_nodata);
    if (has_nodata) band.nodata = nodata;
    band.scale = GDALGetRasterScale(source, nullptr);
    band.offset = GDALGetRasterOffset(source, nullptr);
    band.unit = GDALGetRasterUnitType(source);
    band.description = GDALGetDescription(source);
    const GDALColorInterp colour = GDALGetRasterColorInterpretation(source);
    if (colour >= GCI_RedBand && colour <= GCI_AlphaBand)
        band.meaning = Band::Meaning(colour - GCI_RedBand + 1);
    return band;
}

std::vector<Rgba> palette_of(GDALRasterBandH band) {
    std::vector<Rgba> palette;
    GDALColorTableH table = GDALGetRasterColorTable(band);
    for (int i = 0; table && i < GDALGetColorEntryCount(table); ++i) {
        const GDALColorEntry& entry = *GDALGetColorEntry(table, i);
        const auto byte = [](short value) { return static_cast<std::uint8_t>(value); };
        palette.push_back({byte(entry.c1), byte(entry.c2), byte(entry.c3), byte(entry.c4)});
    }
    return palette;
}

std::string crs_of(GDALDatasetH dataset) {
    OGRSpatialReferenceH crs = GDALGetSpatialRef(dataset);
    if (!crs) return {};
    char* text = nullptr;
    const std::array<const char*, 2> options{"FORMAT=WKT2_2019", nullptr};
    OSRExportToWktEx(crs, &text, options.data());
    const std::unique_ptr<char, decltype(&VSIFree)> owner(text, &VSIFree);
    return text ? text : "";
}

std::optional<Affine> georeference_of(GDALDatasetH dataset) {
    std::array<double, 6> t{};
    if (GDALGetGeoTransform(dataset, t.data()) != CE_None || t == std::array<double, 6>{0, 1, 0, 0, 0, 1})
        return {};
    const Affine of_corners{{t[0], t[3]}, {t[1], t[4]}, {t[2], t[5]}};
    return Affine{of_corners({0.5, 0.5}), of_corners.per_column, of_corners.per_row};
}

class GdalRaster : public Raster {
public:
    explicit GdalRaster(const fs::path& path)
        : path_(fs::absolute(path).string()), dataset_(open_dataset(path_)) {
        GDALDatasetH dataset = dataset_.get();
        info_.name = path.string();
        if (GDALGetRasterCount(dataset) == 0)
            throw InputError("{}: it holds no single raster; pick one with gdal_translate", info_.name);
        const std::string_view driver = GDALGetDriverShortName(GDALGetDatasetDriver(dataset));
        info_.format = GDALGetDriverLongName(GDALGetDatasetDriver(dataset));
        info_.is_picture = driver == "PNG" || driver == "JPEG" || driver == "PNM" || driver == "BMP" ||
                           driver == "GIF" || driver == "WEBP";
        info_.size = {GDALGetRasterXSize(dataset), GDALGetRasterYSize(dataset)};
        for (int band = 1; band <= GDALGetRasterCount(dataset); ++band)
            info_.bands.push_back(describe_band(GDALGetRasterBand(dataset, band)));
        GDALRasterBandH first = GDALGetRasterBand(dataset, 1);
        const GDALDataType type = GDALGetRasterDataType(first);
        info_.type = type == GDT_Byte     ? SampleType::byte
                     : type == GDT_UInt16 ? SampleType::uint16
                                          : SampleType::other;
        info_.palette = palette_of(first);
        info_.georeference = georeference_of(dataset);
        info_.crs = crs_of(dataset);
        has_mask_ = GDALGetMaskFlags(first) == GMF_PER_DATASET;
        if (GDALGetOverviewCount(first) > 0 && static_cast<double>(info_.size.x) * info_.size.y > huge_cells)
            info_.own_levels = 30;

        info_.stamp = path_ + file_stamp(path_);
        const CPLStringList files(GDALGetFileList(dataset));
        for (int i = 0; i < files.size(); ++i) info_.stamp += file_stamp(files[i]);

        // A file stored in rows is decoded once only if a band of blocks, across its width, stays cached.
        int block_width = 0, block_height = 0;
        GDALGetBlockSize(first, &block_width, &block_height);
        if (block_width == info_.size.x) {
            const GIntBig row_bytes =
                GIntBig{block_width} * GDALGetDataTypeSizeBytes(type) * GDALGetRasterCount(dataset);
            GDALSetCacheMax64(std::max(GDALGetCacheMax64(),
                                       std::min<GIntBig>((700 + block_height) * row_bytes, 400 * mebibyte)));
        }
    }

    void read(int level, const Window& window, int band, std::span<float> out) const override {
        const std::scoped_lock lock(mutex_);
        if (!dataset_) dataset_ = open_dataset(path_);
        GDALRasterBandH source = GDALGetRasterBand(dataset_.get(), band + 1);
        read_band(source, level, window, out.data(), GDT_Float32);
        if (!has_mask_) return;
        std::vector<std::uint8_t> mask(window.count());
        read_band(GDALGetMaskBand(source), level, window, mask.data(), GDT_Byte);
        for (std::size_t i = 0; i < mask.size(); ++i) {
            if (mask[i] == 0) out[i] = NAN;
        }
    }

    void rest() const override {
        const std::scoped_lock lock(mutex_);
        dataset_.reset();
    }

private:
    void read_band(GDALRasterBandH band, int level, const Window& window, void* out,
                   GDALDataType type) const {
        const auto span = [&](int first, int count, int size) {
            return static_cast<int>(
                std::min(std::int64_t{count} << level, size - (std::int64_t{first} << level)));
        };
        CPLErrorReset();
        const CPLErr result = GDALRasterIO(
            band, GF_Read, window.x << level, window.y << level, span(window.x, window.width, info_.size.x),
            span(window.y, window.height, info_.size.y), out, window.width, window.height, type, 0, 0);
        if (result != CE_None || CPLGetLastErrorType() >= CE_Failure) {
            throw InputError("{}: it is damaged or cut off near row {} ({}); fetch or save it again",
                             info_.name, window.y << level, CPLGetLastErrorMsg());
        }
    }

    std::string path_;
    bool has_mask_ = false;
    mutable std::mutex mutex_;
    mutable Dataset dataset_;
};

} // namespace

bool is_gdal_raster(const fs::path& path) {
    start_gdal();
    return GDALIdentifyDriverEx(path.c_str(), GDAL_OF_RASTER, nullptr, nullptr) != nullptr;
}

std::shared_ptr<const Raster> open_gdal_raster(const fs::path& path, const Access& /*access*/) {
    start_gdal();
    return std::make_shared<GdalRaster>(path);
}

} // namespace overfly
