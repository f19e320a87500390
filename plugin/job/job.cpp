#include "plugin/job/job.h"

#include <gdal_priv.h>

#include "core/inputs/input_options.h"
#include "core/io/write/output.h"
#include "core/io/write/write_failure.h"
#include "plugin/job/output_options.h"
#include "plugin/job/plot_file.h"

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
                        .usual_layers = {}};
  for (const Analysis& analysis : analyses()) {
    for (const LayerSpec& layer : analysis.layers) {
      if (!layer.on_request) request.usual_layers[std::string(analysis.name)].emplace_back(layer.name);
    }
  }
  return request;
}

/// Null if no figure is wanted.
std::unique_ptr<PlotFile> plot_file(const Job& job) {
  if (job.plot.empty()) return nullptr;
  return std::make_unique<PlotFile>(job.plot, NamedValue{kOverwrite.flag(), job.overwrite ? "yes" : ""});
}

/// Computes the result, and draws its figure aside.
Outcome compute(const Job& job, Run& run, PlotFile* plot) {
  if (plot != nullptr) plot->check(run.inputs());
  job.computing(true);
  Outcome outcome = run.execute(plot != nullptr);
  job.computing(false);
  if (plot != nullptr) plot->check(outcome.read.files);
  if (plot != nullptr) plot->draw(outcome.result.figure);
  return outcome;
}

}  // namespace

void Job::write(Monitor& monitor) const {
  namespace fs = std::filesystem;
  Run run(*analysis, options, monitor);
  Output file(request_of(*this), run.gives_raster(), monitor);
  const auto figure = plot_file(*this);
  if (figure && fs::weakly_canonical(fs::absolute(plot)) == fs::weakly_canonical(fs::current_path() / output))
    throw UsageError("the figure and the output are the same file; give them different names");
  if (!file.holds_several_layers()) run.keep_main_layer(file.format());
  file.check({run.inputs()}, run.gives_raster() ? std::vector<std::string>{kRasterLayer} : run.layers());

  Outcome outcome = compute(*this, run, figure.get());
  try {
    if (outcome.result.raster) {
      file.write(*outcome.result.raster, outcome.metadata, outcome.read);
    } else {
      file.write(std::move(outcome.result.tables), outcome.metadata, outcome.read);
    }
  } catch (const ClosedPipe&) {
    if (figure) figure->commit(monitor);
    throw;
  }
  if (figure) figure->commit(monitor);
}

std::unique_ptr<GDALDataset> Job::dataset(Monitor& monitor) const {
  Run run(*analysis, options, monitor);
  const auto figure = plot_file(*this);
  Outcome outcome = compute(*this, run, figure.get());
  std::unique_ptr<GDALDataset> result = dataset_of(std::move(outcome), prefix, monitor);
  if (figure) figure->commit(monitor);
  return result;
}

}  // namespace stipple
