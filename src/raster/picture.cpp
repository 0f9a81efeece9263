#include "raster/picture.h"

#include "base/error.h"
#include "base/hash.h"

#include <stb_image.h>

#include <cctype>
#include <fstream>

namespace overfly {
namespace {

/// It is held whole, so a larger one belongs in a tiled format.
constexpr std::size_t most_pixels = std::size_t{16385} * 16385;

bool is_netpbm(std::string_view bytes) { return bytes.starts_with("P5") || bytes.starts_with("P6"); }

/// Where the samples begin: after the mark, three numbers with any comments between them, and one blank.
std::size_t netpbm_header_length(std::string_view bytes) {
    std::size_t at = 2;
    const auto is_digit = [&] {
        return at < bytes.size() && std::isdigit(static_cast<unsigned char>(bytes[at]));
    };
    for (int number = 0; number < 3; ++number) {
        while (at < bytes.size() && !is_digit()) at = bytes[at] == '#' ? bytes.find('\n', at) : at + 1;
        while (is_digit()) ++at;
    }
    return std::min(at, bytes.size()) + 1;
}

class Picture : public Raster {
public:
    Picture(std::string_view bytes, const std::string& name) {
        const auto* const data = reinterpret_cast<const stbi_uc*>(bytes.data());
        const int length = static_cast<int>(bytes.size());
        const auto damaged = [&](const char* why) {
            return InputError("{}: the picture is damaged or cut off ({}); fetch or save it again", name,
                              why);
        };
        int channels = 0;
        if (!stbi_info_from_memory(data, length, &info_.size.x, &info_.size.y, &channels) ||
            info_.size.x < 1 || info_.size.y < 1) {
            throw damaged("no whole header");
        }
        const std::size_t pixels = Window{0, 0, info_.size.x, info_.size.y}.count();
        if (pixels > most_pixels) {
            throw InputError(
                "{}: {} by {} pixels is past the limit of 16385 by 16385 for a plain picture; "
                "convert it with gdal_translate -co TILED=YES",
                name, info_.size.x, info_.size.y);
        }
        const bool wide = stbi_is_16_bit_from_memory(data, length);
        const bool jpeg = bytes.starts_with("\xFF\xD8");
        if (is_netpbm(bytes)) {
            // stb_image 2.27 neither swaps the bytes of a 16-bit file nor notices a short one.
            const std::size_t start = netpbm_header_length(bytes), size = pixels * channels * (wide ? 2 : 1);
            if (start + size > bytes.size()) throw damaged("too few samples");
            samples_.reset(std::malloc(size));
            if (!samples_) throw std::bad_alloc();
            std::copy_n(data + start, size, static_cast<stbi_uc*>(samples_.get()));
            for (std::size_t i = 0; wide && i < size / 2; ++i) {
                static_cast<std::uint16_t*>(samples_.get())[i] =
                    data[start + 2 * i] << 8 | data[start + 2 * i + 1];
            }
        } else if (wide) {
            samples_.reset(
                stbi_load_16_from_memory(data, length, &info_.size.x, &info_.size.y, &channels, 0));
        } else {
            samples_.reset(stbi_load_from_memory(data, length, &info_.size.x, &info_.size.y, &channels, 0));
        }
        if (!samples_) throw damaged(stbi_failure_reason());

        info_.name = name;
        info_.format = is_netpbm(bytes) ? "PGM" : jpeg ? "JPEG" : "PNG";
        info_.type = wide ? SampleType::uint16 : SampleType::byte;
        info_.is_picture = true;
        info_.stamp = std::to_string(hash_text(bytes));
        info_.bands.resize(channels);
        for (int band = 0; channels >= 3 && band < 3; ++band)
            info_.bands[band].meaning = Band::Meaning(band + 1);
        if (channels % 2 == 0) info_.bands.back().meaning = Band::Meaning::alpha;
    }

    void read(int /*level*/, const Window& window, int band, std::span<float> out) const override {
        const std::size_t channels = info_.bands.size();
        const Window whole{0, 0, info_.size.x, info_.size.y};
        const auto copy = [&](const auto* samples) {
            for (int row = 0; row < window.height; ++row) {
                const auto* const from = samples + whole.index_of(window.x, window.y + row) * channels + band;
                for (int column = 0; column < window.width; ++column)
                    out[row * window.width + column] = from[column * channels];
            }
        };
        if (info_.type == SampleType::uint16) return copy(static_cast<const std::uint16_t*>(samples_.get()));
        copy(static_cast<const std::uint8_t*>(samples_.get()));
    }

private:
    std::unique_ptr<void, decltype(&std::free)> samples_{nullptr, &std::free};
};

} // namespace

bool is_stb_picture(const fs::path& path) {
    std::string start(4, '\0');
    std::ifstream(path, std::ios::binary).read(start.data(), 4);
    return start == "\x89PNG" || start.starts_with("\xFF\xD8\xFF") ||
           (is_netpbm(start) && std::isspace(static_cast<unsigned char>(start[2])));
}

std::shared_ptr<const Raster> decode_picture(std::string_view bytes, const std::string& name) {
    return std::make_shared<Picture>(bytes, name);
}

std::shared_ptr<const Raster> open_picture(const fs::path& path) {
    return decode_picture(read_file(path, 2047 * mebibyte), path.string());
}

} // namespace overfly
