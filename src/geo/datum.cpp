#include "geo/datum.h"

#include "geo/proj_handles.h"

#include <array>

namespace overfly {

bool has_unknown_datum(const Crs& crs) {
    if (crs.name().starts_with("WGS 84")) return false;
    const ProjContext context = quiet_proj_context();
    const ProjObject own(proj_create(context.get(), crs.wkt().c_str())),
        wgs84(proj_create(context.get(), "EPSG:4326"));
    constexpr std::array<const char*, 2> options{"ALLOW_BALLPARK=NO", nullptr};
    return !ProjObject(
        proj_create_crs_to_crs_from_pj(context.get(), own.get(), wgs84.get(), nullptr, options.data()));
}

} // namespace overfly
