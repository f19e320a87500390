#pragma once

// How a Field reaches the user: as a raster or as values at points, and as a map.

#include "core/analyses/analysis.h"
#include "core/estimators/kernel/kernel.h"
#include "core/inputs/points/mapped_points.h"
#include "core/inputs/points/query_points.h"
#include "core/inputs/points/zones.h"
#include "geometry/plane/window.h"

namespace stipple::surface {

inline constexpr option::Dataset kAt{{.name = "at",
                                      .type = OptionType::Vector,
                                      .label = "Places to evaluate at",
                                      .help = "Points to evaluate at, or polygons to take the mean over. The result is "
                                              "then a layer with their fields, not a raster.",
                                      .holds = "point polygon table"},
                                     "at_layer",
                                     "at_where"};
inline constexpr auto kZoneCount = field::whole("n", "The number of events in the polygon", "With polygons");

struct FieldSettings {
  SourceChoice at;
  NamedValue resolution;
  NamedValue extent;
  std::optional<Box> box;  ///< This is the extent, if one is given.
  std::size_t columns = 0;
  std::size_t rows = 0;

  static Options options();
  /// Throws UsageError.
  static FieldSettings from(const Arguments& args);
};

/// A field, with what its values are counted in.
struct FieldView {
  std::shared_ptr<const Field> field;
  double factor = 1;  ///< It turns the values into `unit`.
  std::string unit;
};

/// Where a field is wanted: on a raster, at some points, or over some polygons.
class FieldOutput {
 public:
  /// Reads those, so that a fault in them shows before the work. `layer` is theirs. The settings and the mapped
  /// points must outlive this.
  FieldOutput(const FieldSettings& settings, const LayerSpec& layer, const MappedPoints& mapped, const Reading& reading,
              Monitor& monitor);

  /// Adds the raster or the layer to the result. By default a raster covers the window and resolves the kernel.
  void add(const FieldView& view, const Smoother& smoother, Report& report);
  /// Draws the field over the window, with `marks` and the points that it was asked at. `label` names the quantity.
  Panel map(const FieldView& view, std::string_view label, std::vector<Series> marks) const;

 private:
  const FieldSettings& settings_;
  const MappedPoints& mapped_;
  std::optional<QueryPoints> places_;
  std::vector<Zones::Part> zones_;
  std::optional<Table> zone_table_;
};

/// Returns the cells that a figure shows of the window.
Grid figure_grid(const Window& window);
/// Draws the window, coloured by values on those cells. They are in `unit`, which may be empty.
Panel image_panel(std::function<std::vector<double>()> values, const Window& window, const Frame& frame,
                  std::string_view label, const std::string& unit);

}  // namespace stipple::surface
