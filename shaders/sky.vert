// The dome is laid out from the sun's azimuth and from the horizon, where its colour changes fastest.
layout(location = 0) in vec2 angles; // radians from each

uniform vec3 backdrop_colour; // of all that is below the dome's rim
uniform float rim;            // the sine of its angle below the horizon

out vec3 sky;

vec3 sky_colour(vec3 direction, float above) {
    vec3 deep = deep_air_colour(direction);
    float thickness = 3.0 * haze_scale_height * per_visibility * haze_density(eye_height);
    if (above < 0.0) {
        // Beyond the data there is only haze, a little darker below.
        float left = 1.0 - above / rim;
        return mix(backdrop_colour, deep, left * left);
    }
    float clear = (1.0 - exp(-3.4 * above)) * exp(-0.35 * thickness / (above + 0.02));
    vec3 blue = zenith_colour * mix(0.12, 1.0, exp(-max(eye_height, 0.0) / 22000.0));
    // Between the horizon and the zenith it passes through a paler, greener blue, not through grey.
    vec3 colour = mix(deep, blue, clear) + vec3(-0.10, 0.05, 0.12) * blue.b * clear * (1.0 - clear);
    float from_sun = distance(direction, to_sun);
    float is_up = smoothstep(-0.1, 0.02, to_sun.z);
    return mix(colour, glow_colour * 1.04, is_up * min(above * 12.0, 1.0) * 0.55 * exp(-3.0 * sqrt(from_sun * from_sun + 0.01)));
}

void main() {
    float dip = asin(horizon_dip);
    float elevation = angles.y - dip * (1.0 - abs(angles.y) / radians(90.0));
    float azimuth = atan(to_sun.x, to_sun.y + 1e-9) + angles.x;
    vec3 direction = vec3(sin(azimuth) * cos(elevation), cos(azimuth) * cos(elevation), sin(elevation));
    vec3 view = direction * view_to_local;
    gl_Position = vec4(view.xy * lens, depth_terms.y * view.z, view.z);
    sky = sky_colour(direction, sin(angles.y));
}
