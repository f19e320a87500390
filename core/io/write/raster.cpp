#include "core/io/write/raster.h"

#include <gdal_priv.h>

#include <cassert>

#include "geometry/base/numbers.h"
#include "geometry/base/parallel.h"

namespace stipple {
namespace {

class Dataset : public GDALDataset {
 public:
  Dataset(const Raster& raster, bool with_overviews);

  // No FlushCache() override is needed, which spares the change of its signature in GDAL 3.7.
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 12, 0)
  CPLErr GetGeoTransform(GDALGeoTransform& transform) const override {
#else
  CPLErr GetGeoTransform(double* transform) override {
#endif
    const Grid& grid = raster_.grid;
    const std::array<double, 6> terms{grid.corner.x, grid.cell.x, 0, grid.corner.y, 0, -grid.cell.y};
    for (int i = 0; i < 6; ++i) transform[i] = terms[static_cast<std::size_t>(i)];
    return CE_None;
  }
  const OGRSpatialReference* GetSpatialRef() const override { return raster_.crs.get(); }

 private:
  friend class Band;
  Raster raster_;
  std::vector<std::unique_ptr<Dataset>> overviews_;
};

class Band : public GDALRasterBand {
 public:
  Band(Dataset& owner, std::shared_ptr<const Field> field) : owner_(owner), field_(std::move(field)) {
    eDataType = GDT_Float32;
    nBlockXSize = std::min(Raster::kBlock, owner.GetRasterXSize());
    nBlockYSize = std::min(Raster::kBlock, owner.GetRasterYSize());
  }

  double GetNoDataValue(int* found) override {
    if (found != nullptr) *found = TRUE;
    return Raster::kNoData;
  }
  const char* GetUnitType() override { return owner_.raster_.unit.c_str(); }
  GDALColorInterp GetColorInterpretation() override { return GCI_GrayIndex; }
  int GetOverviewCount() override { return static_cast<int>(owner_.overviews_.size()); }
  GDALRasterBand* GetOverview(int level) override {
    return level >= 0 && level < GetOverviewCount()
               ? owner_.overviews_[static_cast<std::size_t>(level)]->GetRasterBand(nBand)
               : nullptr;
  }

 protected:
  CPLErr IReadBlock(int x, int y, void* data) override {
    try {
      const auto width = static_cast<std::size_t>(nBlockXSize);
      const auto height = static_cast<std::size_t>(nBlockYSize);
      const Grid block = owner_.raster_.grid.part(static_cast<std::size_t>(x) * width,
                                                  static_cast<std::size_t>(y) * height, width, height);
      const Raster& raster = owner_.raster_;
      std::vector<double> values;
      with_threads(raster.threads, [&] { values = scaled(field_->on_grid(block), raster.factor); });

      auto* cells = static_cast<float*>(data);
      if (block.size() < width * height) std::fill_n(cells, width * height, Raster::kNoData);
      for (std::size_t row = 0; row < block.rows; ++row) {
        std::transform(values.data() + row * block.columns, values.data() + (row + 1) * block.columns,
                       cells + row * width,
                       [](double value) { return static_cast<float>(std::isnan(value) ? Raster::kNoData : value); });
      }
      return CE_None;
    } catch (const std::exception& error) {
      CPLError(CE_Failure, CPLE_AppDefined, "%s", error.what());
      return CE_Failure;
    }
  }

 private:
  Dataset& owner_;
  std::shared_ptr<const Field> field_;
};

Dataset::Dataset(const Raster& raster, bool with_overviews) : raster_(raster) {
  nRasterXSize = static_cast<int>(raster.grid.columns);
  nRasterYSize = static_cast<int>(raster.grid.rows);
  if (raster.frames.empty()) SetBand(1, new Band(*this, raster.field));
  for (const Raster::Frame& frame : raster.frames) SetBand(GetRasterCount() + 1, new Band(*this, frame.field));
  for (Raster coarse = raster; with_overviews && std::max(coarse.grid.columns, coarse.grid.rows) > Raster::kBlock;) {
    coarse.grid = raster.grid.resized((coarse.grid.columns + 1) / 2, (coarse.grid.rows + 1) / 2);
    overviews_.push_back(std::make_unique<Dataset>(coarse, false));
  }
}

}  // namespace

std::unique_ptr<GDALDataset> raster_dataset(const Raster& raster, const KeyValues& metadata) {
  assert(raster.field != nullptr);
  auto dataset = std::make_unique<Dataset>(raster, true);
  for (const auto& [key, value] : metadata) dataset->SetMetadataItem(key.c_str(), value.c_str());
  dataset->GetRasterBand(1)->SetDescription(std::string(raster.field->name()).c_str());
  int number = 0;
  for (const Raster::Frame& frame : raster.frames) {
    GDALRasterBand& band = *dataset->GetRasterBand(++number);
    band.SetDescription(frame.start.c_str());
    band.SetMetadataItem("START", frame.start.c_str());
    band.SetMetadataItem("END", frame.end.c_str());
  }
  if (number > 1) dataset->SetMetadataItem("INTERLEAVE", "BAND", "IMAGE_STRUCTURE");
  return dataset;
}

}  // namespace stipple
