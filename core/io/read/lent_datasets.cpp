#include "core/io/read/lent_datasets.h"

#include <ogrsf_frmts.h>

#include <cassert>
#include <filesystem>

#include "core/io/gdal_errors.h"
#include "core/io/read/input_log.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

thread_local LentDatasets* lender = nullptr;

}  // namespace

LentDatasets::LentDatasets() : outer_(std::exchange(lender, this)) {}

LentDatasets::~LentDatasets() {
  assert(lender == this);
  lender = outer_;
}

std::string LentDatasets::add(GDALDataset& dataset, const std::string& word) {
  const auto known =
      std::find_if(datasets_.begin(), datasets_.end(), [&](auto& entry) { return entry.second == &dataset; });
  if (known != datasets_.end()) return known->first;
  const std::string file = dataset.GetDescription();
  std::string stem = exists(file) ? std::filesystem::path(file).stem().string() : word;
  std::replace_if(
      stem.begin(), stem.end(), [](char c) { return c == '.' || c == ','; }, '_');
  return datasets_.emplace(fmt::format("dataset {}/{}", datasets_.size() + 1, stem), &dataset).first->first;
}

std::shared_ptr<GDALDataset> LentDatasets::open(const std::string& name, DataKind kind) {
  if (lender == nullptr || !lender->datasets_.contains(name)) return nullptr;
  GDALDataset& dataset = *lender->datasets_[name];
  const CPLStringList files(dataset.GetFileList());
  for (int i = 0; i < files.size(); ++i) InputLog::note(files[i]);
  InputLog::note(dataset.GetDescription());
  if (kind == DataKind::Raster) return {&dataset, [](GDALDataset*) {}};

  const GdalErrors errors;
  std::shared_ptr<GDALDataset> copy = empty_memory_dataset();
  for (OGRLayer* layer : dataset.GetLayers()) {
    if (copy->CopyLayer(layer, layer->GetName()) == nullptr || errors.failed())
      throw DataError("the layer {} of {} cannot be read: {}", in_quotes(layer->GetName()), in_quotes(name),
                      errors.failure());
    layer->ResetReading();
  }
  return copy;
}

}  // namespace stipple
