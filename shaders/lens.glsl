// For every vertex shader.
uniform vec2 lens;
uniform vec2 depth_terms;

vec4 project(vec3 view) {
    return vec4(view.xy * lens, depth_terms.x + depth_terms.y * view.z, view.z);
}
