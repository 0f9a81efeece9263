// Commands and options as plain tables, from which parsing, help, the manual page and completion all come.
#pragma once

#include "base/names.h"
#include "base/vec.h"

#include <functional>
#include <string>
#include <vector>

namespace overfly {

struct Option {
    std::string name;       ///< "--size", "-o,--output", or "PROJECT" for a positional argument.
    std::string value_name; ///< Empty for a flag. Words between bars, as in "m|ft", are the only choices.
    std::string help;
    /// Called for each value given, or once with nothing for a flag. Options are applied in the order of
    /// their table, not of the command line. An InputError from it gets the option's name put in front.
    std::function<void(const std::string&)> apply;
    bool repeats = false;
    bool required = false;
};

struct OptionGroup {
    std::string title;
    std::vector<Option> options;
};

struct Command {
    std::string name; ///< Empty for the window.
    std::string summary;
    std::string example;
    std::vector<OptionGroup> groups;
    std::function<int()> run; ///< Returns the exit code.
};

// Each of these throws InputError, saying what was wanted.
double number_in(std::string_view text, double least, double most);
std::size_t whole_number_in(std::string_view text, std::size_t least, std::size_t most);
/// `shape` is for the message, such as "X,Y[,Z]".
std::vector<double> number_list(std::string_view text, char separator, std::size_t fewest, std::size_t most,
                                std::string_view shape);

/// An option that stores a number between two limits in `target`, which must outlive it.
Option number_option(std::string name, std::string value_name, std::string help, auto& target, double least,
                     double most) {
    return {std::move(name), std::move(value_name), std::move(help),
            [&target, least, most](const std::string& text) { target = number_in(text, least, most); }};
}

Option choice_option(std::string name, const auto& names, std::string help, auto& target) {
    return {std::move(name), names.list("|"), std::move(help),
            [&names, &target](const std::string& text) { target = names.parse(text); }};
}

inline Option flag_option(std::string name, std::string help, bool& target, bool value = true) {
    return {std::move(name), "", std::move(help), [&target, value](const std::string&) { target = value; }};
}

Option text_option(std::string name, std::string value_name, std::string help, auto& target) {
    return {std::move(name), std::move(value_name), std::move(help),
            [&target](const std::string& text) { target = text; }};
}

inline Option required(Option option) {
    option.required = true;
    return option;
}

} // namespace overfly
