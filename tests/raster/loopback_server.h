// A small HTTP server on 127.0.0.1, the only one that tests ever name.
#pragma once

#include "base/error.h"
#include "base/text.h"

#include <arpa/inet.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <functional>
#include <mutex>
#include <thread>

namespace overfly {

class LoopbackServer {
public:
    struct Reply {
        int status = 404; ///< 0 keeps the connection open and says nothing.
        std::string body;
        std::string headers;
        bool serves_ranges = true;
    };
    using Handler = std::function<Reply(const std::string& path)>;

    explicit LoopbackServer(Handler handler) : handler_(std::move(handler)) {
        sockaddr_in place{AF_INET, 0, {htonl(INADDR_LOOPBACK)}};
        auto* const general = reinterpret_cast<sockaddr*>(&place);
        socklen_t length = sizeof place;
        if (bind(listener_, general, length) != 0 || listen(listener_, 64) != 0 ||
            getsockname(listener_, general, &length) != 0)
            throw MachineError("cannot listen on loopback");
        port_ = ntohs(place.sin_port);
        setenv("no_proxy", "127.0.0.1", 1);
        thread_ = std::thread([this] {
            for (int client = 0; (client = accept4(listener_, nullptr, nullptr, SOCK_CLOEXEC)) >= 0;)
                serve(client);
        });
    }

    ~LoopbackServer() {
        shutdown(listener_, SHUT_RDWR);
        thread_.join();
        close(listener_);
        for (const int client : silent_) close(client);
    }
    LoopbackServer(const LoopbackServer&) = delete;
    LoopbackServer& operator=(const LoopbackServer&) = delete;

    std::string address(std::string_view path) const {
        return fmt::format("http://127.0.0.1:{}{}", port_, path);
    }

    /// From now on it hangs up on everyone. It keeps its port, so that no other program can be reached there.
    void go_down() {
        const std::scoped_lock lock(mutex_);
        handler_ = nullptr;
    }

    /// The paths asked for since the last call.
    std::vector<std::string> take_requests() {
        const std::scoped_lock lock(mutex_);
        return std::exchange(requests_, {});
    }

    std::size_t bytes_sent() {
        const std::scoped_lock lock(mutex_);
        return bytes_sent_;
    }

private:
    static void cut_to_range(Reply& reply, std::string_view request) {
        const auto at = request.find("Range: bytes=");
        if (at == std::string_view::npos || reply.status != 200 || !reply.serves_ranges) return;
        const auto ends = split(request.substr(at + 13, request.find('\r', at) - at - 13), '-');
        const std::size_t size = reply.body.size(), first = parse_number(ends.at(0)).value_or(0);
        reply.body = reply.body.substr(first, parse_number(ends.at(1)).value_or(size) + 1 - first);
        reply.headers +=
            fmt::format("Content-Range: bytes {}-{}/{}\r\n", first, first + reply.body.size() - 1, size);
        reply.status = 206;
    }

    void serve(int client) {
        std::string request;
        std::array<char, 4096> bytes{};
        for (ssize_t count = 0;
             !request.ends_with("\r\n\r\n") && (count = read(client, bytes.data(), bytes.size())) > 0;)
            request.append(bytes.data(), count);
        const auto words = split(request, ' ');
        const std::scoped_lock lock(mutex_);
        requests_.emplace_back(words.size() > 1 ? words[1] : "");
        if (handler_) {
            Reply reply = handler_(requests_.back());
            if (reply.status == 0) return silent_.push_back(client);
            cut_to_range(reply, request);
            bytes_sent_ += reply.body.size();
            const std::string whole =
                fmt::format("HTTP/1.1 {} -\r\nConnection: close\r\nContent-Length: {}\r\n{}\r\n{}",
                            reply.status, reply.body.size(), reply.headers, reply.body);
            send(client, whole.data(), whole.size(), MSG_NOSIGNAL);
        }
        close(client);
    }

    int listener_ = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    int port_ = 0;
    std::mutex mutex_;
    Handler handler_;
    std::vector<std::string> requests_;
    std::vector<int> silent_;
    std::size_t bytes_sent_ = 0;
    std::thread thread_;
};

} // namespace overfly
