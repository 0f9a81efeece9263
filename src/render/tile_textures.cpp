#include "render/tile_textures.h"

namespace overfly {
namespace {

/// Lists for which a texture is kept unused, so that a window's several views do not evict each other's.
constexpr std::size_t lists_kept = 12;

/// Plain mip-mapping blurs ground that is seen at a slant. This gives back what it can without shimmer.
constexpr float level_bias = -0.6F;

/// Earth, darker toward the foot, in two shades for walls that face two ways. Like a void, it has no depth.
TileTexture wall_texture(float brightness) {
    TileTexture wall{std::vector<Rgba>(texel_count), true};
    for (int i = 0; i < texel_count; ++i) {
        const float shade = (i % texel_side < texel_side / 2 ? 1.F : 0.8F) * (1 - 0.35F * i / texel_count);
        const glm::vec<3, std::uint8_t> colour(glm::vec3(128, 110, 92) * shade * brightness);
        wall.texels[i] = {colour.r, colour.g, colour.b, 0};
    }
    return wall;
}

} // namespace

GlObject<GlKind::texture> TileTextures::filled_with(const TileTexture& source) {
    const bool is_new = spares_.empty();
    if (is_new) spares_.emplace_back();
    GlObject<GlKind::texture> texture = std::move(spares_.back());
    spares_.pop_back();
    glBindTexture(GL_TEXTURE_2D, texture);
    if (is_new) {
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, texture_levels - 1);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
        for (const GLenum wrap : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T})
            glTexParameteri(GL_TEXTURE_2D, wrap, GL_CLAMP_TO_EDGE);
    }
    for (int level = 0; level < texture_levels; ++level) {
        const int side = texture_side >> level;
        if (is_new)
            glTexImage2D(GL_TEXTURE_2D, level, GL_RGBA8, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
        glTexSubImage2D(GL_TEXTURE_2D, level, 0, 0, side, side, GL_RGBA, GL_UNSIGNED_BYTE,
                        mip_level(source, level).data());
    }
    return texture;
}

void TileTextures::send(const DrawList& list) {
    ++lists_;
    const float brightness =
        list.air ? std::min(1.F, 0.15F + list.air->daylight.horizon.g) : wall_brightness_;
    if (std::exchange(wall_brightness_, brightness) != brightness)
        wall_ = std::make_shared<const TileTexture>(wall_texture(brightness));
    for (auto copy = copies_.begin(); copy != copies_.end();) {
        const bool is_stale =
            copy->second.source.expired() || (list.air && copy->second.last_list + lists_kept < lists_);
        if (is_stale) spares_.push_back(std::move(copy->second.texture));
        copy = is_stale ? copies_.erase(copy) : std::next(copy);
    }
    for (const Batch& batch : list.batches) {
        const auto& source = batch.texture ? batch.texture : wall_;
        auto copy = copies_.find(source.get());
        if (copy == copies_.end())
            copy = copies_.emplace(source.get(), Copy{filled_with(*source), source}).first;
        copy->second.last_list = lists_;
    }
}

void TileTextures::bind(const Batch& batch, bool anisotropic) {
    glBindTexture(GL_TEXTURE_2D, copies_.at((batch.texture ? batch.texture : wall_).get()).texture);
    // Never quite 0, for which llvmpipe would compile a second shader. Steps keep the driver's samplers few.
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MIN_LOD,
                    std::max(std::round(batch.least_level * 32) / 32, 1e-3F));
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_LOD_BIAS, anisotropic ? 0 : level_bias);
    if (GLAD_GL_EXT_texture_filter_anisotropic)
        glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, anisotropic ? 8 : 1);
}

} // namespace overfly
