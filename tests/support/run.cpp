#include "support/run.h"

#include "base/text.h"
#include "support/places.h"

#include <cmath>

namespace overfly {

Outcome run_program(std::vector<std::string> arguments, const fs::path& folder,
                    std::vector<std::string> environment) {
    const TemporaryFolder streams;
    Process process(std::move(arguments), {.output = streams / "output",
                                           .errors = streams / "errors",
                                           .folder = folder,
                                           .environment = std::move(environment)});
    const int code = process.wait();
    return {code, read_file(streams / "output", 1024 * mebibyte),
            read_file(streams / "errors", 64 * mebibyte)};
}

Outcome run_overfly(std::vector<std::string> arguments, const fs::path& folder,
                    std::vector<std::string> environment) {
    arguments.insert(arguments.begin(), program_path());
    return run_program(std::move(arguments), folder, std::move(environment));
}

std::vector<std::map<std::string, double>> parse_table(std::string_view csv) {
    const auto lines = split(trim(csv), '\n');
    const auto header = split(lines.front(), ',');
    std::vector<std::map<std::string, double>> rows(lines.size() - 1);
    for (std::size_t row = 0; row < rows.size(); ++row) {
        const auto cells = split(lines[row + 1], ',');
        for (std::size_t i = 0; i < header.size(); ++i)
            rows[row][std::string(header[i])] = parse_number(cells.at(i)).value_or(NAN);
    }
    return rows;
}

} // namespace overfly
