#include "render/renderer.h"

#include "render/fringe.h"
#include "render/sky.h"
#include "render/tile_textures.h"

#include <fmt/core.h>

namespace overfly {
namespace {

Program terrain_program(bool warns) {
    return Program("terrain", fmt::format("#define TEXTURE_GUTTER {}.0\n#define TEXTURE_SIDE {}.0\n{}",
                                          texture_gutter, texture_side, warns ? "#define WARNING\n" : ""));
}

void set_attribute(GLuint location, GLint floats, std::size_t offset) {
    glVertexAttribPointer(location, floats, GL_FLOAT, GL_FALSE, sizeof(Vertex),
                          reinterpret_cast<const void*>(offset));
    glEnableVertexAttribArray(location);
}

} // namespace

struct Renderer::State {
    State() {
        glBindVertexArray(layout);
        glBindBuffer(GL_ARRAY_BUFFER, vertices);
        glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, indices);
        set_attribute(0, 3, offsetof(Vertex, view));
        set_attribute(1, 2, offsetof(Vertex, cells));
        set_attribute(2, 1, offsetof(Vertex, height_m));
        glBindVertexArray(0);
    }

    void draw_terrain(const DrawList& list, const DrawOptions& options) {
        if (options.warning_height_m && list.air) {
            if (!warning) warning = terrain_program(true);
            warning->use(list);
            glUniform2f((*warning)["warning_heights"], *options.warning_height_m - options.caution_m,
                        *options.warning_height_m);
        } else {
            plain.use(list);
        }
        glBindVertexArray(layout);
        glBindBuffer(GL_ARRAY_BUFFER, vertices);
        glBufferData(GL_ARRAY_BUFFER, list.vertices.size() * sizeof(Vertex), list.vertices.data(),
                     GL_STREAM_DRAW);
        glBufferData(GL_ELEMENT_ARRAY_BUFFER, list.indices.size() * sizeof(std::uint32_t),
                     list.indices.data(), GL_STREAM_DRAW);
        glDepthFunc(GL_GREATER);
        for (const Batch& batch : list.batches) {
            textures.bind(batch, options.anisotropic);
            glDrawElements(GL_TRIANGLES, batch.index_count, GL_UNSIGNED_INT,
                           reinterpret_cast<const void*>(batch.first_index * sizeof(std::uint32_t)));
        }
    }

    Program plain = terrain_program(false);
    std::optional<Program> warning;
    GlObject<GlKind::vertex_array> layout;
    GlObject<GlKind::buffer> vertices, indices;
    TileTextures textures;
    Sky sky;
    Fringe fringe;
};

Renderer::Renderer() : state_(std::make_unique<State>()) {}

Renderer::~Renderer() = default;

void Renderer::warm_up(const Target& target, const DrawOptions& options) {
    DrawList list{.indices = {0, 1, 2}, .batches = {{nullptr, 0, 0, 3}}, .air = Air{.visibility_m = 1}};
    for (const glm::vec3 corner : {glm::vec3(0, 0, 1), glm::vec3(0.01, 0, 1), glm::vec3(0, 0.01, 1)}) {
        list.vertices.push_back({corner});
        list.fringe.push_back({corner});
    }
    draw(list, target, options);
    glFlush();
}

void Renderer::draw(const DrawList& list, const Target& target, const DrawOptions& options) {
    glActiveTexture(GL_TEXTURE0);
    state_->textures.send(list);
    target.bind();
    for (const GLenum feature : {GL_BLEND, GL_CULL_FACE, GL_SCISSOR_TEST}) glDisable(feature);
    glEnable(GL_DEPTH_TEST);
    if (GLAD_GL_ARB_clip_control) glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
    glClearDepth(0);
    const glm::vec3 background = list.air ? backdrop_colour(*list.air) : glm::vec3(0.16, 0.18, 0.21);
    glClearColor(background.r, background.g, background.b, 1);
    glClear(GL_DEPTH_BUFFER_BIT | GL_COLOR_BUFFER_BIT);

    state_->draw_terrain(list, options);
    if (list.air) state_->sky.draw(list, *list.air);
    if (!target.is_multisampled() && !options.warning_height_m) state_->fringe.draw(list);

    if (GLAD_GL_ARB_clip_control) glClipControl(GL_LOWER_LEFT, GL_NEGATIVE_ONE_TO_ONE);
    glDisable(GL_DEPTH_TEST);
    glBindVertexArray(0);
}

} // namespace overfly
