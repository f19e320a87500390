#include "core/analyses/run.h"

#include <gdal_priv.h>

#include <filesystem>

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

const Analysis& place_for(const Analysis& analysis, const Arguments& args) {
  const auto is_given = [&](const Option* option) { return args.given(*option); };
  for (const Analysis& place : analysis.places) {
    if (place.chosen_by.empty() || std::any_of(place.chosen_by.begin(), place.chosen_by.end(), is_given)) return place;
  }
  return analysis;
}

KeyValues metadata_of(std::string_view analysis, const Arguments& args, const Report& report) {
  KeyValues given = args.record();
  std::erase_if(given, [](const auto& entry) { return entry.first == option::kThreads.name; });
  KeyValues metadata{{"STIPPLE_VERSION", std::string(release())},
                     {kConnectionKey, Connection{std::string(analysis), given}.text()}};
  for (const auto& [key, value] : given) {
    if (!report.used.contains(key)) metadata.emplace_back(upper(key), value);
  }
  for (const auto& [key, value] : report.used) metadata.emplace_back(upper(key), value);
  if (report.result.raster) metadata.emplace_back("UNIT", report.result.raster->unit);
  if (report.result.verdict) metadata.emplace_back("VERDICT", name_of(report.result.verdict->verdict));
  return metadata;
}

std::string for_shell(const std::string& word) {
  const auto is_plain = [](char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 ||
           std::string_view("_-+=/.,:@%").find(c) != std::string_view::npos;
  };
  return std::all_of(word.begin(), word.end(), is_plain) ? word : "'" + replaced(word, "'", "'\\''") + "'";
}

std::string command_of(std::string_view analysis, const Options& options, const Arguments& args, bool gives_raster) {
  std::string command = fmt::format("stipple {0} {1} {0}.{2}", analysis, for_shell(args.text(*options[0])),
                                    gives_raster ? "tif" : "gpkg");
  for (const Option* option : std::span(options).subspan(1)) {
    const std::string value = args.text(*option);
    if (value == option->fallback || option == &option::kThreads || option == &option::kResult) continue;
    command += " " + option->flag() +
               (option->type == OptionType::Flag ? "" : (value.starts_with('-') ? "=" : " ") + for_shell(value));
  }
  return without_password(command);
}

std::vector<Listing> listings_of(const std::vector<Table>& tables, const std::vector<LayerSpec>& layers) {
  constexpr std::size_t kMostListed = 200;
  std::vector<Listing> listings;
  for (const LayerSpec& layer : layers) {
    const auto table =
        std::find_if(tables.begin(), tables.end(), [&](const Table& one) { return one.name() == layer.name; });
    if (layer.style.listed.empty() || table == tables.end() || table->rows() == 0) continue;
    Listing& listing = listings.emplace_back(Listing{layer.name, layer.help, table->rows()});
    const Rows rows = all_rows(std::min(table->rows(), kMostListed));
    for (const std::string& name : split(layer.style.listed, " ")) {
      for (const Column& column : table->columns()) {
        if (column.name == name)
          listing.columns.push_back({name, column.type, picked(column.numbers, rows), picked(column.texts, rows)});
      }
    }
  }
  return listings;
}

/// Tells the findings, and in a study the title of each part before its own and the command after them.
void tell(const Result& result, Monitor& monitor) {
  for (const Finding& finding : result.findings) {
    if (finding.analysis.empty()) monitor.say(Tone::Summary, finding.text);
  }
  for (const Result& part : result.parts) {
    monitor.say(Tone::Summary, "\n" + part.title);
    for (const Finding& finding : part.findings) monitor.say(Tone::Summary, "  " + finding.text);
    monitor.say(Tone::Summary, "  To repeat: " + part.command);
  }
}

}  // namespace

std::string_view release() { return STIPPLE_VERSION; }

Run::Run(const Analysis& analysis, const KeyValues& options, Monitor& monitor, HeldTables held)
    : name_(analysis.name),
      title_(analysis.title),
      args_(analysis.options, options, std::move(held)),
      place_(place_for(analysis, args_)),
      monitor_(monitor),
      report_(monitor) {
  if (&place_ != &analysis) {
    args_ = args_.narrowed(
        place_.options,
        place_.chosen_by.empty()
            ? "is for events on lines; give those with --network, --transects or --length, or leave it out"
            : fmt::format("is not for events {}; leave it out", place_.where));
  }
  args_.withhold(place_.withheld);
  task_ = place_.prepare(args_);
  report_.offered = place_.options;
  choose_layers();
}

void Run::choose_layers() {
  using option::kResult;
  std::vector<std::string>& chosen = report_.layers;
  std::vector<std::string> names;
  for (const LayerSpec& layer : place_.layers) {
    names.emplace_back(layer.name);
    // What goes beside a raster does not go beside the one layer that takes its place.
    const bool is_replaced = place_.raster_unless != nullptr && args_.given(*place_.raster_unless);
    const bool by_default = !layer.on_request && (layer.needs == nullptr ? !is_replaced : args_.given(*layer.needs));
    if (by_default && !args_.given(kResult)) chosen.emplace_back(layer.name);
  }
  for (const std::string& name : split(lower(args_.text(kResult)), ", ")) {
    const auto index = static_cast<std::size_t>(std::find(names.begin(), names.end(), name) - names.begin());
    if (index == names.size())
      throw UsageError("{} {} is not a layer of {}; choose from {}", kResult, in_quotes(name), name_,
                       join(names, ", "));
    if (const Option* needs = place_.layers[index].needs; needs != nullptr && !args_.given(*needs))
      throw UsageError("the layer {} needs {}", name, *needs);
    if (!report_.wants(place_.layers[index])) chosen.push_back(name);
  }
  report_.wants_raster =
      place_.raster_unless != nullptr && !args_.given(*place_.raster_unless) && !args_.given(kResult);
  if (chosen.empty() && !gives_raster())
    throw UsageError("{} names no layer; choose from {}", kResult, join(names, ", "));
}

void Run::take_raster_too() {
  report_.wants_raster = gives_raster() || (place_.has_raster_beside && !args_.given(option::kResult));
}

void Run::make_part(bool with_verdict, bool with_raster) {
  report_.offered.clear();
  report_.wants_verdict = with_verdict;
  report_.wants_raster = gives_raster() && with_raster;
}

std::vector<std::string> Run::inputs() const {
  std::vector<std::string> paths;
  for (const Option* option : place_.options) {
    const bool dataset = option->type == OptionType::Vector || option->type == OptionType::Raster;
    if (dataset && args_.given(*option) && !args_.held(*option)) paths.push_back(args_.text(*option));
    if (option->type != OptionType::Rasters) continue;
    for (std::string& path : split(args_.text(*option), ",")) paths.push_back(std::move(path));
  }
  return paths;
}

void Run::keep_main_layer(const std::string& format) {
  if (layers().size() > 1 && args_.given(option::kResult)) {
    throw UsageError("{} names {}, but {} holds one; write a GeoPackage, or one layer at a time", option::kResult,
                     counted(layers().size(), "layer"), format);
  }
  report_.layers.resize(std::min<std::size_t>(layers().size(), 1));
}

std::unique_ptr<Tiling> Run::tiling() const {
  if (place_.tile != nullptr) return place_.tile(args_);
  std::vector<std::string> able;
  for (const Analysis& other : analyses()) {
    if (other.tile != nullptr) able.emplace_back(other.name);
  }
  throw UsageError("{} needs all its input in one process here; only {} work on partitions, and only in a window",
                   name_, join(able, ", "));
}

void Run::perform(const Task& step) {
  try {
    with_threads(thread_count(args_), [&] { step(report_); });
  } catch (const std::bad_alloc&) {
    throw DataError("there is not enough memory; use fewer points, steps or simulations");
  }
}

Result Run::execute(bool with_figure, const Task& task) {
  const InputLog log;
  report_.wants_figure = with_figure;
  perform(task);
  check_geometry_names(args_.named(option::kGeometryField), log.inputs());
  report_.add(findings_layer(name_, report_.result));
  report_.result.metadata = metadata_of(name_, args_, report_);
  Result result = std::exchange(report_.result, {});
  const Option& first = *place_.options[0];
  const std::string subject = std::filesystem::path(without_password(args_.text(first))).stem().string();
  result.title = subject.size() > 1 && subject.size() < 60 ? fmt::format("{}: {}", subject, title_) : title_;
  result.command =
      command_of(name_, place_.options, args_, place_.raster_unless != nullptr && !args_.given(*place_.raster_unless));
  if (!result.figure.panels.empty()) result.unit = result.figure.panels[0].unit;
  for (const Table& table : result.tables) {
    for (const Column& column : table.columns()) {
      if (column.name == "unit" && table.name() == "summary" && !column.texts.empty())
        result.unit = Unit{column.texts[0]};
    }
  }
  if (with_figure) result.listings = listings_of(result.tables, place_.layers);
  if (with_figure) result.method = Method::of(name_, place_, result);
  result.read = log.inputs();
  tell(result, monitor_);

  std::vector<Table> made = std::exchange(result.tables, {});
  for (const std::string& name : layers()) {
    const auto table = std::find_if(made.begin(), made.end(), [&](const Table& one) { return one.name() == name; });
    if (table != made.end()) result.tables.push_back(std::exchange(*table, Table("")));
  }

  // A raster's cells and a figure's image are computed later, and on as many threads.
  if (result.raster) result.raster->threads = thread_count(args_);
  for (Panel& panel : result.figure.panels) {
    if (!panel.image) continue;
    panel.image->values = [compute = std::move(panel.image->values), threads = thread_count(args_)] {
      std::vector<double> values;
      with_threads(threads, [&] { values = compute(); });
      return values;
    };
  }
  return result;
}

std::unique_ptr<GDALDataset> Run::dataset() { return dataset_of(execute(false), "", monitor_); }

std::unique_ptr<GDALDataset> dataset_of(Result result, const std::string& prefix, Monitor& monitor) {
  if (result.raster) return raster_dataset(*result.raster, result.metadata);
  for (Table& table : result.tables) table.add_prefix(prefix);
  return memory_dataset(result.tables, result.metadata, monitor);
}

}  // namespace stipple
