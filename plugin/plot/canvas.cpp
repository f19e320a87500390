#include "plugin/plot/canvas.h"

#include <cpl_string.h>
#include <fmt/format.h>
#include <pango/pangocairo.h>

#include <array>

#include "core/analyses/figure.h"

namespace stipple::plot {
namespace {

/// Pango takes only UTF-8, and XML no control characters.
std::string printable(std::string text) {
  const bool sound = CPLIsUTF8(text.c_str(), -1) != 0;
  for (char& c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < ' ' || (!sound && byte > 0x7f)) c = byte < ' ' ? ' ' : '?';
  }
  return text;
}

}  // namespace

Colour palette(std::size_t index) { return Colour::hex(kPalette[index % kPalette.size()]); }

Colour ramp(double fraction, bool diverging) {
  const auto& stops = diverging ? kDivergingRamp : kRamp;
  const double position = std::clamp(fraction, 0.0, 1 - kMargin) * (stops.size() - 1);
  const Colour a = Colour::hex(stops[static_cast<std::size_t>(position)]);
  const Colour b = Colour::hex(stops[static_cast<std::size_t>(position) + 1]);
  const double part = position - std::floor(position);
  return {std::lerp(a.red, b.red, part), std::lerp(a.green, b.green, part), std::lerp(a.blue, b.blue, part)};
}

Canvas::Canvas(cairo_surface_t* surface, double scale)
    : context_(cairo_create(surface), cairo_destroy), layout_(pango_cairo_create_layout(*this), g_object_unref) {
  cairo_scale(*this, scale, scale);
  cairo_set_line_join(*this, CAIRO_LINE_JOIN_ROUND);

  const std::unique_ptr<cairo_font_options_t, void (*)(cairo_font_options_t*)> options(cairo_font_options_create(),
                                                                                       cairo_font_options_destroy);
  cairo_font_options_set_antialias(options.get(), CAIRO_ANTIALIAS_GRAY);
  cairo_font_options_set_hint_metrics(options.get(), CAIRO_HINT_METRICS_OFF);
  cairo_font_options_set_hint_style(options.get(), CAIRO_HINT_STYLE_NONE);
  PangoContext* fonts = pango_layout_get_context(layout_.get());
  pango_cairo_context_set_font_options(fonts, options.get());
  pango_context_set_round_glyph_positions(fonts, FALSE);
  pango_layout_set_single_paragraph_mode(layout_.get(), TRUE);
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
  const std::unique_ptr<PangoFontDescription, void (*)(PangoFontDescription*)> font(
      pango_font_description_from_string(style.bold ? "sans-serif bold" : "sans-serif"), pango_font_description_free);
  pango_font_description_set_absolute_size(font.get(), style.size * PANGO_SCALE);
  pango_layout_set_font_description(layout_.get(), font.get());
  pango_layout_set_text(layout_.get(), printable(text).c_str(), -1);
  int width = 0;
  pango_layout_get_size(layout_.get(), &width, nullptr);
  return pango_units_to_double(width);
}

void Canvas::text(const std::string& text, Vec2 at, const TextStyle& style) {
  if (text.empty()) return;
  const double width = width_of(text, style);
  const double baseline = 0.36 * style.size;

  if (cairo_surface_get_type(cairo_get_target(*this)) == CAIRO_SURFACE_TYPE_SVG) {
    const std::unique_ptr<char, void (*)(void*)> escaped(g_markup_escape_text(printable(text).c_str(), -1), g_free);
    // An embedding gives the direction without the attribute, on whose anchors viewers differ.
    const bool leftwards = pango_layout_get_direction(layout_.get(), 0) == PANGO_DIRECTION_RTL;
    svg_text_ += fmt::format(
        R"svg(<text transform="translate({:.2f} {:.2f}){}" y="{:.2f}" font-size="{}"{} text-anchor="{}">{}{}{}</text>)svg"
        "\n",
        at.x, at.y, style.upright ? " rotate(-90)" : "", baseline, style.size,
        style.bold ? R"( font-weight="bold")" : "",
        style.anchor == 0   ? "start"
        : style.anchor == 1 ? "end"
                            : "middle",
        leftwards ? "&#x202b;" : "", escaped.get(), leftwards ? "&#x202c;" : "");
    return;
  }

  cairo_save(*this);
  cairo_translate(*this, at.x, at.y);
  if (style.upright) cairo_rotate(*this, -kPi / 2);
  cairo_move_to(*this, -style.anchor * width, baseline);
  use(kInk);
  pango_cairo_show_layout_line(*this, pango_layout_get_line_readonly(layout_.get(), 0));
  cairo_new_path(*this);
  cairo_restore(*this);
}

std::string Canvas::fitted(std::string text, double width, const TextStyle& style) {
  if (width_of(text, style) <= width) return text;
  text.resize(std::min<std::size_t>(text.size(), 1000));
  // The later bytes of a character in UTF-8 begin with the bits 10.
  for (bool is_cut = true; !text.empty() && (is_cut || width_of(text + "\u2026", style) > width); text.pop_back())
    is_cut = (static_cast<unsigned char>(text.back()) & 0xc0U) == 0x80U;
  return text + "\u2026";
}

}  // namespace stipple::plot
