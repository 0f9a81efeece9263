out vec2 from_centre; // in radii of the disc
out vec4 light;

void main() {
    const float radius = 0.0075;
    const float glare = 7.0;
    from_centre = glare * (vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0);
    vec3 across = normalize(cross(to_sun, vec3(0.0, 1e-6, 1.0)));
    vec3 view = (to_sun + radius * (from_centre.x * across + from_centre.y * cross(across, to_sun))) * view_to_local;
    gl_Position = vec4(view.xy * lens, depth_terms.y * view.z, view.z);
    float above = to_sun.z + horizon_dip;
    float thickness = 3.0 * haze_scale_height * per_visibility * haze_density(eye_height);
    light = vec4(mix(glow_colour, vec3(1.0), 0.75), smoothstep(-0.01, 0.02, above) * exp(-0.1 * thickness / (abs(above) + 0.05)));
}
