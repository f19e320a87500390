#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/io/data/table.h"

class GDALDataset;

namespace stipple {

/// Adds each table to the dataset as a layer, with the metadata where the format has any. Throws DataError.
void write_layers(std::span<const Table> tables, const KeyValues& metadata,
                  const std::vector<std::string>& layer_options, GDALDataset& dataset, Monitor& monitor);

/// The tables as a read-only dataset in memory.
std::unique_ptr<GDALDataset> memory_dataset(std::span<const Table> tables, const KeyValues& metadata, Monitor& monitor);

/// GDAL's form of a list of KEY=VALUE options, valid while the list lives.
std::vector<const char*> option_list(const std::vector<std::string>& options);

}  // namespace stipple
