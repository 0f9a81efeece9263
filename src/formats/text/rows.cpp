#include "formats/text/rows.h"

#include "base/error.h"
#include "base/text.h"
#include "formats/text/decode.h"

#include <algorithm>

namespace overfly {
namespace {

bool looks_like_formula(std::string_view text) {
    const auto first = text.find_first_not_of('\'');
    return first != std::string_view::npos &&
           std::string_view("=+-@").find(text[first]) != std::string_view::npos;
}

} // namespace

void RowReader::skip_blanks() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(separator_ == '\t' ? " " : " \t"), rest_.size()));
}

std::string RowReader::take_quoted() {
    std::string cell;
    while (rest_.starts_with('"')) {
        const auto end = rest_.find('"', 1);
        if (end == std::string_view::npos)
            throw InputError("line {}: a quote is opened and never closed", line_);
        cell += rest_.substr(1, end - 1);
        rest_.remove_prefix(end + 1);
        if (rest_.starts_with('"')) cell += '"';
    }
    return cell;
}

std::string RowReader::take_cell() {
    skip_blanks();
    std::string cell = take_quoted();
    const std::size_t lines = std::ranges::count(cell, '\n');
    const std::string ends{'\n', separator_, separator_ == ' ' ? '\t' : separator_};
    const std::string_view plain = rest_.substr(0, rest_.find_first_of(ends));
    // Such a quote was closed by another row's opening one, and has swallowed the rows between.
    if (lines > 0 && !trim(plain).empty())
        throw InputError("line {}: a quote is not closed in its cell", line_);
    line_ += lines;
    rest_.remove_prefix(plain.size());
    return std::string(trim_all(cell.append(plain)));
}

bool RowReader::next(Row& row) {
    row.cells.clear();
    while (row.cells.empty() && !rest_.empty()) {
        if (rest_.starts_with("# ") || rest_.starts_with("#\n")) {
            take_line(rest_);
            ++line_;
            continue;
        }
        row.line = line_;
        for (std::size_t column = 0, more = 1; more; ++column) {
            if (std::string cell = take_cell(); !cell.empty()) {
                if (column >= most_columns)
                    throw InputError("line {}: it has more than the limit of {} columns", line_,
                                     most_columns);
                row.cells.resize(column);
                row.cells.push_back(std::move(cell));
            }
            more = !rest_.empty() && rest_.front() != '\n';
            if (!rest_.empty()) rest_.remove_prefix(1);
        }
        ++line_;
    }
    return !row.cells.empty();
}

std::string_view take_line(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return line;
}

std::vector<std::string_view> words_of(std::string_view text, std::string_view separators, std::size_t most) {
    std::vector<std::string_view> words;
    for (auto first = text.find_first_not_of(separators);
         first != std::string_view::npos && words.size() < most;) {
        const auto end = text.find_first_of(separators, first);
        words.push_back(text.substr(first, end - first));
        first = text.find_first_not_of(separators, end);
    }
    return words;
}

std::string text_cell(std::string_view text) {
    std::string cell = tidy_name(text);
    if (looks_like_formula(cell)) cell.insert(0, "'");
    if (cell.find_first_of(",;\"#") == std::string_view::npos) return cell;
    return '"' + replace_all(cell, "\"", "\"\"") + '"';
}

std::string_view cell_text(std::string_view cell) {
    return cell.starts_with('\'') && looks_like_formula(cell) ? cell.substr(1) : cell;
}

} // namespace overfly
