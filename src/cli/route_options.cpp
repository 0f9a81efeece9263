#include "cli/input.h"

namespace overfly {

OptionGroup route_options(Input& input) {
    Project& project = input.project;
    return {
        "Route",
        {text_option("--route", "FILE", "A route or a mission", input.route_path),
         number_option("--agl", "M", "Put every waypoint this far above the ground",
                       input.route_options.agl_m, 0, 1e6),
         choice_option("--curve", curve_names, "Default kim; straight for an autopilot's mission",
                       input.curve),
         flag_option("--closed", "Return to the first waypoint", input.closed),
         number_option("--frame-distance", "M", "Metres between frames; default 20, or less on a short route",
                       project.frame_distance_m, 1e-6, 1e9),
         number_option("--speed", "M/S", "For time and bank; default the route's or the aircraft's, else 50",
                       project.speed_mps, 1e-3, 1e5),
         {"--home", "X,Y[,Z]", "Where take-off is",
          [&input](const std::string& text) { input.home = number_list(text, ',', 2, 3, "X,Y[,Z]"); }}}};
}

} // namespace overfly
