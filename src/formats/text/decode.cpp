#include "formats/text/decode.h"

#include "base/error.h"
#include "base/text.h"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <memory>

namespace overfly {
namespace {

using namespace std::string_view_literals;

/// Nothing if the encoding is unknown or the bytes are not valid in it.
std::optional<std::string> convert(std::string_view bytes, const std::string& from,
                                   const char* to = "UTF-8") {
    iconv_t opened = iconv_open(to, from.c_str());
    if (opened == reinterpret_cast<iconv_t>(-1)) return std::nullopt;
    const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
    std::string text;
    std::array<char, 65536> chunk;
    char* input = const_cast<char*>(bytes.data());
    for (std::size_t left = bytes.size(); left > 0;) {
        char* output = chunk.data();
        std::size_t room = chunk.size();
        if (iconv(opened, &input, &left, &output, &room) == static_cast<std::size_t>(-1) && errno != E2BIG)
            return std::nullopt;
        text.append(chunk.data(), output);
    }
    return text;
}

bool is_utf8(std::string_view bytes) {
    // By way of UTF-16, since iconv lets UTF-8 run on past the last code point.
    return std::ranges::all_of(bytes, [](unsigned char c) { return c < 0x80; }) ||
           convert(bytes, "UTF-8", "UTF-16LE");
}

/// UTF-16 or UTF-32, by its mark or by where the zeros of its first letters fall.
const char* wide_encoding(std::string_view bytes) {
    if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
    if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
    if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
    if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
    const std::size_t sampled = std::min<std::size_t>(bytes.size(), 400);
    std::array<std::size_t, 2> zeros{};
    for (std::size_t i = 0; i < sampled; ++i) zeros[i % 2] += bytes[i] == 0;
    if (zeros[1] > sampled / 4 && zeros[0] <= sampled / 50) return "UTF-16LE";
    if (zeros[0] > sampled / 4 && zeros[1] <= sampled / 50) return "UTF-16BE";
    return nullptr;
}

std::string declared_encoding(std::string_view bytes) {
    const std::string_view start = trim(bytes.substr(0, 200));
    const std::string declaration = lower_case(start.substr(0, start.find('>')));
    const auto key = declaration.find("encoding");
    if (!declaration.starts_with("<?xml") || key == std::string::npos) return {};
    const auto first = declaration.find_first_of("\"'", key) + 1;
    const auto end = declaration.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_", first);
    return declaration.substr(first, end - first);
}

std::string to_utf8(std::string_view bytes, Notes& notes) {
    if (const char* const wide = wide_encoding(bytes)) {
        if (auto text = convert(bytes, wide)) return std::move(*text);
        throw InputError("its {} text is damaged or cut off; save it again as UTF-8", wide);
    }
    if (bytes.starts_with("\xef\xbb\xbf")) bytes.remove_prefix(3);
    if (is_utf8(bytes)) return std::string(bytes);
    if (const std::string declared = declared_encoding(bytes);
        !declared.empty() && !declared.starts_with("utf")) {
        if (auto text = convert(bytes, declared); text && is_utf8(*text)) return std::move(*text);
    }
    if (bytes.find('\0') != std::string_view::npos) return std::string(bytes); // no text: refused below
    notes.info("it is not UTF-8, so it is read as Windows-1252; if names look wrong, save it as UTF-8");
    if (auto text = convert(bytes, "WINDOWS-1252")) return std::move(*text);
    return convert(bytes, "ISO-8859-1").value_or(""); // which has a letter for every byte
}

/// At most this many bytes, ending with a whole character.
std::string_view start_of(std::string_view text, std::size_t most) {
    while (most > 0 && most < text.size() && (text[most] & 0xc0) == 0x80) --most;
    return text.substr(0, most);
}

} // namespace

std::string decode_text(std::string_view bytes, Notes& notes) {
    std::string text = to_utf8(bytes, notes);
    while (!text.empty() && (text.back() == '\x1a' || text.back() == '\0')) text.pop_back(); // DOS's end mark
    if (text.find('\0') != std::string::npos)
        throw InputError("it is not text; from a spreadsheet, save it as CSV, and give terrain to --terrain");
    if (text.starts_with("\xef\xbb\xbf")) text.erase(0, 3);
    text = replace_all(std::move(text), "\r\n", "\n");
    std::ranges::replace(text, '\r', '\n');
    return text;
}

std::string_view trim_all(std::string_view text) {
    for (std::size_t before = 0; before != text.size();) {
        before = text.size();
        text = trim(text);
        for (const std::string_view blank : {"\u00a0", "\u202f", "\u200b", "\ufeff", "\u3000"}) {
            if (text.starts_with(blank)) text.remove_prefix(blank.size());
            if (text.ends_with(blank)) text.remove_suffix(blank.size());
        }
    }
    return text;
}

std::string tidy_name(std::string_view text) {
    std::string name(start_of(trim_all(text), 200));
    const bool is_valid = is_utf8(name); // an XML character reference can spell anything
    std::ranges::replace_if(
        name, [&](unsigned char c) { return c < ' ' || c == 0x7f || (c > 0x7f && !is_valid); }, ' ');
    return name;
}

std::string quote(std::string_view text) {
    const std::string_view start = start_of(text, 60);
    return '"' + tidy_name(start) + (start.size() < text.size() ? "...\"" : "\"");
}

} // namespace overfly
