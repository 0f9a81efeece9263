#include "ui/analysis.h"

#include "formats/read_field.h"
#include "terrain/sources.h"

namespace overfly {
namespace {

/// A rehearsal that is ready this soon shows in the same picture as the edit.
constexpr std::chrono::milliseconds patience(8);

Trace trace_of(const Rehearsal& rehearsal) {
    if (!rehearsal.flight) return {};
    const Ground& ground = rehearsal.document->ground();
    return make_trace(*rehearsal.flight, ground,
                      {ground.frame(), rehearsal.document->project.look.exaggeration});
}

Rival rival_of(Document document, Curve curve, const Progress& progress) {
    document.project.curve = curve;
    const Rehearsal rehearsal = rehearse(std::make_shared<const Document>(std::move(document)));
    Rival rival{curve, trace_of(rehearsal)};
    tint(rival.trace, 0, infinity, palette::curves.at(static_cast<std::size_t>(curve)));
    if (rehearsal.flight)
        rival.check = check_flight(rehearsal.document->project, *rehearsal.flight,
                                   rehearsal.document->ground(), progress);
    return rival;
}

} // namespace

Colour colour_of(const Finding& finding) {
    constexpr std::array colours{palette::unknown, palette::caution, palette::danger};
    return colours.at(static_cast<std::size_t>(finding.severity()));
}

Colour field_colour(double share) {
    constexpr std::array<Vec3, 4> stops{{{72, 82, 220}, {40, 175, 190}, {120, 215, 100}, {250, 240, 90}}};
    const double along = std::round(std::clamp(share, 0.0, 1.0) * 48) / 16;
    const auto stop = std::min(static_cast<std::size_t>(along), stops.size() - 2);
    const glm::uvec3 rgb(glm::mix(stops[stop], stops[stop + 1], along - stop));
    return colour_of(rgb.x << 16 | rgb.y << 8 | rgb.z);
}

Analysis::Analysis(Session& session, const std::function<void()>& wake)
    : session_(session),
      rehearsal_(std::make_shared<const Rehearsal>(Rehearsal{session.editor.snapshot()})),
      rehearser_(wake),
      checker_(wake, Worker::Priority::low),
      comparer_(wake, Worker::Priority::low),
      field_reader_(wake, Worker::Priority::low) {}

void Analysis::update() {
    const Document& document = session_.document();
    const bool is_other_ground = document.scene.ground != rehearsal_->document->scene.ground;
    if (is_other_ground) {
        for (Worker* const worker : {&rehearser_, &checker_, &comparer_}) worker->cancel();
        rehearsal_ = std::make_shared<const Rehearsal>(Rehearsal{session_.editor.snapshot()});
        asked_version_ = rehearsal_version_ = std::nullopt;
        trace_ = {};
        check_.reset();
        readings_.reset();
        rivals_.clear();
    }
    if (is_other_ground || field_specs_ != document.project.fields) start_fields();
    if (asked_version_ != session_.editor.version()) start_rehearsal();
    for (Worker* const worker : {&rehearser_, &checker_, &comparer_, &field_reader_})
        session_.attempt([&] { worker->poll(); });
    const bool needs_rivals = compares_curves || overlays_curves;
    if (!needs_rivals && compared_) {
        comparer_.cancel();
        compared_ = nullptr;
        rivals_.clear();
    }
    if (needs_rivals && compared_ != rehearsal_) start_rivals();
    if (painted_field_ != shown_field || painted_overlaid_ != overlays_curves) paint();
}

void Analysis::start_rehearsal() {
    asked_version_ = session_.editor.version();
    const bool keeps_up = !rehearser_.is_busy();
    rehearser_.submit(
        [this, version = asked_version_, document = session_.editor.snapshot()](const Progress&) {
            auto rehearsal = std::make_shared<const Rehearsal>(rehearse(document));
            return [this, version, rehearsal, trace = trace_of(*rehearsal)]() mutable {
                rehearsal_ = rehearsal;
                rehearsal_version_ = version;
                trace_ = std::move(trace);
                start_check();
                paint();
            };
        });
    if (keeps_up) rehearser_.wait_for(patience);
}

void Analysis::start_check() {
    if (!rehearsal_->flight || !session_.editor.is_dragging()) checker_.cancel();
    if (!rehearsal_->flight) return check_.reset();
    checker_.submit([this, rehearsal = rehearsal_](const Progress& progress) {
        std::optional<CheckResult> check;
        std::string problem;
        try {
            check = check_flight(rehearsal->document->project, *rehearsal->flight,
                                 rehearsal->document->ground(), progress);
        } catch (const std::runtime_error& error) {
            problem = error.what();
        }
        return [this, rehearsal, check, problem] {
            check_ = check;
            check_problem_ = problem;
            checked_ = rehearsal;
            paint();
        };
    });
}

void Analysis::start_rivals() {
    compared_ = rehearsal_;
    comparer_.submit([this, document = rehearsal_->document](const Progress& progress) {
        std::vector<Rival> rivals;
        for (std::size_t i = 0; i < curve_names.words.size(); ++i)
            rivals.push_back(rival_of(*document, static_cast<Curve>(i), progress));
        return [this, rivals = std::move(rivals)]() mutable { rivals_ = std::move(rivals); };
    });
}

void Analysis::start_fields() {
    field_specs_ = session_.document().project.fields;
    field_reader_.cancel();
    fields_.clear();
    paint();
    if (field_specs_.empty()) return;
    field_reader_.submit([this, document = session_.editor.snapshot(),
                          access = session_.access()](const Progress&) {
        std::vector<std::optional<Field>> fields;
        for (const FieldSpec& spec : document->project.fields) {
            std::optional<Field>& field = fields.emplace_back();
            // One that fails does not hide the others. The session asks about one that has moved.
            if (!is_missing(spec.path))
                session_.attempt([&] { field = open_fields({spec}, document->ground(), access).front(); });
        }
        return [this, fields] {
            fields_ = fields;
            paint();
        };
    });
}

void Analysis::paint() {
    painted_overlaid_ = overlays_curves;
    tint(trace_, 0, infinity,
         overlays_curves ? palette::curves.at(static_cast<std::size_t>(rehearsal_->document->project.curve))
                         : palette::path);
    painted_field_ = shown_field;
    readings_.reset();
    if (shown_field && *shown_field < fields_.size() && fields_[*shown_field]) {
        const Field& field = *fields_[*shown_field];
        FieldReadings readings{field.name};
        for (const TracePoint& point : trace_.points) {
            readings.values.push_back(field.value_at(point.position).value_or(not_a_number));
            readings.range.add(readings.values.back());
        }
        for (std::size_t i = 0; i < trace_.points.size(); ++i) {
            const double share = (readings.values[i] - readings.range.low) /
                                 std::max(readings.range.high - readings.range.low, 1e-12);
            trace_.points[i].colour = std::isnan(readings.values[i]) ? palette::muted : field_colour(share);
        }
        readings_ = std::move(readings);
    }
    if (!check_) return;
    for (const Colour gravity : {palette::unknown, palette::caution, palette::danger}) {
        for (const Finding& finding : check_->findings) {
            if (colour_of(finding) == gravity) tint(trace_, finding.from_m, finding.to_m, gravity);
        }
    }
}

} // namespace overfly
