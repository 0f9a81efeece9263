// The one place where overfly itself touches the network.
#pragma once

#include "raster/http_reply.h"

#include <chrono>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

namespace overfly {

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
