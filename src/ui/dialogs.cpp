#include "ui/dialogs.h"

#include "ui/jobs.h"

#include <imgui_internal.h>

namespace overfly {
namespace {

void show_task(App& app) {
    app.redraw_within(0.1);
    if (!begin_dialog("task", app.session.task_title() + "…", 400)) return;
    const Worker::Status status = app.session.task().status();
    text(sentence(printable(status.task)), palette::muted);
    // With no measure of progress, a short bar sweeps to and fro.
    const double sweep = 0.4 + 0.4 * std::sin(2 * ImGui::GetTime());
    const Vec2 corner = to_vec(ImGui::GetCursorScreenPos());
    const Canvas bar = app.canvas({corner, corner + Vec2(ImGui::GetContentRegionAvail().x, px(6))});
    bar.box(bar.area(), palette::ink, 3);
    bar.box({bar.area().at({status.share > 0 ? 0 : sweep, 0}),
             bar.area().at({status.share > 0 ? status.share : sweep + 0.2, 1})},
            palette::accent, 3);
    ImGui::Dummy({0, px(12)});
    ImGui::SetCursorPosX(ImGui::GetContentRegionMax().x - px(96));
    if (button("Cancel", "", true, px(96)) || is_escape_pressed()) app.session.task().cancel();
    ImGui::EndPopup();
}

void show_question(App& app) {
    constexpr std::size_t most_in_a_row = 3;
    const Question& question = app.session.questions.front();
    if (!begin_dialog("question", printable(question.title), 480)) return;
    wrapped_text(sentence(printable(question.text)), palette::muted);
    ImGui::Spacing();
    const std::size_t count = question.answers.size();
    const bool is_list =
        count > most_in_a_row ||
        std::ranges::any_of(question.answers, [](const auto& answer) { return answer.label.size() > 20; });
    const float gap = ImGui::GetStyle().ItemSpacing.x, width = is_list ? -FLT_MIN : px(138);
    std::optional<std::size_t> chosen;
    if (is_enter_pressed()) chosen = 0;
    if (is_escape_pressed()) chosen = count - 1;
    if (is_list)
        ImGui::BeginChild("answers", {0, std::min<float>(count, 10.5) * ImGui::GetFrameHeightWithSpacing()});
    if (!is_list) ImGui::SetCursorPosX(ImGui::GetContentRegionMax().x - count * (width + gap) + gap);
    for (std::size_t i = 0; i < count; ++i) {
        if (i > 0 && !is_list) ImGui::SameLine();
        const std::string label =
            fmt::format("{}###{}", replace_all(printable(question.answers[i].label), "##", "# #"), i);
        if ((i == 0 ? main_button : button)(label.c_str(), "", true, width)) chosen = i;
    }
    if (is_list) ImGui::EndChild();
    ImGui::EndPopup();
    if (chosen) app.session.answer(*chosen);
}

void show_shortcuts(App& app, const std::vector<Menu>& menus) {
    constexpr std::array<std::pair<const char*, const char*>, 9> mouse{
        {{"Click the ground", "Add a waypoint"},
         {"Click the path", "Insert one"},
         {"Drag one", "Move it"},
         {"Shift+drag it in 3D", "Raise it"},
         {"Ctrl+click", "Select more"},
         {"Shift+drag", "Select in a box"},
         {"Drag, right-drag", "Turn, pan"},
         {"Right-click", "More to do there"},
         {"Esc", "Cancel a drag"}}};
    if (!begin_dialog("shortcuts", "Mouse and keys", 850)) return;
    const auto row = [](std::string_view keys, std::string_view effect, double keys_width) {
        const float left = ImGui::GetCursorPosX();
        text(keys, palette::path);
        ImGui::SameLine();
        ImGui::SetCursorPosX(left + px(keys_width));
        text(effect);
    };
    const auto rows_of = [&](const Menu& menu, double keys_width) {
        heading(menu.title);
        for (const Action& action : menu.actions) {
            if (action.chord.key != 0) row(chord_text(action.chord), action.label, keys_width);
        }
    };
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {px(8), px(2)});
    ImGui::PushStyleVar(ImGuiStyleVar_CellPadding, {px(8), 0});
    if (ImGui::BeginTable("keys", 3)) {
        ImGui::TableNextColumn();
        heading("Mouse");
        for (const auto& [gesture, effect] : mouse) row(gesture, effect, 132);
        rows_of(menus[3], 132);
        ImGui::TableNextColumn();
        rows_of(menus[1], 84);
        rows_of(menus[0], 84);
        ImGui::TableNextColumn();
        rows_of(menus[2], 60);
        ImGui::EndTable();
    }
    ImGui::PopStyleVar(2);
    ImGui::SetCursorPosX(ImGui::GetContentRegionMax().x - px(96));
    if (main_button("Close", "", true, px(96)) || is_escape_pressed() || is_enter_pressed())
        app.dialog = Dialog::none;
    ImGui::EndPopup();
}

/// The first label stands for nothing.
template <class Enum>
void optional_choice(const char* label, std::span<const char* const> labels, std::optional<Enum>& value) {
    int chosen = value ? static_cast<int>(*value) + 1 : 0;
    form_row(label);
    ImGui::PushID(label);
    if (drop_down("##choice", labels, chosen))
        value = chosen == 0 ? std::nullopt : std::optional(static_cast<Enum>(chosen - 1));
    ImGui::PopID();
}

void picture_rows(const App& app, TerrainSpec& spec, const HeightFile& file) {
    const RasterInfo& info = file.raster->info();
    const double cell_m = spec.cell_size_m.value_or(app.document().ground().cell_size_m({}));
    if (!info.georeference) {
        double shown_m = cell_m;
        form_row("One pixel is");
        if (number_field("##cell", shown_m, {short_measure(app.unit()), 1e-6, 1e6, 3}))
            spec.cell_size_m = shown_m;
        form_row("");
        text(fmt::format("{} × {} pixels: {} by {}", info.size.x, info.size.y,
                         format_distance(cell_m * (info.size.x - 1), app.unit()),
                         format_distance(cell_m * (info.size.y - 1), app.unit())),
             palette::muted);
    }
    if (info.bands.size() >= 3)
        optional_choice(
            "Heights are",
            std::array{"Found out from the file", "Shades of grey", "Mapbox Terrain-RGB", "Terrarium"},
            spec.encoding);
    if (!info.is_picture || spec.encoding.value_or(file.encoding) != Encoding::gray) return;
    Vec2 range = spec.height_range.value_or(height_range_of(file));
    for (int end = 0; end < 2; ++end) {
        form_row(end == 0 ? "Black is at" : "White is at");
        if (number_field(end == 0 ? "##black" : "##white", range[end], app.length(-1e5, 1e5)))
            spec.height_range = range;
    }
}

} // namespace

void Dialogs::show_terrain(App& app) {
    const bool is_asked = app.session.asks_for_scale;
    if (!spec_) spec_ = app.project().terrain;
    if (!begin_dialog("terrain", is_asked ? "How large is this terrain?" : "Scale and units", 440)) return;
    if (is_asked)
        wrapped_text(
            "A picture does not say how wide or how high its ground is. These figures are only guesses.",
            palette::muted);
    const auto& layers = app.document().ground().terrain().layers;
    const HeightFile* const file =
        layers.empty() || layers.front().files.empty() ? nullptr : &layers.front().files.front();
    if (file) picture_rows(app, *spec_, *file);
    if (!is_asked) {
        optional_choice("Heights are in", std::array{"What the file says", "Metres", "Feet"},
                        spec_->height_unit);
        form_row("Coordinates");
        text_field("##crs", spec_->crs, "the file's, or such as EPSG:32611");
        form_row("No-data value");
        number_field("##nodata", spec_->nodata, {{"", 1}, -1e39, 1e39, 6, "the file's"});
        form_row("Between samples");
        int surface = static_cast<int>(spec_->surface);
        if (drop_down("##surface", std::array{"Bilinear", "Ferguson's smooth surface"}, surface))
            spec_->surface = static_cast<Interpolation>(surface);
    }
    ImGui::Spacing();
    const DialogAnswer answer = dialog_buttons("Apply");
    ImGui::EndPopup();
    if (answer == DialogAnswer::none) return;
    if (answer == DialogAnswer::yes && is_asked && file)
        confirm_scale(*spec_, *file, app.document().ground());
    if (answer == DialogAnswer::yes && *spec_ != app.project().terrain) app.session.change_terrain(*spec_);
    spec_.reset();
    app.session.asks_for_scale = false;
    app.dialog = Dialog::none;
}

void Dialogs::show_export(App& app) {
    if (!begin_dialog("export", "Export the route", 440)) return;
    std::vector<const RouteFormat*> formats;
    std::vector<std::string> titles;
    for (const RouteFormat& format : route_formats()) {
        if (!format.written_as) continue;
        formats.push_back(&format);
        titles.push_back(fmt::format("{} ({})", format.title, format.extensions.front()));
    }
    std::vector<const char*> labels(titles.size());
    std::ranges::transform(titles, labels.begin(), &std::string::c_str);
    wrapped_text(
        "An autopilot flies straight legs. The fewest that stay close to the curve are written, and then "
        "checked.",
        palette::muted);
    form_row("Format");
    drop_down("##format", labels, export_format_);
    const RouteFormat& format = *formats.at(export_format_);
    form_row("Tolerance", "How far the legs may stray from the curve");
    const std::string usual = format_length(default_tolerance_m, app.unit());
    number_field("##tolerance", export_options_.tolerance_m,
                 {short_measure(app.unit()), 0.01, 1e5, 2, usual.c_str()});
    form_row("Most waypoints");
    std::optional<double> most = export_options_.max_waypoints;
    if (number_field("##most", most, {{"", 1}, 2, 1e6, 0, "the format's limit"}))
        export_options_.max_waypoints = most;
    const bool is_mission =
        format.written_as == ExportFormat::plan || format.written_as == ExportFormat::waypoints;
    if (is_mission)
        optional_choice("Heights above", std::array{"Home", "Sea level", "The ground"},
                        export_options_.heights);
    ImGui::Spacing();
    const DialogAnswer answer = dialog_buttons("Export…");
    ImGui::EndPopup();
    if (answer != DialogAnswer::none) app.dialog = Dialog::none;
    if (answer != DialogAnswer::yes) return;
    ExportOptions options = export_options_;
    options.format = format.written_as;
    if (!is_mission) options.heights.reset();
    ask_to_export(app, options, {format.extensions.begin(), format.extensions.end()});
}

bool Dialogs::any_wanted(App& app) {
    Session& session = app.session;
    return session.task().is_busy() || !session.questions.empty() || session.file_request ||
           session.asks_for_scale || app.dialog != Dialog::none;
}

void Dialogs::show(App& app, const std::vector<Menu>& menus) {
    if (app.session.task().is_busy()) return show_task(app);
    if (app.session.file_request) return file_.show(app);
    if (!app.session.questions.empty()) return show_question(app);
    if (app.session.asks_for_scale) return show_terrain(app);
    switch (app.dialog) {
        case Dialog::terrain:
            return show_terrain(app);
        case Dialog::record:
            return record.show(app);
        case Dialog::export_route:
            return show_export(app);
        case Dialog::shortcuts:
            return show_shortcuts(app, menus);
        case Dialog::none:
            if (ImGui::GetTopMostPopupModal()) ImGui::ClosePopupToLevel(0, true);
    }
}

} // namespace overfly
