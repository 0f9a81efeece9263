#include "record/fingerprint.h"

#include <isa-l/crc64.h>

#include <fstream>

namespace overfly {
namespace {

bool holds_its_own_data(const RasterInfo& info) {
    const std::string extension = lower_case(fs::path(info.name).extension().string());
    const std::array whole_kinds{".asc", ".dem", ".hgt", ".jp2",  ".jpeg", ".jpg",
                                 ".pgm", ".png", ".tif", ".tiff", ".zip"};
    std::error_code error;
    return !info.is_remote && std::ranges::find(whole_kinds, extension) != whole_kinds.end() &&
           fs::is_regular_file(info.name, error);
}

std::string checksum_of(const fs::path& path) {
    std::ifstream file(path, std::ios::binary);
    std::vector<char> part(mebibyte / 4);
    std::uint64_t sum = 0;
    while (file.read(part.data(), static_cast<std::streamsize>(part.size())).gcount() > 0)
        sum = crc64_ecma_refl(sum, reinterpret_cast<const unsigned char*>(part.data()), file.gcount());
    if (!file.eof()) throw InputError("{}: cannot read it", path.string());
    return fmt::format("{:016x}", sum);
}

std::string contents_of(const RasterInfo& info, DiskCache& cache) {
    if (!holds_its_own_data(info)) return info.stamp;
    const std::string key = "checksum " + info.stamp;
    if (auto known = cache.get(key)) return *known;
    std::string sum = checksum_of(info.name);
    cache.put(key, sum);
    return sum;
}

/// A file beside the data, such as a world file, may say where it lies.
std::string corners_of(const Placement& placement) {
    std::string text;
    for (const Vec2 corner : {Vec2(0), Vec2(placement.size.x, 0), Vec2(placement.size)}) {
        const Vec2 place = placement.place_of(corner);
        text += fmt::format(" {:.8f},{:.8f}", place.x, place.y);
    }
    return text;
}

} // namespace

std::string terrain_fingerprint(const Terrain& terrain, DiskCache& cache) {
    std::string text;
    for (const Layer& layer : terrain.layers) {
        text += corners_of(layer.placement);
        for (const HeightFile& file : layer.files) {
            text += fmt::format(" {} {} {} {} {}", contents_of(file.raster->info(), cache),
                                encoding_names.of(file.encoding), file.nodata.value_or(not_a_number),
                                file.scale, file.offset_m);
        }
    }
    return text;
}

std::string imagery_fingerprint(const Imagery& imagery, DiskCache& cache) {
    std::string text;
    for (const auto& layer : imagery)
        text += corners_of(layer->placement()) + contents_of(layer->info(), cache);
    return text;
}

} // namespace overfly
