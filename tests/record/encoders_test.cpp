#include "record/depth_tiff.h"
#include "record/jpeg.h"
#include "record/png.h"
#include "record/recordings.h"
#include "record/video.h"

#include <random>

namespace overfly {
namespace {

Image noise(glm::ivec2 size, unsigned levels) {
    std::mt19937 random(size.x);
    Image image{size, std::vector<std::uint8_t>(std::size_t{3} * size.x * size.y)};
    for (std::uint8_t& value : image.rgb) value = random() % levels;
    return image;
}

/// Four upright bars, in colours that a wrong matrix or range moves by 15 levels or more.
Image colour_bars() {
    constexpr std::array<std::array<std::uint8_t, 3>, 4> colours{
        {{220, 30, 30}, {30, 200, 40}, {40, 60, 220}, {10, 10, 10}}};
    Image image{{128, 32}};
    for (int pixel = 0; pixel < 128 * 32; ++pixel) {
        const auto& colour = colours[pixel % 128 / 32];
        image.rgb.insert(image.rgb.end(), colour.begin(), colour.end());
    }
    return image;
}

std::string png_of(const Image& image) {
    std::string bytes;
    write_png(image, [&](std::string_view part) { bytes += part; });
    return bytes;
}

/// As a power cut leaves a file: cut short, or with a stretch never written.
void check_damage_is_seen(const std::string& whole, const std::function<bool(std::string_view)>& is_whole) {
    CHECK(is_whole(whole));
    for (const std::size_t length : {std::size_t{0}, std::size_t{9}, whole.size() / 2, whole.size() - 1})
        CHECK_FALSE(is_whole(whole.substr(0, length)));
    CHECK_FALSE(is_whole(std::string(whole).replace(4096, 4096, 4096, '\0')));
}

TEST_CASE("libpng reads back every pixel, at any size") {
    const TemporaryFolder folder;
    for (const glm::ivec2 size : {glm::ivec2(1, 1), {5, 1}, {1, 7}, {333, 77}, {641, 359}, {8192, 9}}) {
        for (const unsigned levels : {1, 3, 256}) {
            const Image image = noise(size, levels);
            write_file(folder / "a.png", png_of(image), AtomicFile::Durability::replaceable);
            const Image read = read_image(folder / "a.png");
            CHECK((read.size == size && read.rgb == image.rgb));
        }
    }
}

TEST_CASE("GDAL reads back every depth, and NaN as no data") {
    const TemporaryFolder folder;
    std::string bytes;
    write_depth_tiff({{3, 2}, {1.5F, 2, NAN, 50000.25F, 5, 6}},
                     [&](std::string_view part) { bytes += part; });
    write_file(folder / "a.tif", bytes);
    const DepthImage read = read_depth(folder / "a.tif");
    CHECK((read.size == glm::ivec2(3, 2)));
    CHECK(read.at({0, 0}) == 1.5F);
    CHECK(read.at({0, 1}) == 50000.25F);
    CHECK(std::isnan(read.at({2, 0})));
    CHECK(contains(run_program({"gdalinfo", folder / "a.tif"}).output, "NoData Value=nan"));
}

TEST_CASE("a damaged frame is told from a whole one") {
    const Image image = noise({160, 120}, 256);
    check_damage_is_seen(png_of(image), is_whole_png);
    check_damage_is_seen(encode_jpeg(image, 90), is_whole_jpeg);
    std::string tiff;
    write_depth_tiff({image.size, std::vector<float>(160 * 120, 512)},
                     [&](std::string_view part) { tiff += part; });
    check_damage_is_seen(tiff,
                         [&](std::string_view bytes) { return is_whole_depth_tiff(bytes, image.size); });
}

TEST_CASE("a player that follows a video's tags shows the colours that were drawn") {
    const TemporaryFolder folder;
    const Image bars = colour_bars();
    const auto check_video = [&](const std::string& name, std::optional<FrameFormat> format,
                                 const std::string& frame) {
        INFO(name);
        Video video(folder / name, {.size = bars.size}, format);
        for (int i = 0; i < 3; ++i) video.add(frame);
        video.finish([] {});
        const Outcome played =
            must_succeed(run_program({"ffmpeg", "-i", "file:" + name, "-vsync", "passthrough", "-f",
                                      "rawvideo", "-pix_fmt", "rgb24", "-"},
                                     folder.path()));
        REQUIRE(played.output.size() == 3 * bars.rgb.size());
        for (int bar = 0; bar < 4; ++bar) {
            const std::size_t middle = 3 * (16 * 128 + 32 * bar + 16);
            CHECK(mean_difference(played.output.substr(middle, 3), raw_bytes(bars).substr(middle, 3)) < 3);
        }
        if (!name.ends_with(".gif")) CHECK(contains(played.errors, "yuv420p(tv, bt709/bt709/iec61966-2-1"));
    };
    check_video("-a b;$(c):d%d.mp4", std::nullopt, raw_bytes(bars));
    check_video("a.webm", FrameFormat::png, png_of(bars));
    check_video("from-jpeg.mp4", FrameFormat::jpeg, encode_jpeg(bars, 95));
    check_video("a.gif", std::nullopt, raw_bytes(bars));
    CHECK(files_in(folder.path()).size() == 4);
}

TEST_CASE("a video's colour lies where its tag says: on the even columns") {
    const TemporaryFolder folder;
    Image line{{32, 16}, std::vector<std::uint8_t>(3 * 32 * 16)};
    for (int row = 0; row < 16; ++row)
        line.rgb[3 * (32 * row + 15) + 2] = line.rgb[3 * (32 * row + 16) + 2] = 255;
    Video video(folder / "a.mp4", {.quality = 100, .size = line.size}, std::nullopt);
    video.add(raw_bytes(line));
    video.finish([] {});
    const std::string planes =
        must_succeed(run_program({"ffmpeg", "-i", "a.mp4", "-f", "rawvideo", "-"}, folder.path())).output;
    double blue = 0, moment = 0;
    for (int i = 6; i < 11; ++i) {
        const int sample = static_cast<std::uint8_t>(planes.at(32 * 16 + i)) - 128;
        blue += sample;
        moment += 2 * i * sample;
    }
    CHECK(std::abs(moment / blue - 15.5) < 0.2);
}

TEST_CASE("shards cover a range once, evenly") {
    for (const std::size_t shards : {1, 2, 7, 12, 30}) {
        std::size_t next = 5;
        for (std::size_t index = 1; index <= shards; ++index) {
            const FrameRange part =
                frames_asked_for({.frames = FrameRange{5, 16}, .shard = Shard{index, shards}}, 20);
            CHECK(part.first == next);
            CHECK(std::abs(part.count() - 12.0 / shards) < 1);
            next = part.last + 1;
        }
        CHECK(next == 17);
    }
}

} // namespace
} // namespace overfly
