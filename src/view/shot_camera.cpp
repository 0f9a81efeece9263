#include "view/shot_camera.h"

namespace overfly {

Camera shot_camera(const Flight& /*flight*/, const Ground& /*ground*/, const Stage& stage, const Pose& pose,
                   const Shot& shot, glm::ivec2 size) {
    Attitude attitude = pose.attitude;
    if (!shot.bank) attitude.roll_deg = 0;
    if (shot.camera == CameraMode::down) attitude = {attitude.yaw_deg, -90, 0};
    return camera_at(stage, pose.position, attitude, shot.tilt_deg, shot.fov_deg, size);
}

} // namespace overfly
