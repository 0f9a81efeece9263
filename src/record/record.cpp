// A pipeline with short queues: one thread plans the coming frames, this one draws and reads them back, and
// others encode and write them.
#include "record/record.h"

#include "base/worker_pool.h"
#include "record/stats.h"
#include "record/studio.h"
#include "render/driver.h"

#include <future>

namespace overfly {
namespace {

constexpr std::size_t planned_ahead = 2, waiting_to_be_written = 1;
constexpr std::size_t most_bytes_being_encoded = 256 * mebibyte;

PlannedFrame plan_frame(const Take& take, const RecordSettings& settings, std::size_t frame) {
    const Pose pose = take.pose(frame);
    const Camera camera = take.camera(pose);
    return {frame, pose, camera, take.landscape.plan(camera, settings.pixel_error)};
}

/// Goes through the take's frames on a thread of its own, a little ahead of whoever asks.
class Planner {
public:
    /// Nothing for a frame that the sink has already.
    using Step = std::optional<PlannedFrame>;

    Planner(const Take& take, const RecordSettings& settings, const Sink& sink)
        : steps_(planned_ahead),
          work_(std::async(std::launch::async, [&, this] { plan(take, settings, sink); })) {}
    ~Planner() { steps_.close(); }
    Planner(const Planner&) = delete;
    Planner& operator=(const Planner&) = delete;

    /// Once for each frame. Throws what the planning threw.
    Step next() {
        std::optional<Step> step = steps_.pop();
        if (!step) work_.get();
        return std::move(step).value();
    }

private:
    void plan(const Take& take, const RecordSettings& settings, const Sink& sink) {
        try {
            for (std::size_t frame = take.range.first; frame <= take.range.last; ++frame) {
                if (!steps_.push(sink.has(frame) ? Step() : plan_frame(take, settings, frame))) return;
            }
        } catch (...) {
            steps_.close();
            throw;
        }
    }

    Channel<Step> steps_;
    std::future<void> work_;
};

unsigned writer_count(const Sink& sink, glm::ivec2 size) {
    const std::size_t picture_bytes = (3 + sizeof(float)) * size.x * size.y;
    const std::size_t wanted =
        std::min<std::size_t>(usable_cores() / 2 + 1, most_bytes_being_encoded / picture_bytes);
    return sink.is_parallel() ? std::clamp<std::size_t>(wanted, 1, 8) : 1;
}

/// Returns how many frames the sink had already.
std::size_t shoot_frames(const RecordSettings& settings, const Take& take, Studio& studio, Sink& sink,
                         FrameClock& clock, const Progress& progress) {
    // One for each writer, each place in their queue, and the drawing: so one is always free.
    const unsigned threads = writer_count(sink, settings.size);
    std::vector<Picture> pictures(threads + waiting_to_be_written + 1);
    Channel<Picture*> free_pictures(pictures.size());
    for (Picture& picture : pictures) free_pictures.push(&picture);

    Planner planner(take, settings, sink);
    WorkerPool writers(threads, waiting_to_be_written);
    std::size_t kept = 0;
    for (std::size_t i = 0; i < take.range.count(); ++i) {
        progress(recording_task, kept + clock.finished(), take.range.count());
        const Planner::Step planned = planner.next();
        if (!planned) {
            ++kept;
            continue;
        }
        Picture* const picture = free_pictures.pop().value();
        studio.shoot(*planned, *picture);
        writers.submit([&, picture, triangles = planned->list.triangles()] {
            sink.write(*picture);
            clock.frame_finished(triangles);
            free_pictures.push(picture);
        });
    }
    writers.finish();
    progress(recording_task, take.range.count(), take.range.count());
    return kept;
}

std::unique_ptr<Sink> open_sink(const RecordSettings& settings, const Take& take, const Access& access) {
    const OutputKind kind = output_kind(settings.output);
    if (kind == OutputKind::folder) return folder_sink(settings, take, driver_name(), access);
    if (kind == OutputKind::stream) return stream_sink();
    if (take.range.count() == 0)
        throw InputError("--shard: this part has no frames to make a video of; use fewer parts");
    return video_sink(settings, *access.notes);
}

void warn_of_buried_frames(const Take& take, Notes& notes) {
    constexpr double touching_m = 0.05; // as on a pad
    std::size_t count = 0, first = 0;
    for (std::size_t frame = take.range.first; frame <= take.range.last; ++frame) {
        const Vec3 eye = take.landscape.stage().to_mission(take.camera(take.pose(frame)).eye);
        const std::optional<double> ground_m = take.scene.ground->height(Vec2(eye));
        if (ground_m && eye.z < *ground_m - touching_m && count++ == 0) first = frame;
    }
    if (count > 0) {
        notes.warn(
            "the camera is under the ground in {} of the {} frames recorded, first in frame {}; overfly "
            "check shows where",
            count, take.range.count(), first);
    }
}

} // namespace

void record(const RecordSettings& settings, const std::function<std::unique_ptr<Take>()>& open,
            const Access& access, const Progress& progress) {
    check_settings(settings);
    std::atomic<bool> has_no_opengl = false;
    auto opening = std::async(std::launch::async, [&] {
        std::unique_ptr<Take> take = open();
        take->landscape.prepare([&](std::string_view task, std::size_t done, std::size_t total) {
            if (has_no_opengl) throw Cancelled();
            progress(task, done, total);
        });
        // The first frame's tiles are then built by the time that they can be drawn.
        if (take->range.count() > 0 && !settings.resume) plan_frame(*take, settings, take->range.first);
        return take;
    });
    std::unique_ptr<Take> take;
    std::optional<Studio> studio;
    try {
        studio.emplace(settings);
    } catch (const MachineError&) {
        has_no_opengl = true;
        try {
            opening.get(); // bad input is named first, as in every other command
        } catch (const Cancelled&) {
        }
        throw;
    }
    take = opening.get();
    studio->set_up(*take);

    const std::unique_ptr<Sink> sink = open_sink(settings, *take, access);
    FrameClock clock;
    if (const std::size_t kept = shoot_frames(settings, *take, *studio, *sink, clock, progress))
        access.notes->info("{}: {} finished frame(s) were kept, and {} drawn", settings.output, kept,
                           clock.finished());
    sink->finish(progress);
    warn_of_buried_frames(*take, *access.notes);
    if (!settings.poses.empty()) take->write_poses(settings.poses, take->range);
    if (!settings.stats.empty()) write_file(settings.stats, clock.json(driver_name()));
}

} // namespace overfly
