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
  bool takes_heights = false;  ///< If so, points are read with their Z values.

  /// Throws UsageError if a CRS is unknown.
  static Reading from(const Arguments& args);
};

/// Throws UsageError unless both fields of coordinates are named, or neither.
void check_coordinate_fields(const Arguments& args);

/// Returns the dataset of an area in an analysis that has no mapped points to draw one around. So it throws UsageError
/// if the value is hull or bbox.
SourceChoice given_area(const option::Dataset& dataset, const Arguments& args);

}  // namespace stipple
