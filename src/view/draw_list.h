#pragma once

#include "view/light/daylight.h"
#include "view/tile_texture.h"

#include <glm/mat3x3.hpp>

namespace overfly {

struct Vertex {
    glm::vec3 view;  ///< Right, up and depth from the eye, in metres.
    glm::vec2 cells; ///< In its tile.
    float height_m;  ///< As drawn.
};

/// Triangles that share a texture.
struct Batch {
    std::shared_ptr<const TileTexture> texture; ///< Null for the walls where the data ends.
    float least_level = 0; ///< The finest mip level to use: 1 while it still looks like its parent.
    std::size_t first_index = 0;
    std::size_t index_count = 0;
};

/// A corner of a strip one pixel wide outside a silhouette, across which the ground's colour fades out.
/// It smooths the edge at a small part of what more samples would cost.
struct FringeVertex {
    glm::vec3 view;
    float height_m;
    Rgba colour;
};

/// The air as one camera sees it.
struct Air {
    Daylight daylight;
    glm::mat3 view_to_local{1}; ///< Into east, north and up at the eye.
    float eye_height_m = 0;
    float floor_height_m = 0; ///< Where the haze is as thick as the visibility says.
    float visibility_m = 0;
    float horizon_dip = 0; ///< The sine of the angle by which the horizon is below level.
    float exaggeration = 1;
};

/// All that one picture of the terrain needs, as plain data. Every triangle faces the eye, nearest first.
struct DrawList {
    std::vector<Vertex> vertices;
    std::vector<std::uint32_t> indices;
    std::vector<Batch> batches;
    std::vector<FringeVertex> fringe; ///< Three to a triangle.
    glm::vec2 lens{1};                ///< Right and up over depth, times this, span -1 to 1.
    float near_m = 0.1F;
    std::optional<Air> air; ///< None for a map.
    bool is_complete = true;

    std::size_t triangles() const { return indices.size() / 3; }
};

} // namespace overfly
