#include "formats/field_samples.h"

namespace overfly {

FieldSamples read_field_table(const FieldSpec& spec, const Ground& /*ground*/, Notes& /*notes*/) {
    read_file(spec.path, 256 * mebibyte);
    throw InputError("{}: it is no raster that GDAL reads; give one with a band for each height", spec.path);
}

} // namespace overfly
