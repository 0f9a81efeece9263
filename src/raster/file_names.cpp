#include "raster/file_names.h"

#include "base/text.h"

#include <algorithm>

namespace overfly {
namespace {

bool ends_in_one_of(std::string_view name, std::string_view endings) {
    const std::string lower = lower_case(name);
    return std::ranges::any_of(split(endings, ' '),
                               [&](std::string_view ending) { return lower.ends_with(ending); });
}

} // namespace

bool is_sidecar_name(std::string_view name) {
    return ends_in_one_of(
        name,
        ".aux.xml .aux .ovr .msk .rrd .hdr .prj .stx .clr .sch .sgrd .mgrd .rdc .wld .tfw .tifw "
        ".tiffw .pgw .pngw .jgw .jpw .jpgw .jpegw .j2w .blw .bilw .bpw .gfw .tab .imd .rpb .num");
}

bool is_raster_name(std::string_view name) {
    return ends_in_one_of(name,
                          ".tif .tiff .hgt .dem .dt0 .dt1 .dt2 .asc .bil .flt .img .jp2 .vrt .xyz .png .jpg "
                          ".jpeg .pgm .webp hdr.adf");
}

bool is_document_name(std::string_view name) {
    return ends_in_one_of(name, ".csv .pdf .xml .kml .kmz .json .geojson .html .md .overfly .adf") &&
           !is_raster_name(name);
}

bool is_quality_layer_name(std::string_view name) {
    // Those of ASTER, of ALOS and of Copernicus.
    return ends_in_one_of(name.substr(0, name.rfind('.')),
                          "_num _msk _stk _edm _flm _hem _wbm _ql _hillshade");
}

} // namespace overfly
