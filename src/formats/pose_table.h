// The CSV of poses that `overfly path` and every recording write.
#pragma once

#include "flight/field.h"
#include "flight/frames.h"
#include "flight/pose.h"

namespace overfly {

constexpr std::string_view pose_columns =
    "frame,distance,time,x,y,z,lon,lat,yaw,pitch,roll,ground,clearance,leg";

/// Hands the table to `write` in parts: the header, then the frames from `first` to `last`, inclusive.
/// Each field adds a column at the end.
void write_pose_table(const Flight& flight, const Ground& ground, const Frames& frames, std::size_t first,
                      std::size_t last, const std::function<void(std::string_view)>& write,
                      const Fields& fields = {});

} // namespace overfly
