#include "raster/http.h"

#include "base/text.h"
#include "raster/address.h"

#include <curl/curl.h>

#include <algorithm>
#include <thread>

namespace overfly {
namespace {

using namespace std::chrono_literals;

constexpr int most_attempts = 5;
constexpr int most_redirects = 5;
constexpr auto first_pause = 150ms;
constexpr auto longest_pause = 20s;
/// How long a server that failed is spared the requests that can do without it.
constexpr auto rest_after_failure = 60s;
constexpr long slowest_bytes_per_s = 256;

long timeout_from_environment() {
    const char* const text = std::getenv("OVERFLY_TIMEOUT_S");
    return std::lround(std::clamp(parse_number(text ? text : "").value_or(10), 1.0, 3600.0));
}

/// The host, with the port if the address names one.
std::string host_of(const std::string& address) {
    const std::unique_ptr<CURLU, decltype(&curl_url_cleanup)> url(curl_url(), &curl_url_cleanup);
    std::string host;
    if (curl_url_set(url.get(), CURLUPART_URL, address.c_str(), 0) != CURLUE_OK) return host;
    for (const CURLUPart part : {CURLUPART_HOST, CURLUPART_PORT}) {
        char* text = nullptr;
        if (curl_url_get(url.get(), part, &text, CURLU_NO_DEFAULT_PORT) == CURLUE_OK)
            host += lower_case(text) + ':';
        curl_free(text);
    }
    return host;
}

/// Servers say in all these ways that a tile or a zoom level does not exist.
bool means_missing(long status) {
    return status == 204 || status == 400 || status == 404 || status == 410 || status == 416 || status == 422;
}

bool may_pass(long status) { return status == 408 || status == 429 || status >= 500; }

} // namespace

struct Http::Attempt {
    std::size_t limit_bytes = 0;
    bool is_too_large = false;
    CURLcode code = CURLE_OK;
    long status = 0;
    std::string body;
    HttpHeaders headers;
    std::string redirect;

    static std::size_t take_body(char* bytes, std::size_t /*one*/, std::size_t count, void* target) {
        Attempt& self = *static_cast<Attempt*>(target);
        self.is_too_large = self.body.size() + count > self.limit_bytes ||
                            parse_number(self.headers["content-length"]).value_or(0) > self.limit_bytes;
        if (self.is_too_large) return 0;
        self.body.append(bytes, count);
        return count;
    }

    static std::size_t take_header(char* bytes, std::size_t /*one*/, std::size_t count, void* target) {
        auto& headers = static_cast<Attempt*>(target)->headers;
        add_header(headers, {bytes, count});
        return headers.size() < 500 ? count : 0;
    }
};

Http::Http() : timeout_s_(timeout_from_environment()) {}

Http::Attempt Http::attempt(const HttpRequest& request, const std::string& address) {
    Connection connection(nullptr, &curl_easy_cleanup);
    {
        const std::scoped_lock lock(mutex_);
        if (idle_.empty()) idle_.emplace_back(curl_easy_init(), &curl_easy_cleanup);
        connection = std::move(idle_.back());
        idle_.pop_back();
    }
    CURL* const curl = connection.get();
    if (!curl) throw MachineError("libcurl cannot start");
    Attempt result{request.limit_bytes};
    const std::string range = request.range ? fmt::format("{}-{}", request.range->first,
                                                          request.range->first + request.range->count - 1)
                                            : "";
    curl_easy_setopt(curl, CURLOPT_URL, replace_all(address, " ", "%20").c_str());
    curl_easy_setopt(curl, CURLOPT_RANGE, request.range ? range.c_str() : nullptr);
    curl_easy_setopt(curl, CURLOPT_USERAGENT, "overfly/" OVERFLY_VERSION);
    curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, timeout_s_);
    curl_easy_setopt(curl, CURLOPT_LOW_SPEED_TIME, timeout_s_);
    curl_easy_setopt(curl, CURLOPT_LOW_SPEED_LIMIT, slowest_bytes_per_s);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, &Attempt::take_body);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, &result);
    curl_easy_setopt(curl, CURLOPT_HEADERFUNCTION, &Attempt::take_header);
    curl_easy_setopt(curl, CURLOPT_HEADERDATA, &result);
    result.code = curl_easy_perform(curl);
    curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &result.status);
    char* redirect = nullptr;
    curl_easy_getinfo(curl, CURLINFO_REDIRECT_URL, &redirect);
    if (redirect) result.redirect = redirect;
    const std::scoped_lock lock(mutex_);
    idle_.push_back(std::move(connection));
    return result;
}

Http::Attempt Http::follow_redirects(const HttpRequest& request) {
    const std::string shown = shown_address(request.address),
                      host = host_of(replace_all(request.address, " ", "%20"));
    if (!is_address(request.address) || host.empty())
        throw InputError("{}: it is not an http or https address", shown);
    std::string address = request.address;
    for (int hop = 0; hop <= most_redirects; ++hop) {
        Attempt result = attempt(request, address);
        if (result.redirect.empty()) return result;
        const auto is_secure = [](const std::string& text) { return lower_case(text).starts_with("https"); };
        if (!is_address(result.redirect) || host_of(result.redirect) != host ||
            (is_secure(address) && !is_secure(result.redirect))) {
            throw InputError("{}: the server points elsewhere, to {}; to use that address, give it instead",
                             shown, result.redirect);
        }
        address = result.redirect;
    }
    throw MachineError("{}: the server redirects more than {} times", shown, most_redirects);
}

std::optional<HttpReply> Http::get(const HttpRequest& request) {
    const std::string shown = shown_address(request.address), host = host_of(request.address);
    const Clock::time_point start = Clock::now();
    if (const std::scoped_lock lock(mutex_);
        request.has_fallback && failed_at_.contains(host) && start - failed_at_[host] < rest_after_failure) {
        throw MachineError("{}: the server cannot be reached", shown);
    }
    Clock::duration pause = first_pause;
    for (int count = 1;; ++count, pause *= 2) {
        Attempt result = follow_redirects(request);
        if (result.is_too_large) {
            throw InputError("{}: the server sends more than the limit of {} MB at once; download the file",
                             shown, request.limit_bytes / mebibyte);
        }
        if (result.code == CURLE_OK && !may_pass(result.status)) {
            if (means_missing(result.status)) return std::nullopt;
            if (result.status == 200 || result.status == 206)
                return read_reply(request, result.status == 206, std::move(result.headers),
                                  std::move(result.body));
            throw InputError("{}: the server refuses it (HTTP {}); check the address and any key in it",
                             shown, result.status);
        }
        if (request.has_fallback || count == most_attempts ||
            Clock::now() - start > std::chrono::milliseconds(2500 * timeout_s_)) {
            const std::scoped_lock lock(mutex_);
            failed_at_[host] = Clock::now();
            throw MachineError(
                "{}: the server cannot be reached ({}, after {} tries); check the address and "
                "the connection",
                shown,
                result.code == CURLE_OK ? fmt::format("HTTP {}", result.status)
                                        : curl_easy_strerror(result.code),
                count);
        }
        const std::chrono::seconds asked(
            std::lround(std::clamp(parse_number(result.headers["retry-after"]).value_or(0), 0.0, 1e3)));
        std::this_thread::sleep_for(std::clamp<Clock::duration>(asked, pause, longest_pause));
    }
}

} // namespace overfly
