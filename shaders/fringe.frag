in vec4 hazed;
out vec4 colour;

void main() {
    colour = hazed;
}
