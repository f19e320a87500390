#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/inputs/input_options.h"
#include "core/io/crs/frame.h"
#include "geometry/plane/window.h"

namespace stipple {

/// A window and the points in it, in the measuring frame.
struct Plot {
  std::string name;  ///< Empty unless the window is grouped.
  std::shared_ptr<const Window> window;
  Pattern pattern;
  Pattern other;  ///< The second type, if there is one.
};

/// What every analysis of points in a window starts from.
struct MappedPoints {
  Frame frame;
  std::vector<Plot> plots;
  std::size_t outside = 0;  ///< Points dropped for lying in no window.

  struct Request {
    const option::Dataset* other = nullptr;  ///< Reads a second type, by default from the input's own dataset.
    const Option* group_by = nullptr;        ///< Makes a plot of each value of this field of the window.
  };

  /// Reads the input and the window, and reports all that it drops or assumes. Throws DataError if no point is left.
  static MappedPoints read(const Request& request, Job& job);
};

/// The options that MappedPoints::read() looks at, apart from the request's and the weights.
Options mapped_point_options();

/// Warns if distances in the frame are off by more than 1%.
void warn_unless_flat(const Frame& frame, std::string_view what, Job& job);

}  // namespace stipple
