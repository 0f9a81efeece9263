#include "geo/geoid.h"

#include "base/error.h"

namespace overfly {

Geoid::Geoid() : context_(quiet_proj_context()) {
    // PROJ finds the grid under its newer name, us_nga_egm96_15.tif, too.
    shift_.reset(proj_create(context_.get(), "+proj=vgridshift +grids=egm96_15.gtx +multiplier=1"));
    if (!shift_ || !std::isfinite(height_above_ellipsoid_m({0, 0}))) {
        throw MachineError(
            "ellipsoid heights need the EGM96 geoid, which is not installed; install proj-data");
    }
}

double Geoid::height_above_ellipsoid_m(Vec2 lon_lat) const {
    return proj_trans(shift_.get(), PJ_FWD,
                      proj_coord(to_radians(wrap_180(lon_lat.x)), to_radians(lon_lat.y), 0, 0))
        .xyz.z;
}

} // namespace overfly
