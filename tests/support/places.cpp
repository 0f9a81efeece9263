#include "support/places.h"

namespace overfly {

fs::path program_path() { return OVERFLY_PROGRAM; }
fs::path source_file(const fs::path& name) { return OVERFLY_SOURCE / name; }
fs::path real_data(const fs::path& name) { return OVERFLY_SHARED_DATA / name; }

} // namespace overfly
