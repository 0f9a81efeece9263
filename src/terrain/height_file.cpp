#include "terrain/height_file.h"

#include "base/error.h"

#include <algorithm>

namespace overfly {
namespace {

constexpr double assumed_cell_size_m = 30;
constexpr Vec2 assumed_height_range(0, 1000);

/// Values that files use for a void without saying so.
bool is_customary_void(float raw) {
    return std::abs(raw) >= 2e9F || raw == -9999 || raw == -99999 || raw == -999999 || raw == -32768 ||
           raw == -32767 || raw == 32767 || raw == 65535;
}

std::optional<double> metres_per_named_unit(std::string_view name) {
    const std::string unit = lower_case(trim(name));
    if (unit == "m" || unit.starts_with("met")) return 1;
    if (unit == "dm" || unit.starts_with("decimet")) return 0.1;
    if (unit == "cm" || unit.starts_with("centimet")) return 0.01;
    if (unit == "mm" || unit.starts_with("millimet")) return 0.001;
    if (unit.find("survey") != std::string::npos || unit == "ftus" || unit == "us-ft" || unit == "foot_us")
        return 1200.0 / 3937;
    if (unit == "ft" || unit == "foot" || unit == "feet" || unit == "international foot")
        return metres_per_foot;
    return std::nullopt;
}

/// Metres per unit of height.
double height_unit_m(const HeightFile& file, const std::optional<Crs>& crs, const TerrainSpec& spec) {
    const RasterInfo& info = file.raster->info();
    if (spec.height_unit) return metres_per(*spec.height_unit);
    if (crs && crs->vertical_unit_m()) return *crs->vertical_unit_m();
    if (const auto named = metres_per_named_unit(info.bands[0].unit)) return *named;
    if (!info.bands[0].unit.empty()) {
        file.notes->warn(
            "{}: its heights are in \"{}\", which is taken as metres; --height-unit changes that", info.name,
            info.bands[0].unit);
    } else if (crs && !crs->is_geographic() && std::abs(crs->unit() - metres_per_foot) < 0.001) {
        file.notes->warn(
            "{}: it is in feet across but names no unit of height. Metres are assumed; if they are feet, add "
            "--height-unit ft",
            info.name);
    }
    return 1;
}

/// Whether three bands hold colours and not one grey, judged from rows across the picture.
bool is_coloured(const Raster& raster) {
    const glm::ivec2 size = raster.info().size;
    if (raster.info().is_remote) return true;
    std::vector<float> red(size.x), other(size.x);
    for (int row = 0; row < size.y; row += size.y / 16 + 1) {
        raster.read(0, {0, row, size.x, 1}, 0, red);
        for (const int band : {1, 2}) {
            raster.read(0, {0, row, size.x, 1}, band, other);
            if (!std::ranges::equal(red, other, [](float a, float b) { return !(std::abs(a - b) > 2); }))
                return true;
        }
    }
    return false;
}

/// The two packings put the Earth's heights at very different reds: 0 to 2, and 85 to 163.
Encoding guess_encoding(const Raster& raster, Notes& notes) {
    const RasterInfo& info = raster.info();
    if (info.bands.size() < 3 || info.type != SampleType::byte || !is_coloured(raster)) return Encoding::gray;
    if (!info.is_remote) {
        const Window middle = Window{info.size.x / 2 - 256, info.size.y / 2 - 256, 512, 512}.intersection(
            {0, 0, info.size.x, info.size.y});
        std::vector<float> red(middle.count());
        raster.read(0, middle, 0, red);
        const auto [least, most] = std::ranges::minmax(red);
        if (most <= 2 || (least >= 85 && most <= 163 && most - least <= 36)) {
            const Encoding guess = most <= 2 ? Encoding::terrain_rgb : Encoding::terrarium;
            notes.warn("{}: its colours look like packed heights and are read as {}; --encoding changes that",
                       info.name, encoding_names.of(guess));
            return guess;
        }
    }
    throw InputError(
        "{}: it is in colour. If the colours pack heights, add --encoding terrain-rgb or terrarium; "
        "if it is a photograph or a map, give it as --imagery",
        info.name);
}

void place(HeightFile& file, const TerrainSpec& spec) {
    const RasterInfo& info = file.raster->info();
    if (info.georeference) {
        file.placement = *info.georeference;
        if (!std::isnormal(file.placement.determinant()) || !is_finite(file.placement.origin)) {
            throw InputError(
                "{}: its georeference gives the cells no size; mend it with gdal_edit.py -a_ullr", info.name);
        }
        file.crs = crs_of(info, spec.crs, *file.notes);
        if (spec.cell_size_m)
            file.notes->warn("{}: it has a georeference, so --cell-size is not used for it", info.name);
        return;
    }
    if (!spec.crs.empty()) {
        throw InputError(
            "{}: it has no georeference, so --crs cannot place it; give it a world file, or leave --crs out",
            info.name);
    }
    const double cell = spec.cell_size_m.value_or(assumed_cell_size_m);
    file.placement = {{0, (info.size.y - 1) * cell}, {cell, 0}, {0, -cell}};
    file.scale_is_assumed = !spec.cell_size_m;
    if (!spec.cell_size_m)
        file.notes->warn("{}: it has no georeference, so cells of {} m are assumed; --cell-size changes that",
                         info.name, cell);
}

void scale_heights(HeightFile& file, const TerrainSpec& spec) {
    const RasterInfo& info = file.raster->info();
    const Band& band = info.bands[0];
    const bool can_be_shades = info.type != SampleType::other && band.scale == 1 && band.offset == 0;
    const bool is_shades =
        can_be_shades &&
        (info.is_picture || (info.type == SampleType::byte && (!info.georeference || spec.height_range)) ||
         (!info.georeference && spec.height_range));
    const double unit_m = height_unit_m(file, file.crs, spec);
    file.unit = unit_m == 1                                  ? "m"
                : std::abs(unit_m - metres_per_foot) < 0.001 ? "ft"
                                                             : fmt::format("{} m", unit_m);
    file.scale = unit_m * band.scale;
    file.offset_m = unit_m * band.offset;
    if (file.encoding == Encoding::gray && is_shades) {
        const Vec2 range = spec.height_range.value_or(assumed_height_range);
        file.scale = unit_m * (range[1] - range[0]) / (info.type == SampleType::byte ? 255 : 65535);
        file.offset_m = unit_m * range[0];
        file.scale_is_assumed |= !spec.height_range;
        if (!spec.height_range) {
            file.notes->warn("{}: black is assumed to be {} {} and white {} {}; --height-range changes that",
                             info.name, range[0], file.unit, range[1], file.unit);
        }
    } else if (spec.height_range) {
        file.notes->warn("{}: it holds real heights, so --height-range is not used for it", info.name);
    }
}

} // namespace

std::optional<Crs> crs_of(const RasterInfo& info, const std::string& given, Notes& notes) {
    if (!given.empty()) return Crs(given);
    if (!info.crs.empty()) return Crs(info.crs);
    const Affine& place = *info.georeference;
    const Rect globe{{-361, -91}, {361, 91}};
    if (glm::length(place.per_column) < 0.1 && globe.contains(place.origin) &&
        globe.contains(place(Vec2(info.size - 1)))) {
        notes.warn(
            "{}: it names no coordinate system and looks to be in degrees, so WGS 84 is assumed; --crs "
            "changes that",
            info.name);
        return Crs::wgs84();
    }
    notes.warn(
        "{}: it names no coordinate system, so x and y are taken as metres on a flat Earth; --crs changes "
        "that",
        info.name);
    return std::nullopt;
}

HeightFile interpret_heights(std::shared_ptr<const Raster> raster, const TerrainSpec& spec,
                             const std::shared_ptr<Notes>& notes) {
    HeightFile file{.raster = std::move(raster), .notes = notes};
    const RasterInfo& info = file.raster->info();
    if (info.size.x < 2 || info.size.y < 2)
        throw InputError("{}: terrain needs at least 2 by 2 samples, and it has {} by {}", info.name,
                         info.size.x, info.size.y);
    const bool can_be_packed = info.bands.size() >= 3;
    if (spec.encoding && *spec.encoding != Encoding::gray && !can_be_packed && spec.sources.size() == 1) {
        throw InputError(
            "{}: it has no red, green and blue, so it cannot be read as {}; leave --encoding out", info.name,
            encoding_names.of(*spec.encoding));
    }
    if (can_be_packed) file.encoding = spec.encoding ? *spec.encoding : guess_encoding(*file.raster, *notes);
    file.nodata = spec.nodata                       ? spec.nodata
                  : file.encoding == Encoding::gray ? info.bands[0].nodata
                                                    : std::nullopt;
    place(file, spec);
    scale_heights(file, spec);
    if (file.crs && file.crs->has_ellipsoid_heights()) {
        notes->warn(
            "{}: its heights are above the ellipsoid but are used as above sea level; convert it with "
            "gdalwarp -t_srs EPSG:4326+5773",
            info.name);
    }
    if (file.crs && !file.crs->is_on_earth()) {
        if (file.crs->is_geographic())
            throw InputError("{}: it is in degrees, but not on Earth; project it with gdalwarp", info.name);
        notes->warn("{}: {} cannot be placed on Earth, so the ground is taken as flat; --crs changes that",
                    info.name, file.crs->name());
        const double unit = file.crs->unit();
        file.placement = {file.placement.origin * unit, file.placement.per_column * unit,
                          file.placement.per_row * unit};
        file.crs.reset();
    }
    return file;
}

void HeightFile::read(int level, const Window& window, std::span<float> out) const {
    const RasterInfo& info = raster->info();
    raster->read(level, window, 0, out);
    std::vector<float> green, blue;
    if (encoding != Encoding::gray) {
        green.resize(out.size());
        blue.resize(out.size());
        raster->read(level, window, 1, green);
        raster->read(level, window, 2, blue);
        for (std::size_t i = 0; i < out.size(); ++i) {
            const double packed = 65536.0 * out[i] + 256.0 * green[i] + blue[i];
            out[i] = encoding == Encoding::terrarium ? packed / 256 - 32768 : (packed - 100000) / 10;
        }
    }
    // In a picture of shades, or where values are scaled, any number can be a real height.
    const bool holds_plain_heights =
        encoding == Encoding::terrarium || (!info.is_picture && std::abs(scale) > 0.3);
    const float tagged = nodata && std::abs(*nodata) < 3.4e38 ? static_cast<float>(*nodata) : NAN;
    const bool huge_is_tagged = nodata && !(std::abs(*nodata) < 1e30);
    // Nearly every block has no such value, and this test of it can be vectorised.
    int suspects = 0;
    for (const float raw : out) suspects += !(std::abs(raw) < 9999) | (raw == tagged);
    for (std::size_t i = 0; suspects > 0 && i < out.size(); ++i) {
        const float raw = out[i];
        if (raw == tagged) {
            out[i] = NAN;
        } else if (!(std::abs(raw) < 2e9F) || (is_customary_void(raw) && (holds_plain_heights || raw < 0))) {
            const bool is_tagged = !(std::abs(raw) < 1e30F) &&
                                   (huge_is_tagged || (std::isnan(raw) && info.type != SampleType::other));
            if (!is_tagged && !info.is_remote)
                notes->warn(
                    "{}: cells of {} are taken as voids, though it does not say so; --nodata names the value",
                    info.name, raw);
            out[i] = NAN;
            while (i + 1 < out.size() && out[i + 1] == raw) out[++i] = NAN;
        }
    }
    for (float& value : out) value = value * scale + offset_m;
    if (info.bands.back().meaning == Band::Meaning::alpha) {
        std::vector<float> alpha(out.size());
        raster->read(level, window, static_cast<int>(info.bands.size()) - 1, alpha);
        for (std::size_t i = 0; i < out.size(); ++i) out[i] = alpha[i] > 0 ? out[i] : NAN;
    }
}

std::string HeightFile::stamp() const {
    return fmt::format("{}|{}|{}|{}|{}", raster->info().stamp, encoding_names.of(encoding),
                       nodata.value_or(not_a_number), scale, offset_m);
}

} // namespace overfly
