// Splits text into rows of cells, with a spreadsheet's rules for quotes.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace overfly {

constexpr std::size_t most_columns = 1000;

struct Row {
    std::size_t line = 0;           ///< Where it begins, from 1.
    std::vector<std::string> cells; ///< Trimmed, and without the empty ones at the end.

    std::string_view cell(std::size_t column) const {
        return column < cells.size() ? cells[column] : std::string_view();
    }
};

class RowReader {
public:
    /// A space as the separator stands for any run of blanks. The text must outlive the reader.
    RowReader(std::string_view text, char separator, std::size_t first_line = 1)
        : rest_(text), separator_(separator), line_(first_line) {}

    /// The next row that is neither empty nor a comment, or false at the end. Throws InputError.
    bool next(Row& row);

private:
    std::string take_cell();
    std::string take_quoted();
    void skip_blanks();

    std::string_view rest_;
    char separator_;
    std::size_t line_;
};

/// Takes the first line, without its end, off the text.
std::string_view take_line(std::string_view& text);

/// The parts between runs of any of these characters; no more than `most` of them.
std::vector<std::string_view> words_of(std::string_view text, std::string_view separators = " \t\n",
                                       std::size_t most = most_columns);

/// A cell that a spreadsheet shows as this text and never runs as a formula.
std::string text_cell(std::string_view text);
/// The text that text_cell() was given, from its unquoted cell.
std::string_view cell_text(std::string_view cell);

} // namespace overfly
