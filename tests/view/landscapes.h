// Scenes for the tests of planning and of drawing.
#pragma once

#include "support/dem.h"
#include "view/landscape.h"

namespace overfly {

inline Scene scene_of(const std::vector<fs::path>& terrain, const std::vector<fs::path>& imagery = {}) {
    Project project;
    project.terrain.sources.assign(terrain.begin(), terrain.end());
    project.terrain.imagery.assign(imagery.begin(), imagery.end());
    return open_scene(project, {});
}

/// Ridges at several scales, up to about 45 degrees steep, that differ with the seed.
inline double rough_height(Vec2 point, int seed) {
    double height_m = 1000;
    for (int octave = 0; octave < 7; ++octave) {
        const double wave_m = 900 / std::pow(1.9, octave), turn = 2.4 * octave + seed;
        height_m -= 0.3 * wave_m *
                    std::abs(std::sin((point.x * std::cos(turn) + point.y * std::sin(turn)) / wave_m +
                                      seed * octave));
    }
    return height_m;
}

/// `mission` holds the height above the ground.
inline Camera camera_over(const Scene& scene, Vec3 mission, const Attitude& attitude,
                          glm::ivec2 size = {320, 180}) {
    mission.z += scene.ground->height(Vec2(mission)).value_or(0);
    return camera_at({scene.ground->frame()}, mission, attitude, 0, 45, size);
}

} // namespace overfly
