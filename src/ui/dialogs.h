#pragma once

#include "formats/export_route.h"
#include "ui/actions.h"
#include "ui/file_dialog.h"
#include "ui/record_dialog.h"

namespace overfly {

/// The modal dialogs, of which the most pressing one is shown.
class Dialogs {
public:
    RecordDialog record;

    static bool any_wanted(App& app);
    void show(App& app, const std::vector<Menu>& menus);

private:
    void show_terrain(App& app);
    void show_export(App& app);

    FileDialog file_;
    std::optional<TerrainSpec> spec_; ///< As it is being changed.
    int export_format_ = 0;
    ExportOptions export_options_;
};

} // namespace overfly
