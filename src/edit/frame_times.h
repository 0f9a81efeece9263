#pragma once

#include <map>
#include <string>

namespace overfly {

/// How long the window's pictures took, in bounded memory.
class FrameTimes {
public:
    void add(double milliseconds, bool is_flying, bool is_dragging);
    /// The count, the mean and the 99th percentile: of all, and of those in flight and in a drag.
    std::string json(std::string_view driver) const;

private:
    /// How many took each number of tenths of a millisecond, rounded up.
    using Tally = std::map<long, std::size_t>;

    static std::string figures(const Tally& tally);

    Tally all_, flying_, dragging_;
};

} // namespace overfly
