#pragma once

#include "core/inputs/input_options.h"
#include "core/io/crs/frame.h"

namespace stipple {

/// How every input of a run is read and measured.
struct Reading {
  ReadSettings files;
  CrsSettings crs;
  NamedValue x_field;
  NamedValue y_field;
  bool takes_heights = false;  ///< Whether points are read with their Z values.

  /// Throws UsageError.
  static Reading from(const Arguments& args);
};

/// Throws UsageError unless both fields of coordinates are named, or neither.
void check_coordinate_fields(const Arguments& args);

/// The surveyed area where it cannot be made from points. Throws UsageError for hull and bbox.
SourceChoice given_area(const option::Dataset& dataset, const Arguments& args);

}  // namespace stipple
