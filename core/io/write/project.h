#pragma once

// A GeoPackage, SQLite file or file geodatabase that exists, and may hold the user's own layers beside results.

#include <filesystem>
#include <map>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "core/io/data/table.h"
#include "core/io/text/text.h"

class GDALDataset;

namespace stipple {

/// What the analyses declare. It tells results from the user's own layers and fields where there are no marks, as in an
/// SQLite file or in a result of an earlier release.
struct KnownLayers {
  std::map<std::string, std::vector<std::string>> usual;  ///< Each analysis writes these layers unasked.
  std::map<std::string, std::set<std::string>> fields;  ///< Some analysis writes each of these in a layer of that name.
};

/// A raster among other layers has this name.
inline constexpr const char* kRasterLayer = "intensity";

struct Project {
  struct Layer {
    std::string name;
    bool is_raster = false;
    bool is_result = false;  ///< Stipple wrote it, under this name and with the prefix in question.
    std::string run{};       ///< This is its connection string, where the format keeps one.
    std::vector<std::string> fields{};
    std::vector<std::string> metadata_keys{};
    /// If it is a result to which the user has added fields or rows, this phrase says which. It is then theirs.
    std::string additions{};
  };

  std::string format;
  bool readable = false;
  bool may_hide_results = true;  ///< If so, a layer without a mark could be a result.
  std::vector<Layer> layers;

  static bool can_be(std::string_view format);
  /// Lists the layers of a file in any format.
  static Project of(const std::filesystem::path& file, const std::string& format, const std::string& prefix,
                    const KnownLayers& known);

  /// Says whether the layer of a table's name is an earlier result, to judge by its mark or else by its fields.
  bool is_earlier(const Layer& layer, const Table& table) const;
};

/// Removes the layers, and unless `keeps_metadata` what the dataset's metadata says of an earlier run. Throws
/// DataError.
void remove_layers(GDALDataset& dataset, std::span<const Project::Layer> layers, bool keeps_metadata);

}  // namespace stipple
