#include "plugin/plot/panel.h"

#include <fmt/format.h>

#include "core/io/text/text.h"
#include "plugin/plot/matrix.h"
#include "plugin/plot/series.h"

namespace stipple::plot {
namespace {

using Kind = Series::Kind;

constexpr double kLegendRow = 12;
constexpr double kColourBarRoom = 70;
constexpr Colour kGridColour = Colour::hex(0xececec);

std::string typeset(const std::string& label) { return replaced(label, "2)", "\u00b2)"); }

/// A map of lines may have no width of its own, and names need room.
Box with_room(const Box& box, const Panel& panel) {
  if (!panel.wide) return box.grown(0.02 * box.longer_side());
  const Vec2 half{std::max(box.width(), box.height() / 2) / 2, std::max(box.height(), box.width() / 4) / 2};
  return Box{box.centre() - half, box.centre() + half}.grown(0.05 * box.longer_side());
}

/// Draws the legend in rows from the top of the room, and returns its height.
double draw_legend(Canvas& canvas, const Panel& panel, const Box& room) {
  constexpr double kKeyWidth = 14;
  Vec2 at = room.low;
  for (const Series& series : panel.series) {
    if (series.label.empty() || series.x.empty()) continue;
    const double width = kKeyWidth + 4 + canvas.width_of(series.label);
    if (at.x + width > room.high.x && at.x > room.low.x) at = {room.low.x, at.y + kLegendRow};
    draw_key(canvas, series, {at + Vec2{0, 2}, at + Vec2{kKeyWidth, kLegendRow - 2}});
    canvas.text(series.label, at + Vec2{kKeyWidth + 4, kLegendRow / 2});
    at.x += width + 12;
  }
  if (at == room.low && !panel.key.empty()) at.y -= kLegendRow;
  for (const std::string& line : panel.key) {
    at.y += kLegendRow;
    canvas.text(canvas.fitted(line, room.width()), {room.low.x, at.y + kLegendRow / 2});
  }
  return at.y - room.low.y + kLegendRow + 4;
}

double widest_label(Canvas& canvas, const std::vector<Axis::Tick>& ticks) {
  double widest = 0;
  for (const Axis::Tick& tick : ticks) widest = std::max(widest, canvas.width_of(tick.label));
  return widest;
}

bool has_colours(const Panel& panel) { return !panel.colour_label.empty(); }

/// Draws the colour bar to the right of the frame, and returns its scale.
Axis draw_colour_bar(Canvas& canvas, const Panel& panel, const std::vector<double>& cells, const Box& frame) {
  const auto [range, is_cut_below, is_cut_above] = ColourScale::of(panel, cells);
  const double height = std::max(frame.height(), 120.0);
  const Axis scale{range.from, range.to, false, frame.low.y + height, frame.low.y};
  const double left = frame.high.x + 10;
  if (is_cut_above) {
    for (const Vec2 p : {Vec2{0, 0}, {9, 0}, {4.5, -8}}) cairo_line_to(canvas, left + p.x, scale.end + p.y);
    canvas.use(ramp(1, panel.diverging));
    cairo_fill(canvas);
  }
  if (is_cut_below) {
    for (const Vec2 p : {Vec2{0, 0}, {9, 0}, {4.5, 8}}) cairo_line_to(canvas, left + p.x, scale.start + p.y);
    canvas.use(ramp(0, true));
    cairo_fill(canvas);
  }

  constexpr int kShades = 128;
  for (int i = 0; i < kShades; ++i) {
    canvas.fill({{left, scale.end}, {left + 9, std::lerp(scale.start, scale.end, 1.0 * i / kShades)}},
                ramp((i + 0.5) / kShades, panel.diverging));
  }

  const std::vector<Axis::Tick> ticks = scale.ticks(5);
  for (const Axis::Tick& tick : ticks) {
    canvas.line({left + 9, scale.place(tick.value)}, {left + 12, scale.place(tick.value)}, kInk, 0.5);
    canvas.text(tick.label, {left + 14, scale.place(tick.value)});
  }
  canvas.text(typeset(panel.colour_label), {left + 23 + widest_label(canvas, ticks), frame.low.y + height / 2},
              {.size = 9, .anchor = 0.5, .upright = true});
  return scale;
}

/// Returns the ticks along one edge of a panel. On a map they are round numbers in the user's own coordinates.
std::vector<Axis::Tick> ticks_along(const Axis& axis, double count, const Panel& panel, const Box& range,
                                    double Vec2::*way) {
  if (panel.is_bare) return {};
  if (!panel.written) return axis.ticks(count);
  const auto own = [&](double value) {
    Vec2 p = range.low;
    p.*way = value;
    return (*panel.written)(p).*way;
  };
  const double first = own(axis.low);
  const double last = own(axis.high);
  std::vector<Axis::Tick> ticks = Axis{std::min(first, last), std::max(first, last)}.ticks(count);
  for (Axis::Tick& tick : ticks) {
    Interval between{axis.low, axis.high};
    for (int round = 0; round < 20; ++round) {
      const double middle = (between.from + between.to) / 2;
      ((own(middle) < tick.value) == (first < last) ? between.from : between.to) = middle;
    }
    tick.value = between.from;
  }
  if (first > last) std::reverse(ticks.begin(), ticks.end());
  return ticks;
}

/// Draws a bar of a round length below the left end of a map's axis.
void draw_scale_bar(Canvas& canvas, const Axis& x, const Unit& unit, double level) {
  const double length = Axis{0, x.high - x.low}.ticks(8)[1].value;
  const double end = x.place(x.low + length);
  canvas.fill({{x.start, level - 1}, {end, level + 1}}, kInk);
  canvas.text(unit.about(length), {end + 4, level});
}

/// Draws the ticks below `level`. A tick whose label would run into the one before it is left out.
void draw_x_ticks(Canvas& canvas, const Axis& x, const Panel& panel, const Box& range, double level) {
  std::vector<Axis::Tick> named;
  named.reserve(panel.x_ticks.size());
  for (const auto& [value, label] : panel.x_ticks) named.push_back({value, label});
  const auto ticks = [&](double count) {
    return named.empty() ? ticks_along(x, count, panel, range, &Vec2::x) : named;
  };
  double taken = -kInfinity;  // The last label ends here.
  for (const Axis::Tick& tick : ticks(std::max(1.5, (x.end - x.start) / (30 + 1.5 * widest_label(canvas, ticks(5)))))) {
    const double place = x.place(tick.value);
    const double half = canvas.width_of(tick.label) / 2;
    if (place - half < taken + 3) continue;
    taken = place + half;
    canvas.line({place, level}, {place, level + 3}, kInk, 0.5);
    canvas.text(tick.label, {place, level + 10}, {.anchor = 0.5});
  }
}

/// Draws each section with its name above it and its own distances below, where there is room. The ticks have one step
/// in all sections. Returns the words that tell that step, to follow the label of the axis.
std::string draw_sections(Canvas& canvas, const std::vector<Section>& sections, const Axis& x, const Box& frame) {
  constexpr double kNarrowest = 10;
  constexpr std::size_t kMostDivided = 80;
  const Axis::Tick step = Axis{0, x.high - x.low}.ticks(frame.width() / 8)[1];
  double taken = -kInfinity;
  for (const Section& section : sections) {
    const Interval room{x.place(section.place.from), x.place(section.place.to)};
    if (sections.size() <= kMostDivided)
      canvas.line({room.from, frame.low.y}, {room.from, frame.high.y}, Colour::hex(0x888888), 0.4);
    if (canvas.width_of(section.name, {.size = 7}) + 2 < room.length()) {
      canvas.text(section.name, {(room.from + room.to) / 2, frame.low.y - 5}, {.size = 7, .anchor = 0.5});
    } else if (room.length() >= kNarrowest) {
      canvas.text(section.name, {room.from + 5, frame.low.y + 2}, {.size = 7, .anchor = 1, .upright = true});
    }

    // A tick on a divider belongs to the section that starts there. Each is labelled where there is room.
    const double first = steps_covering(section.start, step.value);
    for (int k = 0; sections.size() <= kMostDivided; ++k) {
      const double distance = (first + k) * step.value;
      if (distance - section.start >= section.place.length()) break;
      const double place = x.place(section.place.from + distance - section.start);
      const std::string label = fmt::format("{:.10g}", distance + 0.0);
      const double half = canvas.width_of(label, {.size = 7}) / 2;
      const bool has_room = room.length() >= kNarrowest && place - half > taken + 3 && place + half < room.to;
      canvas.line({place, frame.high.y}, {place, frame.high.y + (has_room ? 3 : 1.5)}, kInk, 0.4);
      if (!has_room) continue;
      canvas.text(label, {place, frame.high.y + 10}, {.size = 7, .anchor = 0.5});
      taken = place + half;
    }
  }
  return sections.size() <= kMostDivided ? ", with a tick every " + step.label : "";
}

}  // namespace

Box data_range(const Panel& panel) {
  // A band that flares at one end, as near r = 0, is cut off rather than let flatten the curves.
  Box box = panel.extent;
  Box across = panel.extent;
  for (const Series& series : panel.series) {
    for (std::size_t i = 0; i < series.x.size(); ++i) {
      if (!std::isfinite(series.x[i])) continue;
      across.add({series.x[i], 0});
      const bool is_band = series.kind == Kind::Band || series.kind == Kind::Limits;
      if (is_band && i < series.x.size() / 20) continue;
      for (const auto* values : {&series.y, &series.y2}) {
        if (i >= values->size() || !std::isfinite((*values)[i])) continue;
        box.add({series.x[i], std::min((*values)[i], is_band ? panel.band_limit : kInfinity)});
      }
    }
  }

  if (box.empty()) return {{1, 0}, {2, 1}};
  box.low.x = !panel.map && !panel.log_x && across.low.x > 0 && across.low.x < across.width() / 10 ? 0 : across.low.x;
  box.high.x = across.high.x;
  if (!panel.sections.empty())
    std::tie(box.low.x, box.high.x) = std::pair(panel.sections[0].place.from, panel.sections.back().place.to);
  if (panel.map) return with_room(box, panel);

  if (panel.from_zero) box.low.y = 0;
  const double margin = box.height() > 0 ? 0.05 * box.height() : 1;
  box.high.y += margin;
  if (!panel.from_zero) box.low.y -= margin;
  if (!(box.width() > 0)) box.high.x += 1;
  return box;
}

ColourScale ColourScale::of(const Panel& panel, const std::vector<double>& cells) {
  // A few extreme cells must not wash out the map. An arrowhead shows that the scale stops short of them.
  std::vector<double> values{0};
  double lowest = 0;
  const auto add = [&](const std::vector<double>& more) {
    std::copy_if(more.begin(), more.end(), std::back_inserter(values), [](double v) { return v > 0; });
    for (const double value : more) lowest = std::fmin(lowest, value);
  };
  add(cells);
  for (const Series& series : panel.series) {
    if (series.kind == Kind::Shaded) add(series.values);
  }
  std::sort(values.begin(), values.end());
  const double most = values[values.size() - 1 - values.size() / 500];

  // Where next to nothing was found a logarithm is far below zero, so the positive side sets the scale.
  double peak = std::max(values.back() > 1.5 * most ? most : values.back(), std::min(-lowest, 1.0));
  if (!(peak > 0)) peak = 1;
  if (panel.colour_top > 0) peak = panel.colour_top;
  return {{panel.diverging ? -peak : 0, peak}, -lowest > peak, values.back() > peak};
}

double natural_height(const Panel& panel, double width) {
  if (panel.matrix) return kLegendRow * static_cast<double>(panel.key.size()) + 8 + matrix_height(*panel.matrix, width);
  if (!panel.map) return 0.58 * width;
  const Box range = data_range(panel);
  return 52 + kLegendRow * static_cast<double>(panel.key.size()) +
         std::clamp((width - 80 - (has_colours(panel) ? kColourBarRoom : 0)) * range.height() / range.width(), 120.0,
                    width);
}

Box draw_panel(Canvas& canvas, const Panel& panel, const Box& room) {
  if (panel.matrix) {
    const double top = draw_legend(canvas, panel, {room.low + Vec2{12, 0}, room.high});
    draw_matrix(canvas, *panel.matrix, {room.low + Vec2{0, top}, room.high});
    return room;
  }
  const Box range = data_range(panel);
  Axis y{range.low.y, range.high.y};
  const std::vector<Axis::Tick> y_ticks =
      ticks_along(y, panel.map ? std::clamp(5 * range.height() / range.width(), 1.5, 5.0) : 5, panel, range, &Vec2::y);
  const double label_room = 16 + widest_label(canvas, y_ticks);
  Box frame{room.low + Vec2{12 + label_room, 0}, room.high - Vec2{has_colours(panel) ? 14 + kColourBarRoom : 14, 34}};
  frame.low.y += draw_legend(canvas, panel, frame) + (panel.sections.empty() ? 0 : 8);
  if (panel.map) {
    frame.high =
        frame.low + std::min(frame.width() / range.width(), frame.height() / range.height()) * (range.high - range.low);
  }

  const bool has_rug =
      std::any_of(panel.series.begin(), panel.series.end(), [](const Series& s) { return s.kind == Kind::Rug; });
  const Axis x{range.low.x, range.high.x, panel.log_x, frame.low.x, frame.high.x};
  y.start = frame.high.y - (has_rug ? kRugHeight + 1 : 0);
  y.end = frame.low.y;

  for (const Axis::Tick& tick : y_ticks) {
    const double place = y.place(tick.value);
    if (!panel.map) canvas.line({frame.low.x, place}, {frame.high.x, place}, kGridColour, 0.5);
    canvas.line({frame.low.x - 3, place}, {frame.low.x, place}, kInk, 0.5);
    canvas.text(tick.label, {frame.low.x - 5, place}, {.anchor = 1});
  }
  if (panel.sections.empty()) draw_x_ticks(canvas, x, panel, range, frame.high.y);
  if (panel.map && frame.width() > 160 && panel.has_frame) draw_scale_bar(canvas, x, panel.unit, frame.high.y + 23);
  const std::string scale_of_x = panel.sections.empty() ? "" : draw_sections(canvas, panel.sections, x, frame);
  canvas.text(panel.x_label + scale_of_x, {frame.centre().x, frame.high.y + 23}, {.size = 9, .anchor = 0.5});
  canvas.text(panel.y_label, {frame.low.x - label_room, frame.centre().y}, {.size = 9, .anchor = 0.5, .upright = true});
  const std::vector<double> cells = panel.image ? panel.image->values() : std::vector<double>();
  const Axis scale =
      has_colours(panel) ? draw_colour_bar(canvas, panel, cells, frame) : Axis{0, std::fmax(panel.colour_top, kTiny)};

  cairo_save(canvas);
  cairo_rectangle(canvas, frame.low.x, frame.low.y, frame.width(), frame.height());
  cairo_clip(canvas);
  if (panel.image) draw_image(canvas, panel.image->grid, cells, x, y, scale);
  for (const Series& series : panel.series) draw_series(canvas, series, x, y, scale);
  cairo_restore(canvas);
  if (!panel.has_frame) return frame;
  cairo_rectangle(canvas, frame.low.x, frame.low.y, frame.width(), frame.height());
  canvas.stroke(kInk, 0.5);
  return frame;
}

}  // namespace stipple::plot
