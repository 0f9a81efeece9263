#include "render/target.h"

#include "base/error.h"
#include "render/driver.h"

#include <algorithm>
#include <cstring>

namespace overfly {
namespace {

GLint limit_of(GLenum name) {
    GLint value = 0;
    glGetIntegerv(name, &value);
    return value;
}

void attach(GLuint renderbuffer, GLenum attachment, GLenum format, glm::ivec2 size, int samples) {
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, size.x, size.y);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
}

void expect_complete(glm::ivec2 size) {
    if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE ||
        glGetError() == GL_OUT_OF_MEMORY) {
        throw MachineError("the OpenGL driver cannot make a picture of {}x{}; ask for a smaller one", size.x,
                           size.y);
    }
}

void drop_alpha(const Rgba* __restrict from, int count, std::uint8_t* __restrict to) {
    // Each pixel's alpha is overwritten by the next one's red.
    for (int x = 0; x + 1 < count; ++x) std::memcpy(to + 3 * x, &from[x], sizeof(Rgba));
    std::memcpy(to + 3 * (count - 1), &from[count - 1], 3);
}

} // namespace

Target::Target(glm::ivec2 size, int samples) : size_(size) {
    glBindTexture(GL_TEXTURE_2D, colour_);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, size.x, size.y, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
    for (const GLenum filter : {GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER})
        glTexParameteri(GL_TEXTURE_2D, filter, GL_NEAREST);
    for (const GLenum wrap : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T})
        glTexParameteri(GL_TEXTURE_2D, wrap, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_A,
                    GL_ONE); // its alpha marks unknown ground, not a hole
    glBindFramebuffer(GL_FRAMEBUFFER, plain_.frame);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, colour_, 0);
    attach(plain_.depth, GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT32F, size, 0);
    expect_complete(size);
    samples = std::min(samples, limit_of(GL_MAX_SAMPLES));
    if (samples <= 1) return;
    const Buffers& sampled = sampled_.emplace();
    glBindFramebuffer(GL_FRAMEBUFFER, sampled.frame);
    attach(sampled_colour_, GL_COLOR_ATTACHMENT0, GL_RGBA8, size, samples);
    attach(sampled.depth, GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT32F, size, samples);
    expect_complete(size);
}

void Target::bind() const {
    glBindFramebuffer(GL_FRAMEBUFFER, sampled_ ? sampled_->frame : plain_.frame);
    glViewport(0, 0, size_.x, size_.y);
}

void Target::resolve(GLbitfield parts) const {
    if (sampled_) {
        const GLint drawing_to = limit_of(GL_DRAW_FRAMEBUFFER_BINDING);
        glDisable(GL_SCISSOR_TEST);
        glBindFramebuffer(GL_READ_FRAMEBUFFER, sampled_->frame);
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, plain_.frame);
        glBlitFramebuffer(0, 0, size_.x, size_.y, 0, 0, size_.x, size_.y, parts, GL_NEAREST);
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, drawing_to);
    }
    glBindFramebuffer(GL_READ_FRAMEBUFFER, plain_.frame);
}

GLuint Target::texture() const {
    if (sampled_) resolve(GL_COLOR_BUFFER_BIT);
    return colour_;
}

void Target::read_rows(const std::function<void(int, const Rgba*)>& take) const {
    resolve(GL_COLOR_BUFFER_BIT);
    // Bands that fit in the processor's cache spare a trip through memory. A graphics card wants one request.
    const int band = is_software_driver() ? 24 : size_.y;
    pixels_.resize(static_cast<std::size_t>(size_.x) * band);
    for (int first = 0; first < size_.y; first += band) {
        const int rows = std::min(band, size_.y - first);
        glReadPixels(0, first, size_.x, rows, GL_RGBA, GL_UNSIGNED_BYTE, pixels_.data());
        for (int row = 0; row < rows; ++row)
            take(size_.y - 1 - first - row, &pixels_[static_cast<std::size_t>(row) * size_.x]);
    }
    if (glGetError() == GL_OUT_OF_MEMORY)
        throw MachineError("the OpenGL driver ran out of memory; ask for a smaller picture");
}

Image Target::read_colour(Image spare) const {
    const std::size_t row_bytes = 3 * static_cast<std::size_t>(size_.x);
    Image image{size_, std::move(spare.rgb)};
    image.rgb.resize(row_bytes * size_.y);
    read_rows([&](int y, const Rgba* row) { drop_alpha(row, size_.x, &image.rgb[row_bytes * y]); });
    return image;
}

DepthImage Target::read_depth(const DrawList& drawn) const {
    const std::size_t width = size_.x;
    DepthImage image{size_, std::vector<float>(width * size_.y)};
    float* const values = image.metres.data();
    resolve(GL_DEPTH_BUFFER_BIT);
    glReadPixels(0, 0, size_.x, size_.y, GL_DEPTH_COMPONENT, GL_FLOAT, values);
    const float near_m = drawn.near_m;
    for (float& value : image.metres) value = value > 0 ? near_m / value : NAN;
    for (int y = 0; y < size_.y / 2; ++y)
        std::swap_ranges(values + y * width, values + (y + 1) * width, values + (size_.y - 1 - y) * width);
    if (std::ranges::any_of(
            drawn.batches, [](const Batch& batch) { return !batch.texture || batch.texture->has_unknown; })) {
        read_rows([&](int y, const Rgba* row) {
            for (std::size_t x = 0; x < width; ++x)
                values[y * width + x] = row[x][3] < 192 ? NAN : values[y * width + x];
        });
    }
    return image;
}

} // namespace overfly
