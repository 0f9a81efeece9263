#include "cli/option.h"

namespace overfly {

double number_in(std::string_view text, double least, double most) {
    const auto number = parse_number(trim(text));
    if (!number) throw InputError("\"{}\" is not a number; write one such as 12.5, with no unit", text);
    if (*number < least || *number > most)
        throw InputError("{} is out of range; give a number from {} to {}", text, least, most);
    return *number;
}

std::size_t whole_number_in(std::string_view text, std::size_t least, std::size_t most) {
    const double number = number_in(text, least, most);
    if (number != std::floor(number)) throw InputError("{} is not a whole number", text);
    return static_cast<std::size_t>(number);
}

std::vector<double> number_list(std::string_view text, char separator, std::size_t fewest, std::size_t most,
                                std::string_view shape) {
    const auto parts = split(text, separator);
    std::vector<double> numbers;
    for (const std::string_view part : parts) {
        if (const auto number = parse_number(trim(part))) numbers.push_back(*number);
    }
    if (numbers.size() != parts.size() || numbers.size() < fewest || numbers.size() > most) {
        throw InputError("\"{}\" is not of the form {}, in numbers with decimal points", text, shape);
    }
    return numbers;
}

} // namespace overfly
