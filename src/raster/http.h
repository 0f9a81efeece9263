// The one place where overfly itself touches the network.
#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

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

/// Speaks http and https only, and follows no redirect to another host. Safe to use from any thread.
class Http {
public:
    Http();

    /// Nothing if the server has no such thing. A silent, busy or broken server is tried again after ever
    /// longer pauses, and is then a MachineError. A refusal or a reply past the limit is an InputError.
    std::optional<HttpReply> get(const HttpRequest& request);

private:
    using Clock = std::chrono::steady_clock;
    using Connection = std::unique_ptr<void, void (*)(void*)>;
    struct Attempt;

    Attempt attempt(const HttpRequest& request, const std::string& address);
    Attempt follow_redirects(const HttpRequest& request);

    long timeout_s_;
    std::mutex mutex_;
    std::vector<Connection> idle_;
    std::map<std::string, Clock::time_point> failed_at_; // by host
};

} // namespace overfly
