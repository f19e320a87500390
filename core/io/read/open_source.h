#pragma once

#include <functional>
#include <memory>

#include "core/io/read/input_log.h"
#include "core/io/read/source.h"

namespace stipple {

/// Where some data is: a dataset, its layer, and which of its features.
struct SourceChoice {
  NamedValue path;
  NamedValue layer{};
  NamedValue where{};
  /// If the data is in memory. The value of `path` is then only its name.
  std::shared_ptr<const Table> held{};

  explicit operator bool() const { return static_cast<bool>(path); }
  /// Whether the two name one dataset, however its path is spelled.
  bool shares_dataset(const SourceChoice& other) const;
  /// The end of a message that nothing was found.
  std::string advice_if_empty() const;
};

/// What the caller looks for in a dataset.
struct Sought {
  /// For messages: "points", "polygons".
  std::string_view content;
  /// Whether a layer could be the one meant, where there are several.
  std::function<bool(Source&)> suits;
  /// The names of the columns that will be looked for in a table.
  std::vector<std::string> columns{};
  /// Whether closed lines, a raster mask or a bare extent will do.
  bool is_area = false;
  /// Whether those of several KML folders are taken together, and the symbols of a drawing stand for their places.
  bool is_points = false;
  /// Whether lines will do, where no layer suits.
  bool takes_lines = false;
};

/// Opens the dataset, picks its layer and applies its filter. The settings must outlive the source. Throws DataError.
std::unique_ptr<Source> open_source(const SourceChoice& choice, const Sought& sought, const ReadSettings& settings,
                                    Monitor& monitor);

/// Throws DataError if the setting names a column of shapes that none of the inputs has.
void check_geometry_names(const NamedValue& geometry, const Inputs& read);

}  // namespace stipple
