layout(location = 0) in vec3 view;
layout(location = 1) in vec2 cells;
layout(location = 2) in float drawn_height;

out vec2 uv;
out vec4 haze;
#ifdef WARNING
out float height;
#endif

void main() {
    gl_Position = project(view);
    uv = (cells + TEXTURE_GUTTER) / TEXTURE_SIDE;
    haze = haze_before(view, drawn_height * per_exaggeration);
#ifdef WARNING
    height = drawn_height * per_exaggeration;
#endif
}
