// Makes small recordings, and reads their files by other programs' code.
#pragma once

#include "support/places.h"
#include "support/run.h"
#include "view/image.h"

#include <doctest/doctest.h>
#include <gdal.h>

namespace overfly {

using Words = std::vector<std::string>;

inline Words operator+(Words first, const Words& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

/// Twelve small frames: 1,100 m beside eq30's highest peak, 100 m apart.
inline Words short_flight(const TemporaryFolder& folder) {
    write_file(folder / "route.csv", "x,y,z\n1000,-1500,900\n1000,-400,900\n");
    return {"render",           "--terrain", "eq30",   "--route", folder / "route.csv",
            "--frame-distance", "100",       "--size", "96x54"};
}

inline Outcome must_succeed(const Outcome& outcome) {
    INFO(outcome.errors);
    REQUIRE(outcome.code == 0);
    return outcome;
}

inline void check_failure(const Outcome& outcome, int code, std::string_view words) {
    INFO(outcome.errors);
    CHECK(outcome.code == code);
    CHECK(contains(outcome.errors, words));
}

inline std::string bytes_of(const fs::path& path) { return read_file(path, 256 * mebibyte); }

/// Every file under a folder, hidden ones too, by its name there.
inline std::map<std::string, std::string> files_in(const fs::path& folder) {
    std::map<std::string, std::string> files;
    for (const auto& entry : fs::recursive_directory_iterator(folder)) {
        if (entry.is_regular_file()) files[entry.path().lexically_relative(folder)] = bytes_of(entry.path());
    }
    return files;
}

template <class Sample>
glm::ivec2 read_by_gdal(const fs::path& path, GDALDataType type, int bands, std::vector<Sample>& samples) {
    GDALAllRegister();
    const std::unique_ptr<void, void (*)(void*)> file(GDALOpen(path.c_str(), GA_ReadOnly),
                                                      [](void* open) { GDALClose(open); });
    REQUIRE(file != nullptr);
    REQUIRE(GDALGetRasterCount(file.get()) == bands);
    REQUIRE(GDALGetRasterDataType(GDALGetRasterBand(file.get(), 1)) == type);
    const glm::ivec2 size(GDALGetRasterXSize(file.get()), GDALGetRasterYSize(file.get()));
    samples.resize(static_cast<std::size_t>(size.x) * size.y * bands);
    constexpr int width = sizeof(Sample);
    REQUIRE(GDALDatasetRasterIO(file.get(), GF_Read, 0, 0, size.x, size.y, samples.data(), size.x, size.y,
                                type, bands, nullptr, bands * width, bands * width * size.x,
                                width) == CE_None);
    return size;
}

inline Image read_image(const fs::path& path) {
    Image image;
    image.size = read_by_gdal(path, GDT_Byte, 3, image.rgb);
    return image;
}

inline DepthImage read_depth(const fs::path& path) {
    DepthImage depth;
    depth.size = read_by_gdal(path, GDT_Float32, 1, depth.metres);
    return depth;
}

inline std::string raw_bytes(const Image& image) { return {image.rgb.begin(), image.rgb.end()}; }

/// In levels of 255.
inline double mean_difference(std::string_view a, std::string_view b) {
    REQUIRE(a.size() == b.size());
    double sum = 0;
    for (std::size_t i = 0; i < a.size(); ++i)
        sum += std::abs(static_cast<std::uint8_t>(a[i]) - static_cast<std::uint8_t>(b[i]));
    return sum / a.size();
}

} // namespace overfly
