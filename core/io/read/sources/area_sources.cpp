#include "core/io/read/sources/area_sources.h"

#include <gdal_alg.h>
#include <ogrsf_frmts.h>

#include "core/io/gdal_errors.h"
#include "core/io/read/files.h"
#include "core/io/read/sources/held_source.h"
#include "core/io/read/stand_ins.h"
#include "core/io/text/text.h"
#include "geometry/plane/window.h"

namespace stipple {
namespace {

std::unique_ptr<Source> source_of(std::vector<Polygon> polygons, const Crs& crs, std::string name) {
  const auto table = std::make_shared<Table>("", ShapeKind::Area);
  table->add_rows(1).add_shape(std::move(polygons));
  table->set_crs(crs);
  auto source = held_source(table);
  source->name = std::move(name);
  return source;
}

double area_of(const Box& box) { return box.width() > 0 && box.height() > 0 ? box.width() * box.height() : 0; }

/// Returns a raster in memory that is 1 where the band has a value other than 0. The band is read twice, since a
/// stand-in for no data is known only once all cells have been seen.
GDALDatasetUniquePtr kept_cells(GDALRasterBand& band, const std::string& name, Monitor& monitor) {
  constexpr double kMostCells = 2e8;
  const int width = band.GetXSize();
  if (const double cells = 1.0 * width * band.GetYSize(); cells > kMostCells)
    throw DataError("{} has {:.0f} cells, and the limit for a mask is {:.0f}; resample it", name, cells, kMostCells);

  const GdalErrors errors;
  GDALDatasetUniquePtr kept(
      GetGDALDriverManager()->GetDriverByName("MEM")->Create("", width, band.GetYSize(), 1, GDT_Byte, nullptr));
  std::vector<double> values(static_cast<std::size_t>(width));
  std::vector<GByte> valid(values.size());
  const auto move = [&](GDALRasterBand* with, GDALRWFlag way, int row, void* data, GDALDataType type) {
    if (GDALRasterIO(with, way, 0, row, width, 1, data, width, 1, type, 0, 0) != CE_None)
      throw DataError("{} cannot be read: {}", name, errors.failure());
  };
  const auto read = [&](int row) {
    monitor.check();
    move(&band, GF_Read, row, values.data(), GDT_Float64);
    move(band.GetMaskBand(), GF_Read, row, valid.data(), GDT_Byte);
  };

  StandIns stand_ins;
  for (int row = 0; row < band.GetYSize(); ++row) {
    read(row);
    for (std::size_t i = 0; i < valid.size(); ++i) {
      if (valid[i] != 0) stand_ins.add(values[i]);
    }
  }

  std::vector<double> left_out = stand_ins.find(name, declares_nodata(band), monitor);
  left_out.push_back(0);
  for (int row = 0; row < band.GetYSize(); ++row) {
    read(row);
    for (std::size_t i = 0; i < valid.size(); ++i) {
      if (std::isnan(values[i]) || std::find(left_out.begin(), left_out.end(), values[i]) != left_out.end())
        valid[i] = 0;
      valid[i] = valid[i] != 0 ? 1 : 0;
    }
    move(kept ? kept->GetRasterBand(1) : nullptr, GF_Write, row, valid.data(), GDT_Byte);
  }
  return kept;
}

}  // namespace

std::unique_ptr<Source> extent_source(const NamedValue& dataset, Monitor& monitor) {
  const std::string& text = dataset.value;
  const std::size_t bracket = text.ends_with(']') ? text.find('[') : std::string::npos;
  std::vector<double> v;
  for (const std::string& word : split(std::string_view(text).substr(0, std::min<std::size_t>(bracket, 200)), ", ")) {
    const auto number = plain_number(word);
    if (!number) return nullptr;
    v.push_back(*number);
  }
  if (v.size() != 4) return nullptr;

  // GDAL writes the corners one after the other. QGIS writes both x first, and its CRS in brackets.
  const Box corners{{v[0], v[1]}, {v[2], v[3]}};
  const Box ranges{{v[0], v[2]}, {v[1], v[3]}};
  const bool as_qgis = bracket != std::string::npos || area_of(corners) == 0;
  const Box box = as_qgis ? ranges : corners;
  constexpr double kSuspect = 1e4;
  if (area_of(box) == 0 || (!as_qgis && area_of(ranges) > 0 && area_of(corners) > kSuspect * area_of(ranges))) {
    throw UsageError("{} {} does not look like xmin,ymin,xmax,ymax; put it in that order, or give it as WKT", dataset,
                     in_quotes(text));
  }
  monitor.notice("{} is taken as x from {} to {} and y from {} to {}", dataset, box.low.x, box.high.x, box.low.y,
                 box.high.y);

  const Crs crs = bracket == std::string::npos
                      ? Crs()
                      : Crs::parse({dataset.name, text.substr(bracket + 1, text.size() - bracket - 2)});
  auto source = source_of({outline(box)}, crs, fmt::format("the extent of {}", dataset));
  source->is_literal = true;
  return source;
}

std::unique_ptr<Source> mask_source(const NamedValue& dataset, Monitor& monitor) {
  std::shared_ptr<GDALDataset> raster;
  try {
    raster = open_with_gdal(dataset.value, DataKind::Raster, dataset, monitor);
  } catch (const DataError&) {
    return nullptr;
  }
  if (raster->GetRasterCount() == 0) return nullptr;

  const std::string name = in_quotes(dataset.value);
  auto to_map = geotransform_of(*raster);
  if (!to_map) throw DataError("{} has no georeferencing; give it some, or give polygons as {}", name, dataset);
  const GDALDatasetUniquePtr kept = kept_cells(first_band(*raster, name, monitor), name, monitor);
  GDALSetGeoTransform(kept.get(), to_map->data());

  const GdalErrors errors;
  const auto outlines = empty_memory_dataset();
  OGRLayer& layer = *outlines->CreateLayer("mask", nullptr, wkbPolygon, nullptr);
  const auto go_on = [](double, const char*, void* data) { return static_cast<Monitor*>(data)->interrupted() ? 0 : 1; };
  GDALRasterBand* band = kept->GetRasterBand(1);
  const CPLErr status = GDALPolygonize(band, band, OGRLayer::ToHandle(&layer), -1, nullptr, go_on, &monitor);
  monitor.check();
  if (status != CE_None) throw DataError("{} cannot be outlined: {}", name, errors.failure());

  Shapes shapes;
  for (const auto& feature : layer) shapes.add(feature->GetGeometryRef());
  if (shapes.polygons.empty()) throw DataError("every cell of {} is zero or nodata; give the surveyed ones a 1", name);
  monitor.notice("{} is taken as a mask: its area is that of the cells that are neither zero nor nodata", name);
  return source_of(std::move(shapes.polygons), crs_of(*raster), name);
}

}  // namespace stipple
