#include "core/io/write/read_back.h"

#include <ogrsf_frmts.h>

#include "core/io/gdal_errors.h"
#include "core/io/read/files.h"
#include "core/io/text/text.h"
#include "core/io/write/raster.h"
#include "core/io/write/write_failure.h"

namespace stipple {
namespace {

/// Returns a block's values, with null for no data. The result is empty if the block cannot be read.
std::vector<double> block_of(GDALDataset& raster, int column, int row) {
  const int width = std::min(Raster::kBlock, raster.GetRasterXSize() - column);
  const int height = std::min(Raster::kBlock, raster.GetRasterYSize() - row);
  std::vector<double> values(static_cast<std::size_t>(width) * static_cast<std::size_t>(height));
  std::vector<GByte> valid(values.size());
  GDALRasterBand& band = *raster.GetRasterBand(1);
  const auto read = [&](GDALRasterBand* from, void* into, GDALDataType type) {
    return GDALRasterIO(from, GF_Read, column, row, width, height, into, width, height, type, 0, 0) == CE_None;
  };
  if (!read(&band, values.data(), GDT_Float64) || !read(band.GetMaskBand(), valid.data(), GDT_Byte)) return {};
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = valid[i] == 0 || values[i] == Raster::kNoData ? kNull : values[i] * band.GetScale() + band.GetOffset();
  return values;
}

bool same_values(GDALDataset& source, GDALDataset& written, int column, int row) {
  constexpr double kMostOff = 1e-4;  // This is a share of the greatest value. Text formats round a little.
  const std::vector<double> wanted = block_of(source, column, row);
  const std::vector<double> got = block_of(written, column, row);
  double greatest = 0;
  for (const double value : wanted) greatest = std::fmax(greatest, std::abs(value));
  return std::equal(wanted.begin(), wanted.end(), got.begin(), got.end(), [&](double a, double b) {
    return std::isnan(a) ? std::isnan(b) : std::abs(a - b) <= kMostOff * greatest;
  });
}

bool same_place(GDALDataset& source, GDALDataset& written) {
  constexpr double kMostOff = 0.01;  // This is a share of a cell.
  const auto a = geotransform_of(source);
  const auto b = geotransform_of(written);
  if (!a || !b) return false;
  const auto near = [&](std::size_t origin, std::size_t step, int cells) {
    const double off = (*a)[origin] - (*b)[origin];
    return std::max(std::abs(off), std::abs(off + cells * ((*a)[step] - (*b)[step]))) <=
           kMostOff * std::abs((*a)[step]);
  };
  return near(0, 1, source.GetRasterXSize()) && near(3, 5, source.GetRasterYSize());
}

}  // namespace

void check_written(std::filesystem::path file, std::span<const Table> tables, const std::string& name,
                   Monitor& monitor) {
  const GdalErrors quiet;
  const bool only_table = !std::filesystem::exists(file);
  if (only_table) file.replace_extension("dbf");
  const auto dataset = open_read_only(file.string(), GDAL_OF_VECTOR);

  std::size_t expected = 0;
  std::size_t found = 0;
  for (const Table& table : tables) {
    expected += table.rows();
    OGRLayer* layer = dataset ? dataset->GetLayerByName(table.name().c_str()) : nullptr;
    if (layer == nullptr && dataset && tables.size() == 1) layer = dataset->GetLayer(0);
    while (layer != nullptr && OGRFeatureUniquePtr(layer->GetNextFeature())) ++found;
  }

  if (found < expected) throw write_failure(name, fmt::format("it holds {} of {}", found, counted(expected, "row")));
  if (only_table)
    monitor.warning("the layer has no geometry, so it is written as {}", in_quotes(file.filename().string()));
}

void check_written(const std::filesystem::path& file, GDALDataset& source, const std::string& name, Monitor& monitor) {
  const GdalErrors quiet;
  const auto written = open_read_only(file.string(), GDAL_OF_RASTER);
  const int width = source.GetRasterXSize();
  const int height = source.GetRasterYSize();
  const auto middle = [](int size) { return size / 2 / Raster::kBlock * Raster::kBlock; };

  if (!written || written->GetRasterCount() == 0) throw write_failure(name, "GDAL cannot read it back");
  if (written->GetRasterXSize() != width || written->GetRasterYSize() != height || !same_place(source, *written))
    throw write_failure(name, "this format moves the cells");
  if (!same_values(source, *written, 0, 0) || !same_values(source, *written, middle(width), middle(height)))
    throw write_failure(name, "this format changes the values");
  if (source.GetSpatialRef() != nullptr && written->GetSpatialRef() == nullptr)
    monitor.warning("{} cannot record its CRS, {}; a .tif can", name, Crs(source.GetSpatialRef()).name());
}

}  // namespace stipple
