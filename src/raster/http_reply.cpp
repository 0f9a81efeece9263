#include "raster/http_reply.h"

#include "base/text.h"
#include "raster/address.h"

#include <algorithm>

namespace overfly {

void add_header(HttpHeaders& headers, std::string_view line) {
    if (const auto colon = line.find(':'); colon != std::string_view::npos)
        headers[lower_case(line.substr(0, colon))] = trim(line.substr(colon + 1));
}

HttpReply read_reply(const HttpRequest& request, bool is_part, HttpHeaders headers, std::string body) {
    HttpReply reply{std::move(body), is_part};
    reply.total_bytes = reply.body.size();
    reply.version = headers["etag"].empty() ? headers["last-modified"] : headers["etag"];
    if (!reply.is_part) return reply;
    const std::string_view range = headers["content-range"];
    const double total = parse_number(range.substr(range.find('/') + 1)).value_or(-1);
    const ByteRange asked = request.range.value_or(ByteRange{});
    if (total <= asked.first || total > 1e15 || !range.starts_with(fmt::format("bytes {}-", asked.first)) ||
        reply.body.size() != std::min<std::uint64_t>(asked.count, total - asked.first)) {
        throw MachineError("{}: the server sent another part of the file than was asked for; download it",
                           shown_address(request.address));
    }
    reply.total_bytes = total;
    return reply;
}

} // namespace overfly
