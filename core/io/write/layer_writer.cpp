#include "core/io/write/layer_writer.h"

#include <ogrsf_frmts.h>

#include <cassert>

#include "core/io/gdal_errors.h"
#include "core/io/read/files.h"
#include "core/io/write/csv_writer.h"
#include "core/io/write/write_failure.h"

namespace stipple {
namespace {

template <class Curve>
std::unique_ptr<Curve> curve_of(std::span<const Vec2> path) {
  auto curve = std::make_unique<Curve>();
  curve->setNumPoints(static_cast<int>(path.size()), FALSE);
  for (std::size_t i = 0; i < path.size(); ++i) curve->setPoint(static_cast<int>(i), path[i].x, path[i].y);
  return curve;
}

/// GDAL 3.6 leaves a row out of a FlatGeobuf file if its geometry is null or says that it is empty. This is stored as
/// empty points are, and read back as one.
struct EmptyPoint : OGRPoint {
  EmptyPoint() : OGRPoint(kNull, kNull) {}
  OGRBoolean IsEmpty() const override { return FALSE; }
};

OGRFieldType type_of(const Column& column, GDALDataset& dataset) {
  constexpr std::array<OGRFieldType, 4> kTemporal{OFTString, OFTDate, OFTTime, OFTDateTime};
  if (column.type == FieldType::Text && column.temporal != Temporal::None) {
    const OGRFieldType type = kTemporal[static_cast<std::size_t>(column.temporal)];
    const char* types = dataset.GetDriver()->GetMetadataItem(GDAL_DMD_CREATIONFIELDDATATYPES);
    const bool known = types != nullptr && is_listed(OGRFieldDefn::GetFieldTypeName(type), types);
    // A shapefile would keep the date and drop the time.
    return known && (type == OFTDate || std::string_view(dataset.GetDriverName()) != "ESRI Shapefile") ? type
                                                                                                       : OFTString;
  }

  if (column.type != FieldType::Integer) return column.type == FieldType::Text ? OFTString : OFTReal;
  // Some formats have no 64-bit integers.
  const auto is_long = [](double value) { return std::abs(value) > 999'999'999; };
  return std::any_of(column.numbers.begin(), column.numbers.end(), is_long) ? OFTInteger64 : OFTInteger;
}

/// A shapefile prints its numbers with a fixed count of decimals, which must suit the column's magnitude.
void fit_decimals(const Column& column, OGRFieldDefn& field) {
  double greatest = 0;
  for (const double value : column.numbers) greatest = std::fmax(greatest, std::abs(value));
  const int digits =
      greatest > 0 && std::isfinite(greatest) ? static_cast<int>(std::floor(std::log10(greatest))) + 1 : 1;
  field.SetPrecision(std::clamp(19 - digits, 1, 60));
  field.SetWidth(field.GetPrecision() + std::max(digits, 1) + 2);
}

KeyValues marks_of(const Table& table, const LayerSettings& settings) {
  assert(table.name().starts_with(settings.prefix.value));
  return {{kLayerMark, table.name().substr(settings.prefix.value.size())},
          {kLastFieldMark, table.columns().empty() ? "" : table.columns().back().name},
          {kRowsMark, std::to_string(table.rows())}};
}

OGRLayer* create_layer(const Table& table, const LayerSettings& settings, GDALDataset& dataset, Monitor& monitor) {
  constexpr std::size_t kMostIndexed = 50'000;
  constexpr std::array<OGRwkbGeometryType, 5> kTypes{wkbNone, wkbPoint, wkbLineString, wkbMultiPolygon,
                                                     wkbMultiLineString};
  const std::string_view format = dataset.GetDriverName();
  const bool spatial = table.kind() != ShapeKind::None;
  CPLStringList options(settings.options);
  const auto prefer = [&](const char* key, const char* value) {
    if (options.FetchNameValue(key) == nullptr) options.SetNameValue(key, value);
  };
  const std::shared_ptr<OGRSpatialReference> crs(table.crs() ? table.crs().get()->Clone() : new OGRSpatialReference,
                                                 [](auto* p) { p->Release(); });

  if (format == "GPKG") {
    // Left without a CRS, a GeoPackage layer would claim to be in degrees.
    if (!table.crs()) crs->SetLocalCS("Undefined Cartesian SRS");
    if (spatial && table.rows() > kMostIndexed && options.FetchNameValue("SPATIAL_INDEX") == nullptr) {
      monitor.notice(
          "the large layer {} is written without a spatial index, which would take most of the time; {} "
          "SPATIAL_INDEX=YES adds one",
          table.name(), settings.options_name);
    }
    if (table.rows() == 1 || table.rows() > kMostIndexed) prefer("SPATIAL_INDEX", "NO");
  } else if (format == "FlatGeobuf") {
    prefer("SPATIAL_INDEX", "NO");  // The index reorders the rows, and drops those without geometry.
  } else if (format == "OpenFileGDB") {
    std::string marks;
    for (const auto& [key, value] : marks_of(table, settings))
      marks += fmt::format("<stipple>{}={}</stipple>", key, value);
    prefer("DOCUMENTATION", ("<metadata>" + marks + "</metadata>").c_str());
  } else if (format == "ESRI Shapefile") {
    prefer("ENCODING", "UTF-8");
  } else if (format == "GeoJSON" || format == "GeoJSONSeq") {
    prefer("SIGNIFICANT_FIGURES", "17");
  }

  if (spatial && format == "GeoJSON" && (!table.crs() || crs->GetAuthorityCode(nullptr) == nullptr)) {
    monitor.warning("GeoJSON cannot record the CRS of {}, so its readers will take it for degrees; a GeoPackage can",
                    table.name());
  }
  if (spatial && !table.crs() && (format.ends_with("KML") || format == "GPX" || format == "GeoJSONSeq")) {
    throw DataError("{} holds only longitudes and latitudes, but the data has no CRS; set {}", format,
                    settings.crs_name);
  }

  const auto flat =
      kTypes[static_cast<std::size_t>(format == "FlatGeobuf" && !spatial ? ShapeKind::Point : table.kind())];
  OGRLayer* layer = dataset.CreateLayer(table.name().c_str(), spatial && !crs->IsEmpty() ? crs.get() : nullptr,
                                        table.has_heights() ? OGR_GT_SetZ(flat) : flat, options.List());
  for (const Column& column : table.columns()) {
    OGRFieldDefn field(column.name.c_str(), type_of(column, dataset));
    if (format == "ESRI Shapefile" && column.type == FieldType::Real) fit_decimals(column, field);
    if (layer == nullptr || layer->CreateField(&field) != OGRERR_NONE) return nullptr;
  }
  return layer;
}

bool write_rows(const Table& table, OGRLayer& layer, std::string_view format, Progress& progress) {
  const bool as_csv = format == "CSV";
  const bool needs_shape = format == "FlatGeobuf";
  OGRFeature feature(layer.GetLayerDefn());
  // Some formats have fields of their own, before ours.
  const int first = feature.GetFieldCount() - static_cast<int>(table.columns().size());
  if (first < 0) return false;

  for (std::size_t row = 0; row < table.rows(); ++row) {
    int field = first;
    for (const Column& column : table.columns()) {
      if (column.type == FieldType::Text ? column.texts[row].empty() : !std::isfinite(column.numbers[row])) {
        feature.SetFieldNull(field);
      } else if (column.type == FieldType::Text) {
        feature.SetField(field, (as_csv ? defused(column.texts[row]) : column.texts[row]).c_str());
      } else {
        feature.SetField(field, column.numbers[row]);
      }
      ++field;
    }

    if (feature.GetGeomFieldCount() > 0) feature.SetGeometryDirectly(geometry_of(table, row).release());
    if (needs_shape && feature.GetGeometryRef() == nullptr) feature.SetGeometryDirectly(new EmptyPoint);
    feature.SetFID(OGRNullFID);
    if (layer.CreateFeature(&feature) != OGRERR_NONE) return false;
    progress.advance();
  }
  return true;
}

}  // namespace

std::unique_ptr<OGRGeometry> geometry_of(const Table& table, std::size_t row) {
  assert(row < table.rows());
  if (table.kind() == ShapeKind::Area) {
    auto area = std::make_unique<OGRMultiPolygon>();
    for (const Polygon& rings : table.polygons(row)) {
      auto polygon = std::make_unique<OGRPolygon>();
      for (const Path& ring : rings) polygon->addRingDirectly(curve_of<OGRLinearRing>(ring).release());
      area->addGeometryDirectly(polygon.release());
    }
    return area;
  }

  if (table.kind() == ShapeKind::Lines) {
    auto lines = std::make_unique<OGRMultiLineString>();
    for (const Path& path : table.polygons(row)[0]) lines->addGeometryDirectly(curve_of<OGRLineString>(path).release());
    return lines->IsEmpty() != 0 ? nullptr : std::move(lines);
  }

  if (table.kind() == ShapeKind::None || table.vertices(row).empty()) return nullptr;
  const std::span<const Vec2> path = table.vertices(row);
  if (table.kind() == ShapeKind::Point) {
    auto point = std::make_unique<OGRPoint>(path[0].x, path[0].y);
    if (table.has_heights()) point->setZ(table.height(row, 0));
    return point;
  }
  auto line = curve_of<OGRLineString>(path);
  for (std::size_t i = 0; table.has_heights() && i < path.size(); ++i)
    line->setZ(static_cast<int>(i), table.height(row, i));
  return line;
}

void write_layers(std::span<const Table> tables, const KeyValues& metadata, const LayerSettings& settings,
                  GDALDataset& dataset, Monitor& monitor) {
  // This comes first. From GDAL 3.9 it is in a FlatGeobuf file's header, which must not grow once rows follow it.
  if (settings.describes_file) {
    const GdalErrors format_may_have_none;
    for (const auto& [key, value] : metadata) dataset.SetMetadataItem(key.c_str(), value.c_str());
  }

  GdalErrors errors;
  std::size_t rows = 0;
  for (const Table& table : tables) rows += table.rows();
  Progress progress(monitor, "writing", rows);
  const bool in_transaction =
      dataset.TestCapability(ODsCTransactions) != 0 && dataset.StartTransaction() == OGRERR_NONE;
  for (const Table& table : tables) {
    OGRLayer* layer = create_layer(table, settings, dataset, monitor);
    if (layer == nullptr || !write_rows(table, *layer, dataset.GetDriverName(), progress) || errors.failed()) {
      throw write_failure(fmt::format("the layer {} as {}", table.name(), dataset.GetDriverName()), errors.failure());
    }
    if (std::string_view(dataset.GetDriverName()) != "GPKG") continue;
    for (const auto& [key, value] : metadata) layer->SetMetadataItem(key.c_str(), value.c_str());
    for (const auto& [key, value] : marks_of(table, settings)) layer->SetMetadataItem(key.c_str(), value.c_str());
  }

  if (in_transaction && dataset.CommitTransaction() != OGRERR_NONE) {
    throw write_failure("the result", errors.failure());
  }
  errors.relay(monitor);
}

std::unique_ptr<GDALDataset> memory_dataset(std::span<const Table> tables, const KeyValues& metadata,
                                            Monitor& monitor) {
  std::unique_ptr<GDALDataset> dataset = empty_memory_dataset();
  LayerSettings settings;
  settings.options.AddString("ADVERTIZE_UTF8=YES");
  write_layers(tables, metadata, settings, *dataset, monitor);
  return dataset;
}

}  // namespace stipple
