#include "geo/crs.h"

#include "base/text.h"
#include "geo/proj_handles.h"

#include <proj_experimental.h>

#include <mutex>

namespace overfly {
namespace {

std::string proj_name(const PJ* object) {
    const char* const name = proj_get_name(object);
    return name ? name : "unnamed";
}

std::string letters_and_digits(std::string_view text) {
    std::string kept = lower_case(text);
    std::erase_if(kept, [](unsigned char c) { return !std::isalnum(c); });
    return kept;
}

} // namespace

struct Crs::State {
    std::mutex mutex;
    ProjContext context = quiet_proj_context();
    ProjObject horizontal;
    ProjObject to_wgs84;
    std::string name, wkt, vertical_name;
    bool guessed = false;
    bool geographic = false;
    bool ellipsoid_heights = false;
    double unit = 1;
    std::optional<double> vertical_unit_m;

    /// A bound system is another with a datum shift attached.
    ProjObject unbound(const PJ* crs) const {
        const bool bound = proj_get_type(crs) == PJ_TYPE_BOUND_CRS;
        return ProjObject(bound ? proj_get_source_crs(context.get(), crs) : proj_clone(context.get(), crs));
    }

    /// In metres or radians, negative for an axis that points down. Nothing if there is no such axis.
    std::optional<double> axis_unit(const PJ* crs, int axis) const {
        const ProjObject system(proj_crs_get_coordinate_system(context.get(), crs));
        if (!system || axis >= proj_cs_get_axis_count(context.get(), system.get())) return std::nullopt;
        const char* direction = "";
        double factor = 1;
        proj_cs_get_axis_info(context.get(), system.get(), axis, nullptr, nullptr, &direction, &factor,
                              nullptr, nullptr, nullptr);
        return std::string_view(direction) == "down" ? -factor : factor;
    }

    /// Finding the transformation takes tens of milliseconds, so it waits until it is needed.
    bool connect() {
        if (!tried_to_connect) {
            const ProjObject wgs84 = proj_wgs84(context.get());
            tried_to_connect = true;
            const ProjObject found(proj_create_crs_to_crs_from_pj(context.get(), horizontal.get(),
                                                                  wgs84.get(), nullptr, nullptr));
            if (found) to_wgs84.reset(proj_normalize_for_visualization(context.get(), found.get()));
        }
        return to_wgs84 != nullptr;
    }
    bool tried_to_connect = false;

    Vec2 transform(PJ_DIRECTION direction, Vec2 point) {
        if (!is_finite(point) || !connect()) return Vec2(not_a_number);
        const PJ_COORD result =
            proj_trans(to_wgs84.get(), direction, proj_coord(point.x, point.y, 0, HUGE_VAL));
        return std::isfinite(result.xy.x) ? Vec2(result.xy.x, result.xy.y) : Vec2(not_a_number);
    }
};

Crs::Crs(const std::string& definition) : state_(std::make_shared<State>()) {
    State& s = *state_;
    PJ_CONTEXT* const context = s.context.get();
    const bool bare_proj_string =
        definition.starts_with('+') && definition.find("type=crs") == std::string::npos;
    s.horizontal.reset(
        proj_create(context, (bare_proj_string ? definition + " +type=crs" : definition).c_str()));
    if (!s.horizontal || !proj_is_crs(s.horizontal.get())) {
        proj_wgs84(context); // the fault may be the machine's
        throw InputError("\"{:.80}\" is not a coordinate system that PROJ knows; write it like EPSG:32611",
                         definition);
    }
    const bool is_name = definition.find_first_of(":=\"") == std::string::npos;
    s.guessed =
        is_name && letters_and_digits(definition) != letters_and_digits(proj_name(s.horizontal.get()));

    if (const ProjObject whole = s.unbound(s.horizontal.get());
        proj_get_type(whole.get()) == PJ_TYPE_COMPOUND_CRS) {
        const ProjObject vertical =
            s.unbound(ProjObject(proj_crs_get_sub_crs(context, whole.get(), 1)).get());
        if (proj_get_type(vertical.get()) == PJ_TYPE_VERTICAL_CRS) { // it may also be time or pressure
            s.vertical_unit_m = s.axis_unit(vertical.get(), 0);
            s.vertical_name = proj_name(vertical.get());
        }
        s.horizontal.reset(proj_crs_get_sub_crs(context, whole.get(), 0));
    } else if (const auto third_axis = s.axis_unit(whole.get(), 2)) {
        s.vertical_unit_m = third_axis;
        s.vertical_name = "ellipsoid heights";
        s.ellipsoid_heights = true;
        if (PJ* const flat = proj_crs_demote_to_2D(context, nullptr, s.horizontal.get()))
            s.horizontal.reset(flat);
    }

    const ProjObject plain = s.unbound(s.horizontal.get());
    const PJ_TYPE type = proj_get_type(plain.get());
    if (type == PJ_TYPE_VERTICAL_CRS || type == PJ_TYPE_GEOCENTRIC_CRS) {
        throw InputError("\"{:.80}\" is not a map's coordinate system: it has no east and north", definition);
    }
    s.geographic = type == PJ_TYPE_GEOGRAPHIC_2D_CRS || type == PJ_TYPE_GEOGRAPHIC_3D_CRS;
    s.unit = s.axis_unit(plain.get(), 0).value_or(1) * (s.geographic ? 180 / pi : 1);
    s.name = proj_name(plain.get());
    if (const char* const authority = proj_get_id_auth_name(plain.get(), 0)) {
        s.name += fmt::format(" ({}:{})", authority, proj_get_id_code(plain.get(), 0));
    }
    const char* const wkt = proj_as_wkt(context, s.horizontal.get(), PJ_WKT2_2019, nullptr);
    s.wkt = wkt ? wkt : definition;
}

const std::string& Crs::name() const { return state_->name; }
const std::string& Crs::wkt() const { return state_->wkt; }
bool Crs::is_a_guess() const { return state_->guessed; }
bool Crs::is_geographic() const { return state_->geographic; }
double Crs::unit() const { return state_->unit; }
std::optional<double> Crs::vertical_unit_m() const { return state_->vertical_unit_m; }
const std::string& Crs::vertical_name() const { return state_->vertical_name; }
bool Crs::has_ellipsoid_heights() const { return state_->ellipsoid_heights; }

bool Crs::is_on_earth() const {
    const std::scoped_lock lock(state_->mutex);
    return state_->connect();
}

bool Crs::same_as(const Crs& other) const {
    if (wkt() == other.wkt()) return true;
    const std::scoped_lock lock(state_->mutex, other.state_->mutex);
    return proj_is_equivalent_to_with_ctx(state_->context.get(), state_->horizontal.get(),
                                          other.state_->horizontal.get(),
                                          PJ_COMP_EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS) != 0;
}

Vec2 Crs::to_lon_lat(Vec2 point) const {
    const std::scoped_lock lock(state_->mutex);
    // A datum shift without heights misses its own inverse by millimetres. One correction closes the loop.
    const Vec2 first = state_->transform(PJ_FWD, point);
    const Vec2 miss = point - state_->transform(PJ_INV, first);
    const bool correctable = glm::length(miss) < (state_->geographic ? 1e-6 : 0.1);
    return correctable && miss != Vec2(0) ? state_->transform(PJ_FWD, point + miss) : first;
}

Vec2 Crs::from_lon_lat(Vec2 lon_lat) const {
    const std::scoped_lock lock(state_->mutex);
    return state_->transform(PJ_INV, lon_lat);
}

} // namespace overfly
