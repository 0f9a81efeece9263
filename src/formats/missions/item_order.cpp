#include "formats/missions/item_order.h"

#include <algorithm>
#include <map>

namespace overfly {
namespace {

constexpr std::size_t never = -1;

bool is_jump(const MissionItem& item) {
    return item.command == mav::jump || item.command == mav::jump_to_tag;
}

/// For each jump, the index that it leads to; `never` if there is no such item.
std::vector<std::size_t> jump_targets(const std::vector<MissionItem>& items) {
    std::map<double, std::size_t> by_id, by_tag;
    for (std::size_t i = 0; i < items.size(); ++i) {
        if (items[i].id >= 0) by_id.emplace(items[i].id, i);
        if (items[i].command == mav::tag && !std::isnan(items[i].params[0]))
            by_tag.emplace(items[i].params[0], i);
    }
    std::vector<std::size_t> targets(items.size(), never);
    for (std::size_t i = 0; i < items.size(); ++i) {
        if (!is_jump(items[i]) || std::isnan(items[i].params[0])) continue;
        const auto& known = items[i].command == mav::jump ? by_id : by_tag;
        if (const auto found = known.find(items[i].params[0]); found != known.end())
            targets[i] = found->second;
    }
    return targets;
}

void list_unreached(const std::vector<MissionItem>& items, const std::vector<std::size_t>& last_met,
                    Notes& notes) {
    constexpr std::size_t most_listed = 20;
    std::vector<std::string> runs;
    for (std::size_t first = 0; first < items.size(); ++first) {
        if (last_met[first] != never) continue;
        std::size_t last = first;
        while (last + 1 < items.size() && last_met[last + 1] == never) ++last;
        const std::string &from = items[first].place, &to = items[last].place;
        if (runs.size() < most_listed)
            runs.push_back(from == to ? from : fmt::format("{} to {}", from, to));
        else
            runs.back() = "and more";
        first = last;
    }
    if (!runs.empty()) notes.warn("never reached, so neither flown nor checked: {}", join(runs, ", "));
}

} // namespace

bool is_manoeuvre(int command) {
    return (command >= mav::waypoint && command <= mav::takeoff) || command == mav::loiter_to_height ||
           command == mav::spline_waypoint || command == mav::vtol_takeoff || command == mav::vtol_land;
}

std::vector<std::size_t> item_order(const std::vector<MissionItem>& items, bool ends_on_landing,
                                    Notes& notes) {
    const std::vector<std::size_t> targets = jump_targets(items);
    std::vector<std::size_t> order, jumps_made(items.size());
    // Only a counted jump changes what comes next, so an item met twice between two of them is in an endless
    // loop.
    std::vector<std::size_t> last_met(items.size(), never);
    std::size_t counted_jumps = 0, steps_round_again = 0;
    for (std::size_t at = 0; at < items.size() && steps_round_again <= items.size();) {
        const MissionItem& item = items[at];
        if (last_met[at] == counted_jumps && steps_round_again++ == 0)
            notes.info("the loop back to {} never ends, and is flown once", item.place);
        last_met[at] = counted_jumps;
        if (order.size() >= most_route_points)
            throw InputError("its jumps repeat more than the limit of {} items; lower their counts",
                             most_route_points);
        order.push_back(at);
        if (item.command == mav::return_home || (ends_on_landing && item.command == mav::land) ||
            (steps_round_again > 0 && is_manoeuvre(item.command)))
            break;
        const bool is_endless = item.params[1] < 0;
        if (!is_jump(item) || !(is_endless || jumps_made[at] < item.params[1])) {
            ++at;
            continue;
        }
        if (targets[at] == never)
            throw InputError("{}: it jumps to {}, which is not in the mission", item.place, item.params[0]);
        counted_jumps += !is_endless;
        ++jumps_made[at];
        at = targets[at];
    }
    list_unreached(items, last_met, notes);
    return order;
}

} // namespace overfly
