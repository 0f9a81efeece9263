#include "cli/input.h"

namespace overfly {

OptionGroup shot_options(Input& input) {
    Shot& shot = input.project.shot;
    return {"Camera",
            {choice_option("--camera", camera_mode_names, "Default cockpit", shot.camera),
             number_option("--fov", "DEG", "The vertical field of view; default 45", shot.fov_deg, 1, 150),
             number_option("--tilt", "DEG", "Added to the pitch; default 0", shot.tilt_deg, -180, 180),
             flag_option("--no-bank", "Keep the horizon level", shot.bank, false)}};
}

} // namespace overfly
