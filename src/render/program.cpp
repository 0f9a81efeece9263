#include "render/program.h"

#include "base/embedded.h"
#include "base/error.h"

namespace overfly {
namespace {

template <GlKind Kind>
void attach_shader(GLuint program, const std::string& file, std::string preamble) {
    const std::string source = "#version 330 core\n" + preamble.append(embedded_file(file));
    const char* const text = source.c_str();
    const GlObject<Kind> shader;
    glShaderSource(shader, 1, &text, nullptr);
    glCompileShader(shader);
    GLint is_compiled = 0;
    glGetShaderiv(shader, GL_COMPILE_STATUS, &is_compiled);
    if (!is_compiled) {
        std::array<char, 1024> log{};
        glGetShaderInfoLog(shader, log.size(), nullptr, log.data());
        throw MachineError("the OpenGL driver cannot compile {}: {}", file, log.data());
    }
    glAttachShader(program, shader);
}

} // namespace

Program::Program(const std::string& name, const std::string& definitions) {
    attach_shader<GlKind::vertex_shader>(program_, name + ".vert",
                                         definitions + std::string(embedded_file("air.glsl")));
    attach_shader<GlKind::fragment_shader>(program_, name + ".frag", definitions);
    glLinkProgram(program_);
    GLint is_linked = 0;
    glGetProgramiv(program_, GL_LINK_STATUS, &is_linked);
    if (!is_linked) throw MachineError("the OpenGL driver cannot link the {} shaders", name);
}

void Program::use(const DrawList& list) const {
    const Program& uniforms = *this;
    glUseProgram(program_);
    glUniform2fv(uniforms["lens"], 1, &list.lens.x);
    // Depth is near / distance, which floats hold to the same share everywhere if it is not first put in -1
    // to 1.
    glUniform2f(uniforms["depth_terms"], GLAD_GL_ARB_clip_control ? list.near_m : 2 * list.near_m,
                GLAD_GL_ARB_clip_control ? 0 : -1);

    const Air air = list.air.value_or(Air{.visibility_m = INFINITY});
    const Daylight& daylight = air.daylight;
    const auto set = [&](const char* name, glm::vec3 value) { glUniform3fv(uniforms[name], 1, &value.x); };
    set("to_sun", daylight.to_sun);
    set("zenith_colour", daylight.zenith);
    set("horizon_colour", daylight.horizon);
    set("glow_colour", daylight.glow);
    set("haze_colour", daylight.haze);
    glUniformMatrix3fv(uniforms["view_to_local"], 1, GL_FALSE, &air.view_to_local[0].x);
    glUniform1f(uniforms["eye_height"], air.eye_height_m);
    glUniform1f(uniforms["floor_height"], air.floor_height_m);
    glUniform1f(uniforms["per_visibility"], 1 / air.visibility_m);
    glUniform1f(uniforms["horizon_dip"], air.horizon_dip);
    glUniform1f(uniforms["per_exaggeration"], 1 / air.exaggeration);
}

} // namespace overfly
