layout(location = 0) in vec4 view_and_height;
layout(location = 1) in vec4 ground;

out vec4 hazed;

void main() {
    gl_Position = project(view_and_height.xyz);
    vec4 haze = haze_before(view_and_height.xyz, view_and_height.w * per_exaggeration);
    hazed = vec4(ground.rgb * haze.a + haze.rgb, ground.a);
}
