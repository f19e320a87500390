#pragma once

#include <cairo.h>
#include <pango/pango-layout.h>

#include <memory>
#include <string>

#include "geometry/base/primitives.h"

namespace stipple::plot {

struct Colour {
  double red = 0, green = 0, blue = 0;
  double alpha = 1;

  static constexpr Colour hex(unsigned rgb, double alpha = 1) {
    return {(rgb >> 16) / 255.0, (rgb >> 8 & 255) / 255.0, (rgb & 255) / 255.0, alpha};
  }
};

inline constexpr Colour kPaper = Colour::hex(0xffffff);
inline constexpr Colour kInk = Colour::hex(0x222222);

/// The colours of Okabe and Ito, which colour-blind readers can tell apart.
Colour palette(std::size_t index);
/// Along kRamp or kDivergingRamp, from 0 to 1.
Colour ramp(double fraction, bool diverging = false);

struct TextStyle {
  double size = 8;
  double anchor = 0;  ///< 0 starts at the place, 0.5 is centred on it, 1 ends there.
  bool upright = false;
  bool bold = false;
};

using Surface = std::unique_ptr<cairo_surface_t, void (*)(cairo_surface_t*)>;

/// A Cairo context, in points from the top left.
class Canvas {
 public:
  Canvas(cairo_surface_t* surface, double scale);

  operator cairo_t*() const { return context_.get(); }

  void use(const Colour& colour);
  void fill(const Box& box, const Colour& colour);
  void line(Vec2 from, Vec2 to, const Colour& colour, double width);
  /// Strokes the current path.
  void stroke(const Colour& colour, double width);
  /// Drawn as it is, with no markup. `at` is halfway up the letters.
  void text(const std::string& text, Vec2 at, const TextStyle& style = {});
  double width_of(const std::string& text, const TextStyle& style = {});
  /// Cairo would turn the text of an SVG file into outlines. So it is not drawn there, but kept as these elements.
  const std::string& svg_text() const { return svg_text_; }

 private:
  std::unique_ptr<cairo_t, void (*)(cairo_t*)> context_;
  std::unique_ptr<PangoLayout, void (*)(void*)> layout_;
  std::string svg_text_;
};

}  // namespace stipple::plot
