#include "cli/check_output.h"
#include "cli/commands.h"
#include "cli/terminal.h"

namespace overfly {
namespace {

struct Settings {
    bool is_json = false;
    fs::path report;
};

int run(Input& input, const Settings& settings) {
    const Scene scene = open_input(input);
    const Flight flight = make_flight(input.project, *scene.ground, input.notes());
    const CheckResult result = check_flight(input.project, flight, *scene.ground);
    for (const std::string& warning : result.warnings) input.notes().warn("{}", warning);
    print_result(settings.is_json ? check_json(input.project, *scene.ground, result)
                                  : check_text(input.project, result));
    return result.verdict == Verdict::clear ? 0 : 1;
}

} // namespace

Command check_command(Input& input) {
    const auto settings = std::make_shared<Settings>();
    return {
        "check",
        "Check the flight against the terrain, the aircraft and the rules",
        "overfly check --terrain dem.tif --route mission.plan --aircraft multirotor --report briefing.html",
        {project_options(input),
         terrain_options(input),
         route_options(input),
         limit_options(input),
         {"Output", {flag_option("--json", "Print the result as JSON", settings->is_json)}}},
        [&input, settings] { return run(input, *settings); }};
}

} // namespace overfly
