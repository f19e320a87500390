#include "plugin/job/job.h"

#include <gdal_priv.h>

#include "core/analyses/shared/options.h"
#include "core/inputs/input_options.h"
#include "core/io/read/files.h"
#include "core/io/write/output.h"
#include "core/io/write/write_failure.h"
#include "plugin/job/output_options.h"
#include "plugin/job/side_files.h"

namespace stipple {
namespace {

CPLStringList key_values(const std::vector<std::string>& items, const Option& option) {
  CPLStringList list;
  for (const std::string& item : items) {
    if (item.find('=') == std::string::npos) throw UsageError("{} takes KEY=VALUE, not {}", option, in_quotes(item));
    list.AddString(item.c_str());
  }
  return list;
}

void add_layers(const Analysis& place, std::string_view analysis, KnownLayers& known) {
  for (const LayerSpec& layer : place.layers) {
    if (!layer.on_request) known.usual[std::string(analysis)].emplace_back(layer.name);
    for (const FieldSpec& spec : layer.fields) {
      for (std::string& name : split(spec.names, " ")) known.fields[std::string(layer.name)].insert(std::move(name));
    }
  }
}

OutputRequest request_of(const Job& job) {
  OutputRequest request{.path = job.output,
                        .format = {kFormat.flag(), job.format},
                        .creation_options = key_values(job.creation_options, kCreationOption),
                        .layers = {key_values(job.layer_options, kLayerOption),
                                   kLayerOption.flag(),
                                   option::kInputCrs.flag(),
                                   {kPrefix.flag(), job.prefix}},
                        .overwrite = {kOverwrite.flag(), job.overwrite ? "yes" : ""},
                        .update = {kUpdate.flag(), job.update ? "yes" : ""},
                        .known_layers = {}};
  for (const Analysis& analysis : analyses()) {
    add_layers(analysis, analysis.name, request.known_layers);
    for (const Analysis& place : analysis.places) add_layers(place, analysis.name, request.known_layers);
  }
  return request;
}

/// Computes the result, and writes its figure and its report aside.
Result compute(const Job& job, Run& run, SideFiles& sides) {
  sides.check(run.inputs());
  job.computing(true);
  Result result = run.execute(!sides.empty());
  job.computing(false);
  sides.check(result.read.files);
  sides.write(result);
  return result;
}

}  // namespace

Result Job::write(Monitor& monitor) const {
  Run run(*analysis, options, monitor);
  if (has_extension(output, "gpkg") && !update) run.take_raster_too();
  Output file(request_of(*this), run.gives_raster(), monitor);
  SideFiles sides(*this);
  if (!file.holds_several_layers()) run.keep_main_layer(file.format());
  // A raster that is added to a project must not clash with layers of other analyses.
  const bool has_layers = !run.gives_raster() || (file.format() == "GPKG" && !update);
  std::vector<std::string> layers = has_layers ? run.layers() : std::vector<std::string>{};
  if (run.gives_raster()) layers.insert(layers.begin(), kRasterLayer);
  file.check({run.inputs()}, layers);

  Result result = compute(*this, run, sides);
  try {
    if (!has_layers && !result.tables.empty() && result.tables[0].rows() > 0) {
      monitor.notice("only the raster is written; {1} {0} gives the layer {0}, and a GeoPackage of its own takes both",
                     result.tables[0].name(), option::kResult);
    }
    if (!has_layers) result.tables.clear();
    file.write(result.raster, std::exchange(result.tables, {}), result.metadata, result.read);
  } catch (const ClosedPipe&) {
    sides.commit(monitor);
    throw;
  }
  sides.commit(monitor);
  return result;
}

std::unique_ptr<GDALDataset> Job::dataset(Monitor& monitor) const {
  Run run(*analysis, options, monitor);
  SideFiles sides(*this);
  std::unique_ptr<GDALDataset> made = dataset_of(compute(*this, run, sides), prefix, monitor);
  sides.commit(monitor);
  return made;
}

}  // namespace stipple
