#include "render/gl_object.h"

namespace overfly {

GLuint create_gl_object(GlKind kind) {
    GLuint name = 0;
    switch (kind) {
        case GlKind::texture:
            glGenTextures(1, &name);
            break;
        case GlKind::buffer:
            glGenBuffers(1, &name);
            break;
        case GlKind::vertex_array:
            glGenVertexArrays(1, &name);
            break;
        case GlKind::framebuffer:
            glGenFramebuffers(1, &name);
            break;
        case GlKind::renderbuffer:
            glGenRenderbuffers(1, &name);
            break;
        case GlKind::program:
            return glCreateProgram();
        case GlKind::vertex_shader:
            return glCreateShader(GL_VERTEX_SHADER);
        case GlKind::fragment_shader:
            return glCreateShader(GL_FRAGMENT_SHADER);
    }
    return name;
}

void delete_gl_object(GlKind kind, GLuint name) {
    if (name == 0) return;
    switch (kind) {
        case GlKind::texture:
            return glDeleteTextures(1, &name);
        case GlKind::buffer:
            return glDeleteBuffers(1, &name);
        case GlKind::vertex_array:
            return glDeleteVertexArrays(1, &name);
        case GlKind::framebuffer:
            return glDeleteFramebuffers(1, &name);
        case GlKind::renderbuffer:
            return glDeleteRenderbuffers(1, &name);
        case GlKind::program:
            return glDeleteProgram(name);
        case GlKind::vertex_shader:
        case GlKind::fragment_shader:
            return glDeleteShader(name);
    }
}

} // namespace overfly
