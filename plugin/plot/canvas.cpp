#include "plugin/plot/canvas.h"

#include <cpl_string.h>

#include <array>

#include "core/analyses/figure.h"

namespace stipple::plot {
namespace {

/// Cairo gives up on the whole page at text that is not UTF-8.
std::string printable(std::string text) {
  const bool sound = CPLIsUTF8(text.c_str(), -1) != 0;
  for (char& c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < ' ' || (!sound && byte > 0x7f)) c = byte < ' ' ? ' ' : '?';
  }
  return text;
}

}  // namespace

Colour palette(std::size_t index) {
  constexpr std::array<unsigned, 7> kColours{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000};
  return Colour::hex(kColours[index % kColours.size()]);
}

Colour ramp(double fraction, bool diverging) {
  const auto& stops = diverging ? kDivergingRamp : kRamp;
  const double position = std::clamp(fraction, 0.0, 1 - kMargin) * (stops.size() - 1);
  const Colour a = Colour::hex(stops[static_cast<std::size_t>(position)]);
  const Colour b = Colour::hex(stops[static_cast<std::size_t>(position) + 1]);
  const double part = position - std::floor(position);
  return {std::lerp(a.red, b.red, part), std::lerp(a.green, b.green, part), std::lerp(a.blue, b.blue, part)};
}

Canvas::Canvas(cairo_surface_t* surface, double scale) : context_(cairo_create(surface), cairo_destroy) {
  cairo_scale(*this, scale, scale);
  cairo_set_line_join(*this, CAIRO_LINE_JOIN_ROUND);
  const std::unique_ptr<cairo_font_options_t, void (*)(cairo_font_options_t*)> options(cairo_font_options_create(),
                                                                                       cairo_font_options_destroy);
  cairo_font_options_set_antialias(options.get(), CAIRO_ANTIALIAS_GRAY);
  cairo_font_options_set_hint_metrics(options.get(), CAIRO_HINT_METRICS_OFF);
  cairo_set_font_options(*this, options.get());
}

void Canvas::use(const Colour& colour) {
  cairo_set_source_rgba(*this, colour.red, colour.green, colour.blue, colour.alpha);
}

void Canvas::fill(const Box& box, const Colour& colour) {
  use(colour);
  cairo_rectangle(*this, box.low.x, box.low.y, box.width(), box.height());
  cairo_fill(*this);
}

void Canvas::line(Vec2 from, Vec2 to, const Colour& colour, double width) {
  cairo_move_to(*this, from.x, from.y);
  cairo_line_to(*this, to.x, to.y);
  stroke(colour, width);
}

void Canvas::stroke(const Colour& colour, double width) {
  use(colour);
  cairo_set_line_width(*this, width);
  cairo_stroke(*this);
}

double Canvas::width_of(const std::string& text, const TextStyle& style) {
  cairo_select_font_face(*this, "sans-serif", CAIRO_FONT_SLANT_NORMAL,
                         style.bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
  cairo_set_font_size(*this, style.size);
  cairo_text_extents_t extents{};
  cairo_text_extents(*this, printable(text).c_str(), &extents);
  return extents.x_advance;
}

void Canvas::text(const std::string& text, Vec2 at, const TextStyle& style) {
  const double width = width_of(text, style);
  cairo_save(*this);
  cairo_translate(*this, at.x, at.y);
  if (style.upright) cairo_rotate(*this, -kPi / 2);
  cairo_move_to(*this, -style.anchor * width, 0.36 * style.size);
  use(kInk);
  cairo_show_text(*this, printable(text).c_str());
  cairo_new_path(*this);
  cairo_restore(*this);
}

}  // namespace stipple::plot
