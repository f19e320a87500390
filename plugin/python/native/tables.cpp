#include <gdal.h>
#include <ogr_geometry.h>

#include "core/io/gdal_errors.h"
#include "core/io/write/layer_writer.h"
#include "plugin/python/native/native.h"

namespace stipple::python {
namespace {

/// A loop over many plots names the same CRS each time, and reading it takes longer than a small analysis.
Crs crs_named(const std::string& wkt, const std::string& owner) {
  thread_local std::pair<std::string, Crs> last;
  if (wkt != last.first) last = {wkt, wkt.empty() ? Crs() : Crs::parse({"the CRS of " + owner, wkt})};
  return last.second.copy();
}

Column column_of(const py::tuple& given) {
  Column column{given[0].cast<std::string>()};
  const auto kind = given[1].cast<std::string>();
  if (kind == "text" || kind == "time") {
    column.type = FieldType::Text;
    column.temporal = kind == "time" ? Temporal::DateTime : Temporal::None;
    column.texts = given[2].cast<std::vector<std::string>>();
    return column;
  }
  const auto numbers = given[2].cast<Doubles>();
  column.type = kind == "integer" ? FieldType::Integer : FieldType::Real;
  column.numbers.assign(numbers.data(), numbers.data() + numbers.size());
  return column;
}

/// From WKB, WKT or None.
Shapes shapes_of(const py::handle& given, std::size_t row, const std::string& owner) {
  Shapes shapes;
  if (given.is_none()) return shapes;
  const auto content = given.cast<std::string>();
  OGRGeometry* read = nullptr;
  if (py::isinstance<py::bytes>(given))
    OGRGeometryFactory::createFromWkb(content.data(), nullptr, &read, content.size());
  const std::unique_ptr<OGRGeometry> geometry(read);
  shapes.add(geometry.get());
  if (!geometry && (py::isinstance<py::bytes>(given) || !shapes.add_wkt(content)))
    throw DataError("row {} of {} has no valid geometry; correct it, or make it None", row + 1, in_quotes(owner));
  return shapes;
}

std::shared_ptr<const Table> table_of(const std::string& name, const py::handle& given) {
  const GdalErrors quiet;
  const py::object points = given.attr("points");
  const auto table = std::make_shared<Table>(name, points.is_none() ? ShapeKind::None : ShapeKind::Point);
  table->add_rows(given.attr("rows").cast<std::size_t>())
      .set_crs(crs_named(given.attr("crs").cast<std::string>(), name));
  for (const py::handle column : given.attr("columns")) table->add_column(column_of(column.cast<py::tuple>()));
  if (!points.is_none()) {
    for (const Vec2& p : points_of(points.cast<Doubles>())) table->add_shape(std::span(&p, 1));
  }
  std::vector<Shapes> features;
  for (const py::handle shape : given.attr("shapes")) features.push_back(shapes_of(shape, features.size(), name));
  table->set_features(std::move(features));
  return table;
}

py::tuple parts_of(const Column& column) {
  if (column.type != FieldType::Text) {
    return py::make_tuple(text_of(column.name), column.type == FieldType::Integer ? "integer" : "real",
                          py::array_t<double>(std::ssize(column.numbers), column.numbers.data()));
  }
  py::list texts;
  for (const std::string& text : column.texts) texts.append(text.empty() ? py::none() : py::object(text_of(text)));
  const bool dated = column.temporal == Temporal::Date || column.temporal == Temporal::DateTime;
  return py::make_tuple(text_of(column.name), dated ? "time" : "text", texts);
}

}  // namespace

HeldTables held_tables(const py::dict& descriptions) {
  HeldTables tables;
  for (const auto& [key, given] : descriptions)
    tables.emplace(key.cast<std::string>(), table_of(key.cast<std::string>(), given));
  return tables;
}

py::tuple layer_of(const Table& table, bool as_text) {
  py::list columns;
  for (const Column& column : table.columns()) columns.append(parts_of(column));
  if (table.kind() == ShapeKind::None) return py::make_tuple(columns, py::none(), "");
  py::list shapes;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::unique_ptr<OGRGeometry> geometry = geometry_of(table, row);
    if (!geometry) {
      shapes.append(py::none());
    } else if (as_text) {
      OGRWktOptions exact;
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 9, 0)
      exact.xyPrecision = 17;
#else
      exact.precision = 17;
#endif
      exact.format = OGRWktFormat::G;
      shapes.append(geometry->exportToWkt(exact));
    } else {
      std::vector<unsigned char> wkb(geometry->WkbSize());
      geometry->exportToWkb(wkbNDR, wkb.data());
      shapes.append(py::bytes(std::string(wkb.begin(), wkb.end())));
    }
  }
  return py::make_tuple(columns, shapes, wkt_of(table.crs()));
}

std::string wkt_of(const Crs& crs) {
  char* text = nullptr;
  const std::array<const char*, 2> options{"FORMAT=WKT2_2019", nullptr};
  if (crs) crs.get()->exportToWkt(&text, options.data());
  const std::unique_ptr<char, void (*)(void*)> owned(text, VSIFree);
  return text != nullptr ? text : "";
}

py::str text_of(const std::string& text) {
  return py::reinterpret_steal<py::str>(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

std::vector<Vec2> points_of(const Doubles& array) {
  const auto rows = array.unchecked<2>();
  std::vector<Vec2> points(static_cast<std::size_t>(rows.shape(0)));
  for (py::ssize_t i = 0; i < rows.shape(0); ++i) points[static_cast<std::size_t>(i)] = {rows(i, 0), rows(i, 1)};
  return points;
}

}  // namespace stipple::python
