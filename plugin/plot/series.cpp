#include "plugin/plot/series.h"

#include <array>
#include <cassert>
#include <cstdint>
#include <cstring>
#include <set>

#include "geometry/base/numbers.h"

namespace stipple::plot {
namespace {

using Kind = Series::Kind;

constexpr Colour kBandColour = Colour::hex(0xd9d9d9);
constexpr Colour kSpanColour = Colour::hex(0xe69f00, 0.35);

void trace(Canvas& canvas, const Series& series, const Axis& x, const Axis& y) {
  for (std::size_t i = 0; i < series.y.size(); ++i) {
    if (std::isfinite(series.x[i] + series.y[i])) {
      cairo_line_to(canvas, x.place(series.x[i]), y.place(series.y[i]));
    } else {
      cairo_new_sub_path(canvas);
    }
  }
}

void draw_band(Canvas& canvas, const Series& series, const Axis& x, const Axis& y) {
  assert(series.y2.size() >= series.y.size());
  const auto known = [&](std::size_t i) {
    return i < series.y.size() && std::isfinite(series.x[i] + series.y[i] + series.y2[i]);
  };
  for (std::size_t begin = 0, end = 0; begin < series.y.size(); begin = end + 1) {
    cairo_new_sub_path(canvas);
    for (end = begin; known(end); ++end) cairo_line_to(canvas, x.place(series.x[end]), y.place(series.y[end]));
    for (std::size_t i = end; i-- > begin;) cairo_line_to(canvas, x.place(series.x[i]), y.place(series.y2[i]));
  }
  canvas.use(kBandColour);
  cairo_fill(canvas);
}

void draw_discs(Canvas& canvas, const Series& series, const Axis& x, const Axis& y, double radius,
                const Colour& colour) {
  canvas.use(colour);
  for (std::size_t i = 0; i < series.y.size(); ++i) {
    cairo_arc(canvas, x.place(series.x[i]), y.place(series.y[i]), radius, 0, 2 * kPi);
    cairo_fill(canvas);
  }
}

Colour dot_colour(const Series& series) {
  return series.colour == 0 ? Colour::hex(0xb84500, 0.85) : Colour::hex(0x222222, 0.6);
}

double dot_radius(const Series& series) {
  return std::clamp(14 / std::sqrt(static_cast<double>(series.x.size())), 0.45, 1.6);
}

/// Draws rings whose areas follow their values. They are open, so that a large one hides little. The median one is
/// about as large as a plain dot, unless the greatest would then be too large.
void draw_rings(Canvas& canvas, const Series& series, const Axis& x, const Axis& y) {
  constexpr double kGreatest = 7;
  const double greatest = *std::max_element(series.values.begin(), series.values.end());
  const double scale =
      std::min(1.3 * dot_radius(series) / std::sqrt(median(series.values)), kGreatest / std::sqrt(greatest));
  for (std::size_t i = 0; i < series.y.size(); ++i) {
    cairo_new_sub_path(canvas);
    cairo_arc(canvas, x.place(series.x[i]), y.place(series.y[i]), std::max(0.2, scale * std::sqrt(series.values[i])), 0,
              2 * kPi);
    canvas.stroke(dot_colour(series), 0.45);
  }
}

void draw_crosses(Canvas& canvas, const Series& series, const Axis& x, const Axis& y) {
  const double arm = 1 + dot_radius(series);
  for (const auto& [colour, width] : {std::pair(kPaper, 0.6 * arm), std::pair(kInk, 0.25 * arm)}) {
    for (std::size_t i = 0; i < series.y.size(); ++i) {
      const Vec2 at{x.place(series.x[i]), y.place(series.y[i])};
      for (const Vec2 half : {Vec2{arm, 0}, Vec2{0, arm}}) canvas.line(at - half, at + half, colour, width);
    }
  }
}

void draw_rug(Canvas& canvas, const Series& series, const Axis& x, const Axis& y) {
  // Ticks closer than ink can show are drawn once.
  constexpr double kPerPoint = 10;
  std::set<double> places;
  for (const double value : series.x) places.insert(std::round(x.place(value) * kPerPoint) / kPerPoint);
  for (const double place : places)
    canvas.line({place, y.start + 2}, {place, y.start + kRugHeight - 1}, Colour::hex(0x222222, 0.7), 0.4);
}

void stroke_round(Canvas& canvas, const Colour& colour, double width) {
  cairo_set_line_cap(canvas, CAIRO_LINE_CAP_ROUND);
  canvas.stroke(colour, width);
  cairo_set_line_cap(canvas, CAIRO_LINE_CAP_BUTT);
}

/// Draws lines in the colours of their values. The pieces are sorted into shades, so that each shade is one stroke and
/// the darkest go on top. The more ink there is, the thinner the lines are.
void draw_shaded(Canvas& canvas, const Series& series, const Axis& x, const Axis& y, const Axis& scale) {
  constexpr std::size_t kShades = 48;
  std::array<Series, kShades> shades;
  double ink = 0;
  for (std::size_t i = 0; i < series.x.size(); ++i) {
    Series& shade =
        shades[static_cast<std::size_t>(std::fmin(std::fmax(series.values[i] / scale.high * kShades, 0), kShades - 1))];
    // A piece that goes on from the last in its shade needs no caps, which take Cairo's time and memory.
    if (const std::size_t size = shade.x.size(); size > 1 && std::isnan(shade.x.back()) &&
                                                 shade.x[size - 2] == series.x[i] && shade.y[size - 2] == series.y[i]) {
      shade.x.pop_back();
      shade.y.pop_back();
      continue;
    }
    shade.x.push_back(series.x[i]);
    shade.y.push_back(series.y[i]);
    if (i > 0)
      ink += std::fmax(0, std::hypot(x.place(series.x[i]) - x.place(series.x[i - 1]),
                                     y.place(series.y[i]) - y.place(series.y[i - 1])));
  }

  const double width = std::clamp(12'000 / ink, 0.4, 2.6);
  // The palest shade needs an edge to show on paper.
  for (std::size_t k = 0; k < kShades && width > 1; ++k) {
    trace(canvas, shades[k], x, y);
    stroke_round(canvas, Colour::hex(0x999999), width + 0.5);
  }
  for (std::size_t k = 0; k < kShades; ++k) {
    trace(canvas, shades[k], x, y);
    stroke_round(canvas, k == 0 && width <= 1 ? Colour::hex(0xcfcfc4) : ramp((static_cast<double>(k) + 0.5) / kShades),
                 width);
  }
}

/// Draws each name at the first corner of its place where it covers no earlier one and stays inside the axes, trying
/// four ever wider gaps. A name that fits nowhere is left out.
void draw_names(Canvas& canvas, const Series& series, const Axis& x, const Axis& y) {
  constexpr TextStyle kStyle{.anchor = 0.5, .bold = true};
  std::vector<Box> taken;
  for (std::size_t i = 0; i < series.names.size(); ++i) {
    const Vec2 at{x.place(series.x[i]), y.place(series.y[i])};
    const Vec2 half{canvas.width_of(series.names[i], kStyle) / 2 + 1.5, 4.5};
    for (int attempt = 0; attempt < 16; ++attempt) {
      const int ring = attempt / 4;
      const double gap = 4 + 10.0 * ring;
      const Vec2 centre =
          at + Vec2{(attempt % 2 == 0 ? 1 : -1) * (half.x + gap), (attempt % 4 < 2 ? -1 : 1) * (half.y + gap)};
      const Box box{centre - half, centre + half};
      const bool covers =
          std::any_of(taken.begin(), taken.end(), [&](const Box& other) { return other.overlaps(box); });
      if (covers || !Box{{x.start, y.end}, {x.end, y.start}}.contains(box)) continue;
      canvas.line(at, centre, kInk, 0.4);
      canvas.fill(taken.emplace_back(box), kPaper);
      canvas.text(series.names[i], centre, kStyle);
      break;
    }
  }
}

}  // namespace

void draw_series(Canvas& canvas, const Series& series, const Axis& x, const Axis& y, const Axis& scale) {
  assert(series.x.size() >= series.y.size());
  constexpr std::array<double, 2> kDashes{4, 3};
  Colour colour = palette(series.colour);
  switch (series.kind) {
    case Kind::Line:
    case Kind::FaintLine:
      colour.alpha = series.kind == Kind::Line ? 1 : 0.7;
      trace(canvas, series, x, y);
      return canvas.stroke(colour, series.kind == Kind::Line ? 1.3 : 0.6);
    case Kind::DashedLine:
    case Kind::Outline:
      cairo_set_dash(canvas, kDashes.data(), series.kind == Kind::DashedLine ? 2 : 0, 0);
      trace(canvas, series, x, y);
      canvas.stroke(kInk, series.kind == Kind::DashedLine ? 0.8 : series.x.size() > 3000 ? 0.25 : 0.6);
      return cairo_set_dash(canvas, nullptr, 0, 0);
    case Kind::Band:
      return draw_band(canvas, series, x, y);
    case Kind::Limits:
      for (const auto* values : {&series.y, &series.y2}) {
        trace(canvas, {.x = series.x, .y = *values}, x, y);
        canvas.stroke(Colour::hex(0x999999), 0.5);
      }
      return;
    case Kind::Rug:
      return draw_rug(canvas, series, x, y);
    case Kind::Spans:
      for (std::size_t i = 0; i + 1 < series.x.size(); i += 2) {
        canvas.fill({{x.place(series.x[i]) - 0.25, y.end}, {x.place(series.x[i + 1]) + 0.25, y.start}},
                    series.colour == 0 ? kSpanColour : Colour::hex(0x7b2d8e, 0.3));
      }
      return;
    case Kind::Traces:
      trace(canvas, series, x, y);
      return canvas.stroke(Colour::hex(0xb84500, 0.7), series.x.size() > 3000 ? 0.3 : 0.6);
    case Kind::Contour:
      trace(canvas, series, x, y);
      stroke_round(canvas, kPaper, 2.2);
      trace(canvas, series, x, y);
      return stroke_round(canvas, series.colour == 0 ? Colour::hex(0xd55e00) : Colour::hex(0x5c1a70), 1.2);
    case Kind::Rings:
      return draw_rings(canvas, series, x, y);
    case Kind::Crosses:
      return draw_crosses(canvas, series, x, y);
    case Kind::Markers:
      draw_discs(canvas, series, x, y, 4, kPaper);
      return draw_discs(canvas, series, x, y, 3, colour);
    case Kind::Shaded:
      return draw_shaded(canvas, series, x, y, scale);
    case Kind::Halo:
      trace(canvas, series, x, y);
      return stroke_round(canvas, Colour::hex(series.colour == 0 ? 0xf2a94e : 0xb0449a), 6);
    case Kind::Names:
      return draw_names(canvas, series, x, y);
    case Kind::Filled:
      trace(canvas, series, x, y);
      canvas.use({colour.red, colour.green, colour.blue, 0.35});
      cairo_fill_preserve(canvas);
      return canvas.stroke(colour, 0.5);
    case Kind::Spots:
      return draw_discs(canvas, series, x, y, series.x.size() > 1000 ? 0.8 : 1.3, colour);
    case Kind::Dots:
      return draw_discs(canvas, series, x, y, dot_radius(series), dot_colour(series));
  }
}

void draw_key(Canvas& canvas, const Series& series, const Box& box) {
  const Axis x{0, 1, false, box.low.x, box.high.x};
  const Axis y{0, 1, false, series.kind == Kind::Rug ? box.low.y - 1 : box.high.y, box.low.y};
  Series sample{series.kind, "", {0, 1}, {0.5, 0.5}, {1, 1}, series.colour};
  if (series.kind == Kind::Band || series.kind == Kind::Limits) sample.y = {0, 0};
  if (series.kind == Kind::Filled) sample = {series.kind, "", {0, 1, 1, 0, 0}, {0, 0, 1, 1, 0}, {}, series.colour};
  if (series.kind == Kind::Rug) sample.x = {0.2, 0.4, 0.8};
  for (const Kind single : {Kind::Markers, Kind::Dots, Kind::Rings, Kind::Crosses, Kind::Spots}) {
    if (series.kind == single) sample.x = sample.y = sample.values = {0.5};
  }
  draw_series(canvas, sample, x, y);
}

void draw_image(Canvas& canvas, const Grid& grid, const std::vector<double>& values, const Axis& x, const Axis& y,
                const Axis& scale) {
  assert(values.size() == grid.size());
  const Surface pixels(
      cairo_image_surface_create(CAIRO_FORMAT_ARGB32, static_cast<int>(grid.columns), static_cast<int>(grid.rows)),
      cairo_surface_destroy);
  unsigned char* data = cairo_image_surface_get_data(pixels.get());
  const auto stride = static_cast<std::size_t>(cairo_image_surface_get_stride(pixels.get()));
  const auto byte = [](double part) { return static_cast<std::uint32_t>(std::lround(255 * part)); };
  for (std::size_t i = 0; data != nullptr && i < grid.size(); ++i) {
    if (std::isnan(values[i])) continue;
    const Colour colour = ramp((values[i] - scale.low) / (scale.high - scale.low), scale.low < 0);
    const std::uint32_t pixel = 0xffU << 24 | byte(colour.red) << 16 | byte(colour.green) << 8 | byte(colour.blue);
    std::memcpy(data + i / grid.columns * stride + i % grid.columns * sizeof pixel, &pixel, sizeof pixel);
  }
  cairo_surface_mark_dirty(pixels.get());

  const Vec2 corner{x.place(grid.corner.x), y.place(grid.corner.y)};
  cairo_save(canvas);
  cairo_translate(canvas, corner.x, corner.y);
  cairo_scale(canvas, x.place(grid.corner.x + grid.cell.x) - corner.x, y.place(grid.corner.y - grid.cell.y) - corner.y);
  cairo_set_source_surface(canvas, pixels.get(), 0, 0);
  cairo_paint(canvas);
  cairo_restore(canvas);
}

}  // namespace stipple::plot
