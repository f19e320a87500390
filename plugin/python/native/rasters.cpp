#include <gdal_priv.h>

#include "core/io/gdal_errors.h"
#include "geometry/base/parallel.h"
#include "plugin/python/native/native.h"

namespace stipple::python {
namespace {

/// Band by band, so that Ctrl-C is seen between them.
py::array_t<float> cells_of(const Raster& raster, const GridTuple& cells) {
  const Grid grid = grid_of(cells);
  py::array_t<float> out({grid.rows, grid.columns});
  float* values = out.mutable_data();
  Listener listener{py::none()};
  listener.unlocked([&] {
    for (std::size_t row = 0; row < grid.rows && grid.columns > 0; row += Raster::kBlock) {
      listener.check();
      with_threads(raster.threads, [&] {
        for (const double value : raster.field->on_grid(grid.part(0, row, grid.columns, Raster::kBlock)))
          *values++ = static_cast<float>(value * raster.factor);
      });
    }
  });
  return out;
}

/// Writes a raster for GDAL to find under a name in /vsimem/. NaN is nodata. The values are as they are stored, and
/// stand for themselves times `scale`, plus `offset`.
void hold_raster(const std::string& name, const Doubles& values, std::array<double, 6> transform,
                 const std::string& wkt, double scale, double offset) {
  const GdalErrors errors;
  const auto rows = static_cast<int>(values.shape(0));
  const auto columns = static_cast<int>(values.shape(1));
  const GDALDatasetUniquePtr dataset(
      GetGDALDriverManager()->GetDriverByName("GTiff")->Create(name.c_str(), columns, rows, 1, GDT_Float64, nullptr));
  // GDAL has one function for reading and writing, so its buffer is not const.
  auto* cells = const_cast<double*>(values.data());  // NOLINT(*-const-cast)
  if (!dataset || GDALSetGeoTransform(dataset.get(), transform.data()) != CE_None ||
      dataset->SetProjection(wkt.c_str()) != CE_None || dataset->GetRasterBand(1)->SetScale(scale) != CE_None ||
      dataset->GetRasterBand(1)->SetOffset(offset) != CE_None ||
      GDALRasterIO(dataset->GetRasterBand(1), GF_Write, 0, 0, columns, rows, cells, columns, rows, GDT_Float64, 0, 0) !=
          CE_None)
    throw DataError("the raster cannot be held in memory ({}); write it to a file", errors.failure());
}

}  // namespace

Grid grid_of(const GridTuple& cells) {
  const auto [west, north, width, height, columns, rows] = cells;
  return {{west, north}, {width, height}, columns, rows};
}

GridTuple tuple_of(const Grid& grid) {
  return {grid.corner.x, grid.corner.y, grid.cell.x, grid.cell.y, grid.columns, grid.rows};
}

void add_rasters(py::module_& module) {
  py::class_<Raster>(module, "Raster")
      .def_property_readonly("grid", [](const Raster& raster) { return tuple_of(raster.grid); })
      .def_property_readonly("crs", [](const Raster& raster) { return wkt_of(raster.crs); })
      .def_property_readonly("name", [](const Raster& raster) { return raster.field->name(); })
      .def_readonly("unit", &Raster::unit)
      .def_property_readonly("frames",
                             [](const Raster& raster) {
                               std::vector<std::pair<std::string, Raster>> frames;
                               for (const Raster::Frame& frame : raster.frames)
                                 frames.emplace_back(frame.start, raster.frame(frames.size()));
                               return frames;
                             })
      .def("cells", cells_of);
  module.def("hold_raster", hold_raster);
  module.def("release_raster", [](const std::string& name) {
    for (const std::string& file : {name, name + ".aux.xml"}) VSIUnlink(file.c_str());
  });
}

}  // namespace stipple::python
