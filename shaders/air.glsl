// The lens and the air, for every vertex shader. Lengths are metres, and colours are sRGB.
// Local directions are east, north and up at the eye.

uniform vec2 lens;
uniform vec2 depth_terms;
uniform mat3 view_to_local;
uniform vec3 to_sun;
uniform vec3 zenith_colour;
uniform vec3 horizon_colour;
uniform vec3 glow_colour;
uniform vec3 haze_colour;
uniform float eye_height;
uniform float floor_height;
uniform float per_visibility;
uniform float horizon_dip;
uniform float per_exaggeration;

const float haze_scale_height = 2600.0;

vec4 project(vec3 view) {
    return vec4(view.xy * lens, depth_terms.x + depth_terms.y * view.z, view.z);
}

// Of air so deep that nothing shows through it. It is brighter and warmer toward the sun.
vec3 deep_air_colour(vec3 direction) {
    float toward = 0.5 + 0.5 * dot(direction, to_sun);
    float squared = toward * toward;
    return mix(horizon_colour, glow_colour, squared * squared * (0.35 + 0.65 * squared * squared));
}

// The haze's thickness at a height, as a share of that over the low ground.
float haze_density(float height) {
    return exp(-max(height - floor_height, 0.0) / haze_scale_height);
}

// The light that haze adds to a point, and the share of its own that gets through.
vec4 haze_before(vec3 view, float height) {
    float distance = length(view);
    float climb = abs(eye_height - height) / haze_scale_height + 0.01;
    float density = haze_density(min(height, eye_height)) * (1.0 - exp(-climb)) / climb;
    // At the visibility, a twentieth of the contrast is left.
    float through = exp(-3.0 * distance * per_visibility * density);
    float veil = 1.0 - through;
    // Thin haze is blue; fog, which is thick within a few kilometres, is not.
    float whiteness = min(veil + 4000.0 * per_visibility, 1.0);
    return vec4(veil * mix(haze_colour, deep_air_colour(view_to_local * view / distance), whiteness), through);
}
