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

/// Keys of metadata. A layer's mark is its name without a prefix, by which a later run knows it for a result.
inline constexpr const char* kConnectionKey = "STIPPLE_CONNECTION";
inline constexpr const char* kLayerMark = "STIPPLE_LAYER";
/// How a layer was written, by which a later run sees what the user has added to it.
inline constexpr const char* kLastFieldMark = "STIPPLE_LAST_FIELD";
inline constexpr const char* kRowsMark = "STIPPLE_ROWS";

struct LayerSettings {
  CPLStringList options{};  ///< GDAL's layer creation options.
  /// For messages: by what names the user gives those, and a CRS for the input.
  std::string options_name{};
  std::string crs_name{};
  NamedValue prefix{};         ///< That the tables' names start with.
  bool describes_file = true;  ///< Whether the metadata goes to the dataset too.
};

/// Null if the row has none.
std::unique_ptr<OGRGeometry> geometry_of(const Table& table, std::size_t row);

/// Adds each table to the dataset as a layer, with the metadata where the format has any. Throws DataError.
void write_layers(std::span<const Table> tables, const KeyValues& metadata, const LayerSettings& settings,
                  GDALDataset& dataset, Monitor& monitor);

/// The tables as a read-only dataset in memory.
std::unique_ptr<GDALDataset> memory_dataset(std::span<const Table> tables, const KeyValues& metadata, Monitor& monitor);

}  // namespace stipple
