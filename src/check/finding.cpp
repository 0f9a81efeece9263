#include "check/finding.h"

namespace overfly {

std::string format_distance(double metres) {
    return metres < 999.5 ? fmt::format("{:.0f} m", metres) : fmt::format("{:.2f} km", metres / 1000);
}

std::string_view finding_title(const Finding& finding) {
    constexpr std::array<std::string_view, 9> titles{"Too low",         "Unknown ground",    "Turn too tight",
                                                     "Climb too steep", "Descent too steep", "Too high",
                                                     "Out of sight",    "Crosses the fence", "Not checked"};
    if (finding.kind == FindingKind::terrain && finding.worst <= 0) return "Hits the ground";
    return titles.at(static_cast<std::size_t>(finding.kind));
}

std::string finding_detail(const Finding& finding) {
    // A figure is never rounded to the limit that it breaks.
    const int decimals = std::abs(finding.worst - finding.limit) < 0.1 ? 3 : 1;
    const std::string worst = fmt::format("{:.{}f}", std::abs(finding.worst), decimals);
    const double limit = std::round(finding.limit * 1000) / 1000;
    switch (finding.kind) {
        case FindingKind::terrain:
            return fmt::format("{} m {} the ground{}", worst, finding.worst < 0 ? "below" : "above",
                               finding.what.empty() ? "" : " " + finding.what) +
                   (limit > 0 ? fmt::format("; {:g} m clearance needed", limit) : "");
        case FindingKind::turn:
            return fmt::format("radius {} m; {:.1f} m needed", worst, limit) +
                   (finding.what.empty() ? "" : "; " + finding.what);
        case FindingKind::climb:
        case FindingKind::descent:
            return fmt::format("{}°; the limit is {:g}°", worst, limit);
        case FindingKind::ceiling:
            return fmt::format("{} m above the ground; the ceiling is {:g} m", worst, limit);
        case FindingKind::line_of_sight:
            return fmt::format("{} m too low to be seen by the observer", worst);
        case FindingKind::fence:
            return fmt::format("{} m on the wrong side", worst);
        case FindingKind::no_data:
        case FindingKind::skipped:
            break;
    }
    return finding.what;
}

std::string finding_place(const Finding& finding) {
    const std::string from = format_distance(finding.from_m), to = format_distance(finding.to_m);
    return fmt::format("{}, {}after waypoint {}", from == to ? "at " + from : from + " to " + to,
                       from != to && finding.is_violation() ? "worst " : "", finding.leg + 1);
}

std::string describe(const Finding& finding) {
    return fmt::format("{}: {} ({})", finding_title(finding), finding_detail(finding),
                       finding_place(finding));
}

} // namespace overfly
