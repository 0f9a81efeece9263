#include "view/light/drape.h"

#include "view/vectorised.h"

#include <glm/vec4.hpp>

namespace overfly {
namespace {

double fade_px(const ImageLayer& image) {
    return std::clamp(0.02 * std::min(image.span().size().x, image.span().size().y), 1.0, 400.0);
}

/// The image's pixels per texel, where the middle of those that fall on it is.
double pixels_per_texel(const std::vector<Vec2>& points, const Rect& span) {
    std::vector<double> found;
    for (int y = 0; y + 1 < texel_side; y += 16) {
        for (int x = 0; x + 1 < texel_side; x += 16) {
            const Vec2* const point = &points[y * texel_side + x];
            const double scale =
                std::sqrt(std::abs(cross(point[1] - point[0], point[texel_side] - point[0])));
            if (scale > 0 && span.padded(16 * scale).contains(*point)) found.push_back(scale);
        }
    }
    if (found.empty()) return 1;
    std::ranges::nth_element(found, found.begin() + found.size() / 2);
    return found[found.size() / 2];
}

/// Adds an image beneath what is there.
void lay_under(std::vector<glm::vec4>& colours, const ImageLayer& image, const std::vector<Vec2>& points,
               double scale, const Rect& fade) {
    const Rect reach = image.span().padded(std::min(scale, 0.02 * image.span().size().x));
    Rect used;
    for (int i = 0; i < texel_count; ++i) {
        if (colours[i].a < 1 && reach.contains(points[i])) used.add(points[i]);
    }
    if (used.empty()) return;
    constexpr double widest_window = 1024; // reached where a tile straddles the image's seam at 180 degrees
    const double wanted =
        std::max(std::floor(std::log2(scale) + 0.35),
                 std::ceil(std::log2(std::max({used.size().x, used.size().y, 1.0}) / widest_window)));
    const int level = static_cast<int>(std::clamp<double>(wanted, 0, image.top_level()));
    const double shrink = std::ldexp(1.0, -level);
    const auto at_level = [&](Vec2 point) { return (point + 0.5) * shrink - 0.5; };
    const glm::ivec2 first(glm::floor(at_level(used.low))),
        size = glm::ivec2(glm::floor(at_level(used.high))) - first + 3;
    std::vector<Rgba> pixels(size.x * size.y);
    image.gather(level, {first.x, first.y, size.x, size.y}, pixels);

    const double per_fade = 1 / fade_px(image);
    for (int i = 0; i < texel_count; ++i) {
        if (colours[i].a >= 1 || !reach.contains(points[i])) continue;
        const glm::vec2 at = at_level(points[i]) - Vec2(first);
        const glm::ivec2 index(at);
        const glm::vec2 share = at - glm::vec2(index);
        const auto pixel = [&](int offset) {
            const Rgba& found = pixels[index.y * size.x + index.x + offset];
            return glm::vec4(found[0], found[1], found[2], found[3]);
        };
        const auto between = [](glm::vec4 a, glm::vec4 b, float part) { return a + part * (b - a); };
        const glm::vec4 colour = between(between(pixel(0), pixel(1), share.x),
                                         between(pixel(size.x), pixel(size.x + 1), share.x), share.y);
        const Vec2 inside = glm::min(points[i] - fade.low, fade.high - points[i]);
        colours[i] +=
            colour * (eased(0, 1, std::min(inside.x, inside.y) * per_fade) * (1 - colours[i].a) / 255);
    }
}

} // namespace

Drape::Drape(const Chart& chart, const Imagery& imagery) : extent_(chart.extent()) {
    for (const auto& image : imagery) {
        const PlaneMap to_image = grid_to_grid(chart.placement(), image->placement());
        const Rect seen = map_box(to_image, extent_);
        const Rect shown = seen.padded(0.1 * seen.size()).intersection(image->span());
        const Rect box = map_box(grid_to_grid(image->placement(), chart.placement()),
                                 shown.empty() ? image->span() : shown);
        sources_.push_back(
            {image, to_image, box.padded(0.02 * box.size()), {Vec2(-infinity), Vec2(infinity)}});
    }
    // A side fades only if there is bare terrain beyond it.
    for (Source& source : sources_) {
        const Rect span = source.image->span(), outside = span.padded(fade_px(*source.image));
        const PlaneMap to_chart = grid_to_grid(source.image->placement(), chart.placement());
        const auto is_bare = [&](Vec2 fraction) {
            const Vec2 grid = to_chart(outside.at(fraction));
            return extent_.contains(grid) && std::ranges::none_of(sources_, [&](const Source& other) {
                       return other.box.contains(grid) && other.image->span().contains(other.to_image(grid));
                   });
        };
        if (is_bare({0, 0.5})) source.fade.low.x = span.low.x;
        if (is_bare({1, 0.5})) source.fade.high.x = span.high.x;
        if (is_bare({0.5, 0})) source.fade.low.y = span.low.y;
        if (is_bare({0.5, 1})) source.fade.high.y = span.high.y;
    }
}

Photo Drape::photo(TileKey key, const Photo* parent) const {
    Photo photo;
    if (parent && !parent->has_finer) {
        for (int channel = 0; channel < 3; ++channel)
            photo.rgb[channel] = subdivided(parent->rgb[channel], key.quarter());
        photo.alpha = subdivided(parent->alpha, key.quarter());
        return photo;
    }
    const Rect centres{key.to_grid(Vec2(-0.5)), key.to_grid(Vec2(tile_cells + 0.5))};
    std::vector<glm::vec4> colours;
    std::vector<Vec2> points;
    for (const Source& source : sources_) {
        if (!source.box.overlaps(centres)) continue;
        colours.resize(texel_count);
        points.resize(texel_count);
        map_grid(source.to_image, centres, texel_side, points);
        const double scale = pixels_per_texel(points, source.image->span());
        lay_under(colours, *source.image, points, scale, source.fade);
        photo.has_finer |= scale > 0.72;
        photo.is_enlarged &= scale <= 0.72;
    }
    if (colours.empty()) return photo;
    const auto plane_of = [&](int channel) {
        Plane plane = new_plane();
        for (int i = 0; i < texel_count; ++i) (*plane)[i] = colours[i][channel];
        return plane;
    };
    for (int channel = 0; channel < 3; ++channel) photo.rgb[channel] = plane_of(channel);
    if (std::ranges::any_of(colours, [](const glm::vec4& colour) { return colour.a < 0.999F; }))
        photo.alpha = plane_of(3);
    return photo;
}

} // namespace overfly
