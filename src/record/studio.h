#pragma once

#include "record/overlay_painter.h"
#include "record/sink.h"
#include "render/headless.h"

namespace overfly {

/// A frame that is ready to draw.
struct PlannedFrame {
    std::size_t frame = 0;
    Pose pose;
    Camera camera;
    DrawList list;
};

/// The OpenGL side of a recording. It stays on the thread that made it.
class Studio {
public:
    /// The settings must outlive it. Throws MachineError if there is no usable OpenGL.
    explicit Studio(const RecordSettings& settings);

    /// Before the first frame. The take must outlive the last.
    void set_up(const Take& take);
    /// Replaces what the picture held.
    void shoot(const PlannedFrame& planned, Picture& picture);

private:
    const RecordSettings& settings_;
    bool needs_depth_;
    HeadlessContext context_;
    Renderer renderer_;
    Target target_;
    /// No sample of a smoothed picture lies at its pixel's centre, so depth is then drawn on its own.
    std::optional<Target> depth_target_;
    Stage stage_;
    std::optional<OverlayPainter> overlays_;
};

} // namespace overfly
