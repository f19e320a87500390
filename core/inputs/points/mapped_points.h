#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/inputs/event_columns.h"
#include "core/inputs/points/traces.h"
#include "core/inputs/reading.h"
#include "core/inputs/two_types.h"
#include "core/io/read/trend_raster.h"
#include "geometry/plane/window.h"

namespace stipple {

enum class WindowOrigin { Given, Hull, Box };

struct MappedSettings {
  Reading reading;
  SourceChoice points;
  SourceChoice window;
  WindowOrigin origin = WindowOrigin::Given;
  ColumnSettings columns;
  std::optional<SecondType> other;
  /// Each value of this field, of the window or of the points, makes a plot.
  NamedValue group_by;
  /// If so, the input is one part of many, and so may have no usable point.
  bool is_part = false;
  bool takes_lines = false;
  bool needs_window = true;  ///< If not, no result depends on the window, and its absence gets no warning.
  /// These name a file, or several separated by commas. A point where one has no value is left out.
  NamedValue trend{};
  NamedValue covariates{};
  NamedValue factors{};
  NamedValue factor_field{};
  /// These give polygons or points with a count, which become the second type.
  SourceChoice population{};
  NamedValue population_field{};

  /// Returns the options that from() looks at, apart from its parameters and the weights.
  static Options options();
  /// Throws UsageError.
  static MappedSettings from(const Arguments& args, const option::Dataset* other = nullptr,
                             const Option* group_by = nullptr);
};

/// A trend or a covariate over one plot.
struct PlotRaster {
  enum class Kind { Values, Distance, Class };

  std::string name;                          ///< A covariate's coefficient has this name.
  std::string label;                         ///< Messages call it this.
  std::shared_ptr<const TrendRaster> cells;  ///< Only the values of a raster have these.
  /// This gives null where there is no value, and for a class 1 or 0. It is safe to call from many threads.
  std::function<double(Vec2)> at = [own = cells](Vec2 p) { return own->at(p); };
  Kind kind = Kind::Values;
  std::string reference{};  ///< A class is compared with the class of this name.
};

/// A window and the points in it, in the measuring frame.
struct Plot {
  std::string name;  ///< It is empty unless the window is grouped.
  std::shared_ptr<const Window> window;
  Sample sample;
  /// Other processes hold so many points of the first type, and so many of those have a weight of 0.
  std::size_t elsewhere = 0;
  std::size_t weightless_elsewhere = 0;
  std::vector<PlotRaster> rasters{};
  /// If the second type is a population in polygons, each of its points has its own here.
  std::vector<std::shared_ptr<const Window>> blocks{};

  std::size_t count() const { return sample.first.size() + elsewhere; }
};

/// What every analysis of points in a window starts from.
struct MappedPoints {
  Frame frame;
  std::vector<Plot> plots;
  EventColumns columns;          ///< These are of the first type. Its weights have gone with its points.
  std::optional<Traces> traces;  ///< If the input is lines they are here, and the one plot has no points.
  std::size_t unusable = 0;      ///< So many records were skipped for having no position, no weight or no mark.
  std::size_t outside = 0;       ///< So many points were dropped for lying in no window.

  /// Reads the input and the window, and reports all that it drops or assumes. Throws DataError if no point is left.
  static MappedPoints read(const MappedSettings& settings, Monitor& monitor);
};

/// Warns if distances in the frame are off by more than 1%.
void warn_unless_flat(const Frame& frame, std::string_view what, const CrsSettings& settings, Monitor& monitor);

}  // namespace stipple
