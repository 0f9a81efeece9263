#include "ui/theme.h"

#include <imgui.h>

#include <initializer_list>

namespace overfly {

void apply_theme(double scale) {
    ImGuiStyle style;
    style.WindowPadding = {12, 10};
    style.FramePadding = {8, 4};
    style.ItemSpacing = {8, 6};
    style.ItemInnerSpacing = {6, 4};
    style.CellPadding = {4, 2};
    style.ScrollbarSize = 11;
    style.GrabMinSize = 10;
    style.WindowRounding = 7;
    style.PopupRounding = style.ChildRounding = 5;
    style.FrameRounding = style.GrabRounding = style.TabRounding = 4;
    style.DisplaySafeAreaPadding = {0, 0};
    style.DisabledAlpha = 0.4F;
    style.ScaleAllSizes(static_cast<float>(scale));
    style.MouseCursorScale = static_cast<float>(scale); // unrounded, since px() reads the scale from here

    const auto paint = [&](std::initializer_list<ImGuiCol> parts, Colour colour) {
        for (const ImGuiCol part : parts) style.Colors[part] = ImGui::ColorConvertU32ToFloat4(colour);
    };
    constexpr Colour floating = colour_of(0x1e242e), field = colour_of(0x090c11), lit = colour_of(0x3a4557);
    paint({ImGuiCol_Text}, palette::text);
    paint({ImGuiCol_TextDisabled}, palette::muted);
    paint({ImGuiCol_WindowBg, ImGuiCol_PopupBg}, floating);
    paint({ImGuiCol_ChildBg, ImGuiCol_ScrollbarBg, ImGuiCol_MenuBarBg, ImGuiCol_TableRowBg,
           ImGuiCol_TableRowBgAlt, ImGuiCol_ResizeGrip, ImGuiCol_NavHighlight, ImGuiCol_SliderGrab,
           ImGuiCol_SliderGrabActive},
          0);
    paint({ImGuiCol_Border, ImGuiCol_Separator, ImGuiCol_TableBorderStrong, ImGuiCol_TableBorderLight,
           ImGuiCol_ScrollbarGrab},
          palette::rule);
    paint({ImGuiCol_FrameBg}, field);
    paint({ImGuiCol_FrameBgHovered, ImGuiCol_FrameBgActive, ImGuiCol_TitleBg, ImGuiCol_TitleBgActive},
          palette::raised);
    paint({ImGuiCol_TableHeaderBg}, palette::panel);
    paint({ImGuiCol_Button}, colour_of(0x2c3543));
    paint({ImGuiCol_ButtonHovered, ImGuiCol_HeaderHovered, ImGuiCol_ScrollbarGrabHovered}, lit);
    paint({ImGuiCol_Header, ImGuiCol_TextSelectedBg}, faded(palette::accent, 0.45));
    paint(
        {ImGuiCol_ButtonActive, ImGuiCol_HeaderActive, ImGuiCol_ScrollbarGrabActive, ImGuiCol_PlotHistogram},
        palette::accent);
    paint({ImGuiCol_CheckMark, ImGuiCol_DragDropTarget}, palette::path);
    paint({ImGuiCol_ModalWindowDimBg}, faded(palette::ink, 0.55));
    ImGui::GetStyle() = style;
}

} // namespace overfly
