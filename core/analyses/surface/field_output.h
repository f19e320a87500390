#pragma once

// How a Field reaches the user: as a raster or as values at points, and as a map.

#include "core/analyses/analysis.h"
#include "core/estimators/kernel/kernel.h"
#include "core/inputs/points/query_points.h"
#include "geometry/plane/window.h"

namespace stipple::surface {

inline constexpr option::Dataset kAt{
    {.name = "at",
     .type = OptionType::Vector,
     .label = "Points to evaluate at",
     .help = "Points to evaluate at. The result is then a layer with their fields, not a raster.",
     .holds = "point table"},
    "at_layer",
    "at_where"};

struct FieldSettings {
  SourceChoice at;
  Setting resolution;
  Setting extent;
  std::optional<Box> box;  ///< Of the extent.
  std::size_t columns = 0;
  std::size_t rows = 0;

  static Options options();
  /// Throws UsageError.
  static FieldSettings from(const Arguments& args);
};

/// A field, with what its values are counted in.
struct FieldView {
  std::shared_ptr<const Field> field;
  double factor = 1;  ///< From its values to `unit`.
  std::string unit;
};

/// Adds the raster to the result. By default its grid covers the window and resolves the kernel.
void add_raster(const FieldView& view, const Window& window, const Smoother& smoother, const Frame& frame,
                const FieldSettings& settings, Result& result, Monitor& monitor);

/// The points' own layer, with the field's values.
Table values_at(const FieldView& view, QueryPoints places, Monitor& monitor);

/// `label` names the quantity.
void add_image(Panel& map, const FieldView& view, const Window& window, std::string_view label);

}  // namespace stipple::surface
