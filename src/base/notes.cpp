#include "base/notes.h"

#include <algorithm>

namespace overfly {

void Notes::add(Note note) {
    const std::scoped_lock lock(mutex_);
    if (std::find(notes_.begin(), notes_.end(), note) != notes_.end()) return;
    if (listener_) listener_(note);
    notes_.push_back(std::move(note));
}

std::vector<Note> Notes::all() const {
    const std::scoped_lock lock(mutex_);
    return notes_;
}

} // namespace overfly
