// The least that a frame can cost: one textured quad over a 1280x720 picture, read back. Prints JSON.
#include "render/headless.h"
#include "render/renderer.h"

#include <chrono>

namespace overfly {
namespace {

/// Its least level makes it filter between two mip levels, as terrain does.
DrawList quad() {
    auto texture = std::make_shared<TileTexture>(TileTexture{std::vector<Rgba>(texel_count)});
    for (int i = 0; i < texel_count; ++i) texture->texels[i].fill(i * 37 % 251);
    invent_ancestors(*texture);
    DrawList list{.indices = {0, 1, 3, 0, 3, 2}, .batches = {{texture, 0.5F, 0, 6}}};
    list.hazes.assign(4, {0, 0, 0, 1});
    for (const glm::vec2 corner : {glm::vec2(0, 0), glm::vec2(1, 0), glm::vec2(0, 1), glm::vec2(1, 1)}) {
        list.vertices.push_back({{2.F * corner - 1.F, 1}, corner * float{tile_cells}, 0});
    }
    return list;
}

void report() {
    constexpr int frames = 300;
    const HeadlessContext context;
    Renderer renderer;
    const Target target({1280, 720});
    const DrawList list = quad();
    auto start = std::chrono::steady_clock::now();
    for (int frame = -1; frame < frames; ++frame) {
        if (frame == 0) start = std::chrono::steady_clock::now(); // the first compiles the shaders
        renderer.draw(list, target);
        target.read_colour();
    }
    const std::chrono::duration<double, std::milli> spent = std::chrono::steady_clock::now() - start;
    fmt::print("{{\"frame_ms\": {:.3f}}}\n", spent.count() / frames);
}

} // namespace
} // namespace overfly

int main() { overfly::report(); }
