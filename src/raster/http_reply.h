// What is asked of a server, and the reading of its answer. Nothing here touches the network.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>

namespace overfly {

struct ByteRange {
    std::uint64_t first = 0;
    std::uint64_t count = 0;
};

struct HttpRequest {
    std::string address;
    std::size_t limit_bytes = 0;
    std::optional<ByteRange> range;
    bool has_fallback = false; ///< If so, a server that fails is not waited for.
};

struct HttpReply {
    std::string body;
    bool is_part = false;          ///< False if the server sent the whole file, asked for a range or not.
    std::uint64_t total_bytes = 0; ///< Of the whole file.
    std::string version;           ///< What the server says of the file's identity and date.
};

/// By name, in lower case.
using HttpHeaders = std::map<std::string, std::string>;

/// A line that is no header is passed over.
void add_header(HttpHeaders& headers, std::string_view line);

/// A part other than the one asked for is a MachineError.
HttpReply read_reply(const HttpRequest& request, bool is_part, HttpHeaders headers, std::string body);

} // namespace overfly
