in vec2 from_centre;
in vec4 light;
out vec4 colour;

void main() {
    float radii = length(from_centre);
    float glare = 0.75 * pow(max(1.0 - radii / 7.0, 0.0), 3.0);
    colour = vec4(light.rgb, light.a * max(glare, 1.0 - smoothstep(0.9, 1.25, radii)));
}
