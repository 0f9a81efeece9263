#include "ui/field_legend.h"

namespace overfly {

void draw_field_legend(const Canvas& canvas, Vec2 corner, const FieldReadings& field,
                       std::string_view remark) {
    Vec2 pen = corner + canvas.px(0, field_legend_height / 2);
    const auto write = [&](std::string_view words, Colour colour = palette::text) {
        if (!words.empty()) pen.x = canvas.label(pen, anchor::left, words, colour).high.x + canvas.px(3);
    };
    const auto swatch = [&](double width, Colour colour) {
        canvas.box({pen - canvas.px(0, 4), pen + canvas.px(width, 4)}, colour);
        pen.x += canvas.px(width);
    };
    write(printable(field.name));
    if (field.range.all_unknown()) return write("the flight is outside its grid", palette::muted);

    constexpr int steps = 24;
    write(fmt::format("{:.4g}", field.range.low));
    for (int step = 0; step < steps; ++step)
        swatch(4, field_colour(field.range.high > field.range.low ? step / (steps - 1.0) : 0));
    pen.x += canvas.px(3);
    write(fmt::format("{:.4g}", field.range.high));
    if (std::ranges::any_of(field.values, [](double value) { return std::isnan(value); })) {
        pen.x += canvas.px(6);
        swatch(12, palette::muted);
        pen.x += canvas.px(3);
        write("unknown");
    }
    pen.x += canvas.px(6);
    write(remark, palette::muted);
}

} // namespace overfly
