layout(location = 0) in vec3 view;
layout(location = 1) in vec2 cells;
layout(location = 2) in float drawn_height;
layout(location = 3) in vec4 corner_haze;

out vec2 uv;
out vec4 haze;
#ifdef WARNING
uniform float exaggeration;
out float height;
#endif

void main() {
    gl_Position = project(view);
    uv = (cells + TEXTURE_GUTTER) / TEXTURE_SIDE;
    haze = corner_haze;
#ifdef WARNING
    height = drawn_height / exaggeration;
#endif
}
