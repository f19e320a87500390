#pragma once

// A GeoPackage, SQLite file or file geodatabase that exists, and may hold the user's own layers beside results.

#include <filesystem>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "core/io/data/table.h"
#include "core/io/text/text.h"

class GDALDataset;

namespace stipple {

/// The layers that each analysis writes unasked, by its name. They tell the results in a file whose layers have no
/// mark.
using UsualLayers = std::map<std::string, std::vector<std::string>>;

/// The name of a raster among other layers.
inline constexpr const char* kRasterLayer = "intensity";

struct Project {
  struct Layer {
    std::string name;
    bool is_raster = false;
    bool is_result = false;  ///< Stipple wrote it, under this name and with the prefix in question.
    std::string run{};       ///< Its connection string, where the format keeps one.
    std::vector<std::string> fields{};
    std::vector<std::string> metadata_keys{};
    /// If it is a result to which the user has added fields or rows, a phrase that says which. It is then theirs.
    std::string additions{};
  };

  std::string format;
  bool readable = false;
  bool may_hide_results = true;  ///< Whether a layer without a mark could be one.
  std::vector<Layer> layers;

  static bool can_be(std::string_view format);
  /// Lists the layers of a file in any format.
  static Project of(const std::filesystem::path& file, const std::string& format, const std::string& prefix,
                    const UsualLayers& usual);

  /// Whether the layer of a table's name is an earlier result, to judge by its mark or else by its fields.
  bool is_earlier(const Layer& layer, const Table& table) const;
};

/// Removes the layers, and unless `keeps_metadata` what the dataset's metadata says of an earlier run. Throws
/// DataError.
void remove_layers(GDALDataset& dataset, std::span<const Project::Layer> layers, bool keeps_metadata);

}  // namespace stipple
