#pragma once

#include <cairo.h>
#include <pango/pango-layout.h>

#include <memory>
#include <string>

#include "geometry/base/primitives.h"

namespace stipple::plot {

/// Each part of a colour runs from 0 to 1, and an alpha of 1 is opaque.
struct Colour {
  double red = 0, green = 0, blue = 0;
  double alpha = 1;

  static constexpr Colour hex(unsigned rgb, double alpha = 1) {
    return {(rgb >> 16) / 255.0, (rgb >> 8 & 255) / 255.0, (rgb & 255) / 255.0, alpha};
  }
};

inline constexpr Colour kPaper = Colour::hex(0xffffff);
inline constexpr Colour kInk = Colour::hex(0x222222);

/// Returns a colour of kPalette. Greater indices start the list again.
Colour palette(std::size_t index);

/// Returns the colour at this fraction of the way along kRamp or kDivergingRamp. A fraction outside 0 to 1 gives the
/// colour at that end.
Colour ramp(double fraction, bool diverging = false);

struct TextStyle {
  double size = 8;  ///< This is the font size in points.

  /// With 0 the text starts at its place, with 0.5 it is centred there, and with 1 it ends there.
  double anchor = 0;

  bool upright = false;  ///< If so, the text is turned to read upwards.
  bool bold = false;
};

using Surface = std::unique_ptr<cairo_surface_t, void (*)(cairo_surface_t*)>;

/// A Cairo context, on which places are in points (1/72 inch) from the top left.
class Canvas {
 public:
  /// One point is `scale` units of the surface.
  Canvas(cairo_surface_t* surface, double scale);

  operator cairo_t*() const { return context_.get(); }

  void use(const Colour& colour);
  void fill(const Box& box, const Colour& colour);
  void line(Vec2 from, Vec2 to, const Colour& colour, double width);

  /// Strokes the current path.
  void stroke(const Colour& colour, double width);

  /// Draws one line of text as it is, with no markup. `at` is halfway up the letters.
  void text(const std::string& text, Vec2 at, const TextStyle& style = {});

  double width_of(const std::string& text, const TextStyle& style = {});
  /// Returns the text, cut short with an ellipsis if it is wider than this.
  std::string fitted(std::string text, double width, const TextStyle& style = {});

  /// Returns the <text> elements that the caller must add to an SVG file. Cairo would turn text into outlines there, so
  /// text() keeps it here and does not draw it.
  const std::string& svg_text() const { return svg_text_; }

 private:
  std::unique_ptr<cairo_t, void (*)(cairo_t*)> context_;
  std::unique_ptr<PangoLayout, void (*)(void*)> layout_;
  std::string svg_text_;
};

}  // namespace stipple::plot
