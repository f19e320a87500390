#pragma once

#include <cpl_string.h>

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/io/data/table.h"
#include "core/io/text/text.h"

class GDALDataset;
class OGRGeometry;

namespace stipple {

/// These are keys of metadata. The first holds the connection string of the run. The second holds a layer's name
/// without its prefix, by which a later run knows the layer for a result.
inline constexpr const char* kConnectionKey = "STIPPLE_CONNECTION";
inline constexpr const char* kLayerMark = "STIPPLE_LAYER";

/// These hold a layer's last field and its number of rows as it was written, by which a later run sees what the user
/// has added to it.
inline constexpr const char* kLastFieldMark = "STIPPLE_LAST_FIELD";
inline constexpr const char* kRowsMark = "STIPPLE_ROWS";

struct LayerSettings {
  CPLStringList options{};  ///< These are GDAL's layer creation options.

  /// Messages name these settings, by which the user gives layer creation options and a CRS for the input.
  std::string options_name{};
  std::string crs_name{};
  NamedValue prefix{};         ///< The name of every table must already start with this.
  bool describes_file = true;  ///< If so, the metadata goes to the dataset as well as to its layers.
};

/// Returns the shape in a row of the table, or null if it has none. An area is always a multipolygon, which may be
/// empty.
std::unique_ptr<OGRGeometry> geometry_of(const Table& table, std::size_t row);

/// Adds each table to the dataset as a layer, in one transaction where the format has those. The metadata is kept where
/// the format has a place for it. Throws DataError if a layer cannot be written.
void write_layers(std::span<const Table> tables, const KeyValues& metadata, const LayerSettings& settings,
                  GDALDataset& dataset, Monitor& monitor);

/// Returns a dataset in memory that has the tables as its layers.
std::unique_ptr<GDALDataset> memory_dataset(std::span<const Table> tables, const KeyValues& metadata, Monitor& monitor);

}  // namespace stipple
