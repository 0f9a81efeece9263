#include "edit/recovery.h"

#include "formats/project_file.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

namespace overfly {

Recovery::~Recovery() {
    if (descriptor_ >= 0) ::close(descriptor_);
}

bool Recovery::lock(const fs::path& folder) {
    folder_ = folder;
    descriptor_ = ::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    return descriptor_ >= 0 && ::flock(descriptor_, LOCK_EX | LOCK_NB) == 0;
}

std::unique_ptr<Recovery> Recovery::find_abandoned(const fs::path& root) {
    std::vector<std::pair<fs::file_time_type, fs::path>> copies;
    std::error_code error;
    for (const fs::directory_entry& entry : fs::directory_iterator(root, error)) {
        const auto time = fs::last_write_time(entry.path() / "unsaved.overfly", error);
        if (!error) copies.emplace_back(time, entry.path());
    }
    std::ranges::sort(copies, std::greater());
    for (const auto& copy : copies) {
        auto recovery = std::make_unique<Recovery>(root);
        if (recovery->lock(copy.second)) return recovery;
    }
    return nullptr;
}

void Recovery::keep(const Project& project, const fs::path& origin) {
    if (descriptor_ < 0) {
        make_folder(root_);
        std::string name = root_ / "XXXXXX";
        if (!::mkdtemp(name.data()) || !lock(name))
            throw MachineError("{}: it cannot be written to, so unsaved work would not outlive a crash",
                               root_.string());
    }
    write_file(folder_ / "origin", origin.empty() ? "" : fs::absolute(origin).string());
    save_project(project, project_path());
}

void Recovery::discard() {
    if (descriptor_ < 0) return;
    std::error_code error;
    fs::remove_all(folder_, error);
    ::close(std::exchange(descriptor_, -1));
}

fs::path Recovery::origin() const {
    return fs::exists(folder_ / "origin") ? read_file(folder_ / "origin", mebibyte) : "";
}

} // namespace overfly
