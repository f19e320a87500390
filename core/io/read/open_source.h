#pragma once

#include <functional>
#include <memory>

#include "core/inputs/input_options.h"
#include "core/io/read/source.h"

namespace stipple {

struct SourceRequest {
  const option::Dataset& dataset;
  /// For messages: "points", "polygons".
  std::string_view content;
  /// Whether a layer could be the one meant, where there are several.
  std::function<bool(Source&)> suits;
  /// The names of the columns that will be looked for in a table.
  std::vector<std::string> columns{};
  /// In place of the dataset option's own value.
  std::string path{};
  std::string layer{};
};

/// Opens a dataset option, picks its layer and applies its filter. Throws DataError.
std::unique_ptr<Source> open_source(const SourceRequest& request, Job& job);

}  // namespace stipple
