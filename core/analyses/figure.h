#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/io/text/units.h"
#include "geometry/plane/grid.h"
#include "geometry/plane/warp.h"

namespace stipple {

/// These colour a surface from its least value to its greatest, as 0xRRGGBB. They darken steadily, so that they also
/// read in grey and to the colour-blind. Figures and QGIS share them.
inline constexpr std::array<unsigned, 5> kRamp{0xf7f0b0, 0xa6d9a4, 0x4bb3bf, 0x2766ad, 0x141f5c};
/// These do the same for values on both sides of zero, which has the middle one.
inline constexpr std::array<unsigned, 5> kDivergingRamp{0x1f5fa8, 0x8fc0de, 0xf4f4f0, 0xf2a57e, 0xb0202e};

/// These are the colours of Okabe and Ito, which colour-blind readers can tell apart.
inline constexpr std::array<unsigned, 7> kPalette{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000};

/// One thing drawn in a panel. A null value breaks a line.
struct Series {
  enum class Kind {
    Line,
    FaintLine,
    DashedLine,  ///< It shows what randomness would give.
    Band,        ///< It fills from y to y2.
    Limits,      ///< They are thin lines at y and y2.
    Rug,         ///< It has a tick at each x.
    Spans,       ///< They run from x[0] to x[1], from x[2] to x[3], and so on.
    Markers,
    Outline,
    Traces,   ///< They are thin lines on a map.
    Contour,  ///< It is a bold outline on a map.
    Dots,
    Rings,  ///< They are dots whose areas follow their values.
    Crosses,
    Shaded,  ///< They are lines on a map, each coloured by the value of its vertices.
    Halo,    ///< It is a broad band along lines on a map.
    Names,
    Filled,  ///< They are closed shapes, such as the bars of a histogram.
    Spots,   ///< They are dots in a colour of the palette.
  };

  Kind kind = Kind::Line;
  std::string label{};  ///< The legend shows it, unless it is empty.
  std::vector<double> x{};
  std::vector<double> y{};
  std::vector<double> y2{};
  std::size_t colour = 0;  ///< It is an index of the palette.
  std::vector<double> values{};
  std::vector<std::string> names{};
  std::string_view layer{};   ///< If it draws the rows of a ranked layer, the values are their ranks.
  bool shows_events = false;  ///< If so, it gives away where single events are, as dots do, whatever its kind.
};

struct Image {
  Grid grid;
  /// This is called only when the image is drawn, since it takes far longer than all else in a figure.
  std::function<std::vector<double>()> values;
  double lone_peak = kNull;  ///< One event alone gives about this, if that is known.
};

/// A part of an x axis that has distances of its own.
struct Section {
  std::string name;
  Interval place;    ///< It takes up this part of the axis.
  double start = 0;  ///< Its own distance is this at the beginning of that part.
};

/// A table of ratios, row by row. A null one is left blank.
struct Matrix {
  std::vector<std::string> rows;
  std::vector<std::string> columns = rows;
  std::vector<double> ratios{};
  std::vector<bool> is_clear{};      ///< Only the ratios that are beyond chance get a colour.
  std::vector<std::string> notes{};  ///< If there are any, each stands under its ratio where there is room.
};

struct Panel {
  std::string x_label{};
  std::string y_label{};
  std::vector<Series> series{};
  bool log_x = false;
  bool from_zero = false;
  bool map = false;  ///< Both axes have one scale.
  std::optional<Image> image{};
  std::string colour_label{};  ///< An image or shaded lines get a colour bar with this label.
  bool diverging = false;
  std::vector<Section> sections{};
  double band_limit = kInfinity;   ///< A band may run off the top above this.
  bool wide = false;               ///< It has a row to itself.
  Unit unit{};                     ///< A map has a scale bar in this.
  std::optional<Warp> written{};   ///< If a map is not drawn in the user's coordinates, this gives those for its axes.
  std::vector<std::string> key{};  ///< These lines stand below the legend, and say what the labels on a map mean.
  std::optional<Matrix> matrix{};  ///< If it is there, it takes the place of the axes and the series.
  /// If there are any, these places on the x axis are its ticks, with their names.
  std::vector<std::pair<double, std::string>> x_ticks{};
  bool is_bare = false;       ///< If so, the axes have no ticks.
  bool has_frame = true;      ///< If not, a map has no scale bar either.
  Box extent{};               ///< A map shows at least this.
  double colour_top = kNull;  ///< If it is set, the colours run from 0 to this, whatever the values are.
};

/// What to draw, without saying how. The first panel is the main one. Any others stand side by side below it, unless
/// they are wide.
struct Figure {
  std::string title;
  std::vector<Panel> panels;
};

}  // namespace stipple
