#pragma once

#include "record/overlay_painter.h"
#include "record/sink.h"
#include "render/headless.h"
#include "render/renderer.h"

namespace overfly {

/// A frame on its way from a pose to a picture.
struct Exposure {
    Pose pose;
    Camera camera;
    DrawList list;
    Picture picture;
};

/// Makes a recording's pictures in two steps, of which only the second needs OpenGL.
class Studio {
public:
    /// The settings must outlive it. Throws MachineError if it needs OpenGL and finds none.
    explicit Studio(const RecordSettings& settings);

    /// Before the first frame. The take must outlive the last.
    void set_up(const Take& take);
    /// What draws the terrain.
    std::string driver() const;

    /// On any thread, for several frames at once, each with this many threads. It replaces what the exposure
    /// held.
    void begin(std::size_t frame, Exposure& exposure, unsigned threads) const;
    /// On the thread that made the studio.
    void finish(Exposure& exposure);

private:
    void draw_with_opengl(Exposure& exposure);

    const RecordSettings& settings_;
    const Take* take_ = nullptr;
    bool needs_depth_, has_overlays_, scans_;
    std::optional<HeadlessContext> context_; ///< Only if something needs it.
    std::optional<Renderer> renderer_;
    std::optional<Target> target_;
    /// No sample of a smoothed picture lies at its pixel's centre, so depth is then drawn on its own.
    std::optional<Target> depth_target_;
    std::optional<OverlayPainter> overlays_;
};

} // namespace overfly
