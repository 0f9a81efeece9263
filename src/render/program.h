#pragma once

#include "render/gl_object.h"
#include "view/draw_list.h"

#include <string>

namespace overfly {

/// The shaders NAME.vert and NAME.frag, each after `definitions`, and the first also after air.glsl.
class Program {
public:
    explicit Program(const std::string& name, const std::string& definitions = "");

    /// Makes it current, and gives it the lens and the air.
    void use(const DrawList& list) const;

    GLint operator[](const char* uniform) const { return glGetUniformLocation(program_, uniform); }

private:
    GlObject<GlKind::program> program_;
};

} // namespace overfly
