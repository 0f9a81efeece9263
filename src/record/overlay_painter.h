#pragma once

#include "overlay/sky_marks.h"
#include "record/take.h"
#include "render/target.h"

struct ImGuiContext;

namespace overfly {

/// Draws a recording's overlays and credit line, through Dear ImGui with no window. They are as large a share
/// of the picture at any size, and depend on the pose alone. Needs a current context.
class OverlayPainter {
public:
    /// The settings and the take must outlive it.
    OverlayPainter(const RecordSettings& settings, const Take& take);
    ~OverlayPainter();
    OverlayPainter(const OverlayPainter&) = delete;
    OverlayPainter& operator=(const OverlayPainter&) = delete;

    /// Over the bound target.
    void paint(const Sight& sight, const Pose& pose) const;

private:
    bool shows(OverlayKind kind) const { return settings_.overlays.contains(kind); }
    void paint_path(const Canvas& canvas, const Sight& sight, const Pose& pose) const;
    void paint_map(const Canvas& canvas, const Pose& pose) const;
    void paint_profile(const Canvas& canvas, const Pose& pose) const;

    const RecordSettings& settings_;
    const Take& take_;
    std::unique_ptr<ImGuiContext, void (*)(ImGuiContext*)> imgui_;
    Fonts fonts_;
    Trace trace_;
    MapView map_;
    std::optional<Target> map_picture_;
};

} // namespace overfly
