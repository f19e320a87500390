#include "core/analyses/run.h"

#include <gdal_priv.h>

#include "core/analyses/shared/options.h"
#include "core/inputs/input_options.h"
#include "core/io/text/connection.h"
#include "core/io/write/layer_writer.h"
#include "geometry/base/parallel.h"

namespace stipple {
namespace {

int thread_count(const Arguments& args) {
  if (args.given(option::kThreads)) return static_cast<int>(args.count(option::kThreads));
  const double setting = plain_number(CPLGetConfigOption("GDAL_NUM_THREADS", "")).value_or(0);
  return static_cast<int>(std::clamp(setting, 0.0, option::kThreads.most));
}

KeyValues metadata_of(const Analysis& analysis, const Arguments& args, const Result& result) {
  KeyValues given = args.record();
  std::erase_if(given, [](const auto& entry) { return entry.first == option::kThreads.name; });
  KeyValues metadata{{"STIPPLE_VERSION", std::string(release())},
                     {kConnectionKey, Connection{std::string(analysis.name), given}.text()}};
  for (const auto& [key, value] : given) {
    if (!result.used.contains(key)) metadata.emplace_back(upper(key), value);
  }
  for (const auto& [key, value] : result.used) metadata.emplace_back(upper(key), value);
  if (result.raster) metadata.emplace_back("UNIT", result.raster->unit);
  if (result.verdict) metadata.emplace_back("VERDICT", name_of(*result.verdict));
  return metadata;
}

}  // namespace

std::string_view release() { return STIPPLE_VERSION; }

Run::Run(const Analysis& analysis, const KeyValues& options, Monitor& monitor, HeldTables held)
    : analysis_(analysis),
      args_(analysis.options, options, std::move(held)),
      monitor_(monitor),
      task_(analysis.prepare(args_)) {
  const Arguments& args = args_;
  if (gives_raster() && args.given(option::kResult)) {
    throw UsageError("{} picks layers, but the result is a raster unless {} is given", option::kResult,
                     *analysis.raster_unless);
  }
  std::vector<std::string> names;
  for (const LayerSpec& layer : analysis.layers) {
    names.emplace_back(layer.name);
    const bool by_default = !layer.on_request && (layer.needs == nullptr || args.given(*layer.needs));
    if (by_default && !args.given(option::kResult)) layers_.emplace_back(layer.name);
  }
  for (const std::string& name : split(lower(args.text(option::kResult)), ", ")) {
    const auto place = static_cast<std::size_t>(std::find(names.begin(), names.end(), name) - names.begin());
    if (place == names.size())
      throw UsageError("{} {} is not a layer of {}; choose from {}", option::kResult, in_quotes(name), analysis.name,
                       join(names, ", "));
    if (const Option* needs = analysis.layers[place].needs; needs != nullptr && !args.given(*needs))
      throw UsageError("the layer {} needs {}", name, *needs);
    if (std::find(layers_.begin(), layers_.end(), name) == layers_.end()) layers_.push_back(name);
  }
  if (layers_.empty() && !gives_raster())
    throw UsageError("{} names no layer; choose from {}", option::kResult, join(names, ", "));
}

bool Run::gives_raster() const { return analysis_.raster_unless != nullptr && !args_.given(*analysis_.raster_unless); }

std::vector<std::string> Run::inputs() const {
  std::vector<std::string> paths;
  for (const Option* option : analysis_.options) {
    const bool dataset = option->type == OptionType::Vector || option->type == OptionType::Raster;
    if (dataset && args_.given(*option) && !args_.held(*option)) paths.push_back(args_.text(*option));
    if (option->type != OptionType::Rasters) continue;
    for (std::string& path : split(args_.text(*option), ",")) paths.push_back(std::move(path));
  }
  return paths;
}

void Run::keep_main_layer(const std::string& format) {
  if (layers_.size() > 1 && args_.given(option::kResult)) {
    throw UsageError("{} names {}, but {} holds one; write a GeoPackage, or one layer at a time", option::kResult,
                     counted(layers_.size(), "layer"), format);
  }
  layers_.resize(std::min<std::size_t>(layers_.size(), 1));
}

std::unique_ptr<Tiling> Run::tiling() const {
  if (analysis_.tile != nullptr) return analysis_.tile(args_);
  std::vector<std::string> able;
  for (const Analysis& other : analyses()) {
    if (other.tile != nullptr) able.emplace_back(other.name);
  }
  throw UsageError("{} needs all its input in one process; only {} work on partitions", analysis_.name,
                   join(able, ", "));
}

void Run::on_threads(const std::function<void()>& work) const {
  try {
    with_threads(thread_count(args_), work);
  } catch (const std::bad_alloc&) {
    throw DataError("there is not enough memory; use fewer points, steps or simulations");
  }
}

Outcome Run::execute(bool with_figure, const Task& task) {
  const InputLog log;
  Result result;
  on_threads([&] { result = task({layers_, with_figure}, monitor_); });
  check_geometry_names(args_.named(option::kGeometryField), log.inputs());
  std::vector<Table> chosen;
  for (const std::string& name : layers_) {
    const auto table =
        std::find_if(result.tables.begin(), result.tables.end(), [&](const Table& t) { return t.name() == name; });
    if (table != result.tables.end()) chosen.push_back(std::exchange(*table, Table("")));
  }
  result.tables = std::move(chosen);
  if (result.raster) result.raster->threads = thread_count(args_);
  for (Panel& panel : result.figure.panels) {
    if (!panel.image) continue;
    panel.image->values = [compute = std::move(panel.image->values), threads = thread_count(args_)] {
      std::vector<double> values;
      with_threads(threads, [&] { values = compute(); });
      return values;
    };
  }
  KeyValues metadata = metadata_of(analysis_, args_, result);
  return {std::move(result), std::move(metadata), log.inputs()};
}

std::unique_ptr<GDALDataset> Run::dataset() { return dataset_of(execute(false), "", monitor_); }

std::unique_ptr<GDALDataset> dataset_of(Outcome outcome, const std::string& prefix, Monitor& monitor) {
  if (outcome.result.raster) return raster_dataset(*outcome.result.raster, outcome.metadata);
  for (Table& table : outcome.result.tables) table.add_prefix(prefix);
  return memory_dataset(outcome.result.tables, outcome.metadata, monitor);
}

}  // namespace stipple
