#include "edit/finding_words.h"

namespace overfly {

std::string finding_detail_in(Finding finding, LengthUnit unit) {
    const bool is_angle = finding.kind == FindingKind::climb || finding.kind == FindingKind::descent;
    if (unit == LengthUnit::metres || is_angle || !finding.is_violation()) return finding_detail(finding);
    finding.worst /= metres_per_foot;
    finding.limit = std::round(10 * finding.limit / metres_per_foot) / 10;
    std::string words = finding_detail(finding) + ' ';
    for (const char* const after : {" ", ";", ","})
        words = replace_all(words, fmt::format(" m{}", after), fmt::format(" ft{}", after));
    return std::string(trim(words));
}

} // namespace overfly
