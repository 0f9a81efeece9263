#include "record/studio.h"

namespace overfly {
namespace {

/// The most that every OpenGL 3.3 driver has.
constexpr int antialias_samples = 4;

} // namespace

Studio::Studio(const RecordSettings& settings)
    : settings_(settings),
      needs_depth_(settings.depth || settings.overlays.contains(OverlayKind::path)),
      target_(settings.size, settings.antialias ? antialias_samples : 1) {
    if (needs_depth_ && settings.antialias) depth_target_.emplace(settings.size);
    renderer_.warm_up(target_, {.anisotropic = settings.anisotropic});
}

void Studio::set_up(const Take& take) {
    stage_ = take.landscape.stage();
    if (!settings_.overlays.empty() || !settings_.credit.empty())
        overlays_.emplace(settings_, take, renderer_);
}

void Studio::shoot(const PlannedFrame& planned, Picture& picture) {
    picture.frame = planned.frame;
    if (depth_target_) {
        renderer_.draw(planned.list, *depth_target_);
        picture.depth = depth_target_->read_depth(planned.list);
    }
    renderer_.draw(planned.list, target_, {.anisotropic = settings_.anisotropic});
    if (needs_depth_ && !depth_target_) picture.depth = target_.read_depth(planned.list);
    if (overlays_) {
        target_.bind();
        overlays_->paint({planned.camera, stage_, needs_depth_ ? &picture.depth : nullptr}, planned.pose);
    }
    picture.colour = target_.read_colour(std::move(picture.colour));
}

} // namespace overfly
