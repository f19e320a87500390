#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/inputs/points/traces.h"
#include "core/inputs/reading.h"
#include "core/io/read/trend_raster.h"
#include "geometry/plane/window.h"

namespace stipple {

enum class WindowOrigin { Given, Hull, Box };

struct MappedSettings {
  Reading reading;
  SourceChoice points;
  SourceChoice window;
  WindowOrigin origin = WindowOrigin::Given;
  NamedValue weight_field;
  /// A second type. Without a path of its own it is in the dataset of the first.
  std::optional<SourceChoice> other;
  /// A field of the window: each of its values makes a plot.
  NamedValue group_by;
  /// The input is one part of many, and so may have no usable point.
  bool is_part = false;
  bool takes_lines = false;
  bool weights_are_marks = false;
  /// A raster, or several separated by commas, that must have a value at each point.
  NamedValue trend{};
  NamedValue covariates{};

  /// The options that from() looks at, apart from its parameters and the weights.
  static Options options();
  /// Throws UsageError.
  static MappedSettings from(const Arguments& args, const option::Dataset* other = nullptr,
                             const Option* group_by = nullptr);
};

/// A trend or a covariate over one plot.
struct PlotRaster {
  std::string name;   ///< Of a covariate's coefficient.
  std::string label;  ///< For messages.
  std::shared_ptr<const TrendRaster> cells;
};

/// A window and the points in it, in the measuring frame.
struct Plot {
  std::string name;  ///< Empty unless the window is grouped.
  std::shared_ptr<const Window> window;
  Sample sample;
  /// Points of the first type that other processes hold, and how many of those have a weight of 0.
  std::size_t elsewhere = 0;
  std::size_t weightless_elsewhere = 0;
  std::vector<PlotRaster> rasters{};

  std::size_t count() const { return sample.first.size() + elsewhere; }
};

/// What every analysis of points in a window starts from.
struct MappedPoints {
  Frame frame;
  std::vector<Plot> plots;
  std::optional<Traces> traces;  ///< If the input is lines. The one plot then has no points.
  std::size_t unusable = 0;      ///< Records skipped for having no position or no weight.
  std::size_t outside = 0;       ///< Points dropped for lying in no window.

  /// Reads the input and the window, and reports all that it drops or assumes. Throws DataError if no point is left.
  static MappedPoints read(const MappedSettings& settings, Monitor& monitor);
};

/// Warns if distances in the frame are off by more than 1%.
void warn_unless_flat(const Frame& frame, std::string_view what, const CrsSettings& settings, Monitor& monitor);

}  // namespace stipple
