#include "view/air/air.h"

#include "base/vectorised.h"

namespace overfly {
namespace {

float haze_density(float above_floor_m) { return std::exp(-larger(above_floor_m, 0) / haze_scale_height_m); }

} // namespace

Air air_around(const Camera& camera, const Stage& stage, const Daylight& daylight, double visibility_m,
               float floor_height_m) {
    const Vec3 eye = stage.to_mission(camera.eye);
    const Axes axes = stage.frame.axes_at(Vec2(eye));
    const auto local = [&](Vec3 world) {
        return glm::vec3(glm::dot(world, axes.east), glm::dot(world, axes.north), glm::dot(world, axes.up));
    };
    const glm::mat3 view_to_local(local(camera.right), local(camera.up), local(camera.forward));
    const double dip_cosine =
        stage.frame.is_flat()
            ? 1
            : earth_mean_radius_m / (earth_mean_radius_m + std::max(eye.z * stage.exaggeration, 0.0));
    return {.daylight = daylight,
            .view_to_local = view_to_local,
            .to_sun = glm::vec3(daylight.to_sun) * view_to_local,
            .eye_height_m = static_cast<float>(eye.z),
            .floor_height_m = floor_height_m,
            .visibility_m = static_cast<float>(visibility_m),
            .horizon_dip = static_cast<float>(std::sqrt(1 - dip_cosine * dip_cosine)),
            .exaggeration = static_cast<float>(stage.exaggeration),
            .density_at_eye = haze_density(eye.z - floor_height_m)};
}

glm::vec3 deep_air_colour(const Daylight& daylight, float cosine_from_sun) {
    const float toward = 0.5F + 0.5F * cosine_from_sun, fourth = toward * toward * toward * toward;
    return glm::mix(daylight.horizon, daylight.glow, fourth * (0.35F + 0.65F * fourth));
}

glm::vec4 haze_before(const Air& air, glm::vec3 view, float drawn_height_m) {
    const float height_m = drawn_height_m / air.exaggeration, distance_m = larger(glm::length(view), 1e-6F);
    const float climb = std::abs(air.eye_height_m - height_m) / haze_scale_height_m + 0.01F;
    const float density = haze_density(smaller(height_m, air.eye_height_m) - air.floor_height_m) *
                          (1 - std::exp(-climb)) / climb;
    // At the visibility, a twentieth of the contrast is left.
    const float through = std::exp(-3 * distance_m * density / air.visibility_m), veil = 1 - through;
    // Thin haze is blue; fog, which is thick within a few kilometres, is not.
    const float whiteness = smaller(veil + 4000 / air.visibility_m, 1);
    const glm::vec3 deep = deep_air_colour(air.daylight, glm::dot(view, air.to_sun) / distance_m);
    return {veil * glm::mix(air.daylight.haze, deep, whiteness), through};
}

} // namespace overfly
