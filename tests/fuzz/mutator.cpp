// Changing bytes at random nearly always breaks the syntax of JSON or XML, so the reader behind is not
// reached. Half the changes are therefore made to whole numbers, words and lines.
#include <algorithm>
#include <array>
#include <cstdint>
#include <random>
#include <string>

namespace {

constexpr std::string_view digits = "0123456789.-";
constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_";

constexpr std::array awkward_values{"0",    "-0",    "-1",     "0.5",    "90",         "-90",
                                    "180",  "-180",  "360",    "65536",  "2147483648", "-2147483649",
                                    "1e19", "1e308", "-1e308", "1e-320", "nan",        "inf",
                                    "null", "true",  "[]",     "{}",     "\"\"",       ""};

struct Token {
    std::size_t first = 0;
    std::size_t count = 0;
};

/// The run of such characters at or after a place. Empty if there is none.
Token run_at(const std::string& text, std::size_t place, std::string_view characters) {
    const std::size_t inside = text.find_first_of(characters, place);
    if (inside == std::string::npos) return {text.size(), 0};
    const std::size_t first = text.find_last_not_of(characters, inside) + 1;
    return {first, std::min(text.find_first_not_of(characters, inside), text.size()) - first};
}

Token line_at(const std::string& text, std::size_t place) {
    const std::size_t first = text.rfind('\n', place) + 1;
    return {first, std::min(text.find('\n', first), text.size() - 1) + 1 - first};
}

void change_token(std::string& text, std::minstd_rand& random) {
    const auto place = [&] { return random() % text.size(); };
    const auto copy = [&](Token token) { return text.substr(token.first, token.count); };
    const auto put = [&](Token token, const std::string& other) {
        text.replace(token.first, token.count, other);
    };
    switch (random() % 6) {
        case 0:
            return put(run_at(text, place(), digits), awkward_values[random() % awkward_values.size()]);
        case 1: // such as a mission's commands and frames
            return put(run_at(text, place(), digits),
                       std::to_string(random() % (random() % 2 == 0 ? 32 : 256)));
        case 2:
            return put(run_at(text, place(), digits), copy(run_at(text, place(), digits)));
        case 3:
            return put(run_at(text, place(), letters), copy(run_at(text, place(), letters)));
        case 4:
            return put({line_at(text, place()).first, 0}, copy(line_at(text, place())));
        default:
            return put(line_at(text, place()), "");
    }
}

} // namespace

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t most);

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t most,
                                               unsigned seed) {
    if (size == 0 || seed % 2 == 0) return LLVMFuzzerMutate(data, size, most);
    std::minstd_rand random(seed);
    std::string text(data, data + size);
    change_token(text, random);
    return text.copy(reinterpret_cast<char*>(data), most);
}
