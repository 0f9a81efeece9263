#include "geo/datum.h"

#include "geo/proj_handles.h"

#include <array>

namespace overfly {

bool has_unknown_datum(const Crs& crs, Vec2 lon_lat) {
    if (crs.name().starts_with("WGS 84")) return false;
    const ProjContext context = quiet_proj_context();
    const ProjObject own(proj_create(context.get(), crs.wkt().c_str())), wgs84 = proj_wgs84(context.get());
    // Each shift holds in one region only.
    const std::unique_ptr<PJ_AREA, decltype(&proj_area_destroy)> area(
        is_finite(lon_lat) ? proj_area_create() : nullptr, &proj_area_destroy);
    if (area) {
        constexpr double reach_deg = 1e-3;
        const Vec2 middle =
            glm::clamp(Vec2(wrap_180(lon_lat.x), lon_lat.y), Vec2(-179.99, -89.99), Vec2(179.99, 89.99));
        proj_area_set_bbox(area.get(), middle.x - reach_deg, middle.y - reach_deg, middle.x + reach_deg,
                           middle.y + reach_deg);
    }
    constexpr std::array<const char*, 2> options{"ALLOW_BALLPARK=NO", nullptr};
    return !ProjObject(
        proj_create_crs_to_crs_from_pj(context.get(), own.get(), wgs84.get(), area.get(), options.data()));
}

} // namespace overfly
