#include "cli/input.h"

namespace overfly {

OptionGroup limit_options(Input& input) {
    Limits& limits = input.project.limits;
    const auto set_observer = [&input](const std::string& text) {
        input.observer = number_list(text, ',', 3, 3, "X,Y,HEIGHT_ABOVE_GROUND");
    };
    return {"Aircraft and limits",
            {number_option("--min-clearance", "M", "The least height above the ground; default 0",
                           limits.min_clearance_m, 0, 1e5),
             number_option("--corridor", "M", "Half the width of the strip that must be clear; default 0",
                           limits.corridor_m, 0, 1e5),
             number_option("--min-turn-radius", "M", "The tightest turn", limits.min_turn_radius_m, 0, 1e7),
             number_option("--max-climb", "DEG", "The steepest climb", limits.max_climb_deg, 0, 90),
             number_option("--max-descent", "DEG", "The steepest descent", limits.max_descent_deg, 0, 90),
             number_option("--max-agl", "M", "The ceiling above the ground", limits.max_agl_m, 1e-6, 1e9),
             {"--observer", "X,Y,HEIGHT", "Where the operator stands, who must keep the aircraft in sight",
              set_observer}}};
}

} // namespace overfly
