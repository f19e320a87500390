#include "core/io/read/sources/layer_source.h"

#include <ogrsf_frmts.h>

#include "core/io/gdal_errors.h"
#include "core/io/read/files.h"
#include "core/io/read/sources/bulk_points.h"
#include "core/io/read/sources/row_filter.h"
#include "core/io/text/number_text.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

/// It is its own Row, at the feature being scanned.
class LayerSource : public Source, private Row {
 public:
  LayerSource(std::shared_ptr<GDALDataset> dataset, OGRLayer& source, const Opening& opening)
      : dataset_(std::move(dataset)), layer_(source), decimal_(opening.settings.decimal), monitor_(opening.monitor) {
    layer = source.GetName();
    crs = Crs(source.GetSpatialRef());
    for (int i = 0; i < source.GetLayerDefn()->GetFieldCount(); ++i)
      fields.emplace_back(source.GetLayerDefn()->GetFieldDefn(i)->GetNameRef());
    // A GeoPackage's key is a column to its users, though not a field to GDAL.
    attributes_ = fields.size();
    if (*source.GetFIDColumn() != 0 && !find(source.GetFIDColumn())) key_name_ = source.GetFIDColumn();
    if (!key_name_.empty()) fields.push_back(key_name_);
  }

  ShapeKind kind() override {
    const OGRwkbGeometryType type = OGR_GT_GetLinear(OGR_GT_GetCollection(wkbFlatten(layer_.GetGeomType())));
    if (layer_.GetGeomType() == wkbNone) return ShapeKind::None;
    if (type == wkbMultiPoint) return ShapeKind::Point;
    if (type == wkbMultiLineString) return ShapeKind::Line;
    if (type == wkbMultiPolygon) return ShapeKind::Area;
    const GdalErrors quiet;
    for (const auto& feature : layer_) {
      feature_ = feature.get();
      if (shapes().kind() != ShapeKind::None) return shapes_.kind();
    }
    return ShapeKind::None;
  }

  FieldType field_type(std::size_t field) override {
    const OGRFieldType type = type_of(field);
    return type == OFTReal                              ? FieldType::Real
           : type == OFTInteger || type == OFTInteger64 ? FieldType::Integer
                                                        : FieldType::Text;
  }

  void filter(const Setting& condition) override {
    const GdalErrors errors;
    filtered_ = true;
    // Databases only try the condition when a feature is asked for.
    const bool accepted = layer_.SetAttributeFilter(condition.value.c_str()) == OGRERR_NONE;
    if (accepted) OGRFeatureUniquePtr(layer_.GetNextFeature()).reset();
    if (!accepted || errors.failed()) throw unusable_filter(*this, condition, errors.failure());
  }

  void scan(const std::vector<std::size_t>& needed, const std::function<void(const Row&)>& visit) override {
    GdalErrors errors;
    if (!filtered_) read_only(needed);
    const auto total = layer_.TestCapability(OLCFastFeatureCount) != 0 && !filtered_ ? layer_.GetFeatureCount() : 0;
    constexpr std::size_t kStride = 4096;
    Progress progress(monitor_, "reading", static_cast<std::size_t>(std::max<GIntBig>(total, 0)) / kStride);
    std::size_t count = 0;
    for (const auto& feature : layer_) {
      if (++count % kStride == 0) progress.advance();
      feature_ = feature.get();
      visit(*this);
    }
    if (errors.failed())
      throw DataError("{} could not be read to its end ({}); repair it or export it again", name, errors.failure());
    errors.relay(monitor_);
  }

  std::optional<std::vector<Vec2>> bare_points() override {
    return filtered_ ? std::nullopt : bulk_points(*dataset_, layer_, monitor_);
  }

 private:
  OGRFieldType type_of(std::size_t field) const {
    return field < attributes_ ? layer_.GetLayerDefn()->GetFieldDefn(static_cast<int>(field))->GetType() : OFTInteger64;
  }

  void read_only(const std::vector<std::size_t>& needed) {
    std::vector<const char*> ignored;
    for (std::size_t field = 0; field < attributes_; ++field) {
      if (std::find(needed.begin(), needed.end(), field) == needed.end()) ignored.push_back(fields[field].c_str());
    }
    ignored.push_back(nullptr);
    layer_.SetIgnoredFields(ignored.data());
  }

  std::int64_t id() const override { return feature_->GetFID(); }
  std::string label() const override { return fmt::format("feature {} of {}", id(), name); }

  double number(std::size_t field) const override {
    if (field >= attributes_) return static_cast<double>(id());
    const int index = static_cast<int>(field);
    if (!feature_->IsFieldSetAndNotNull(index)) return kNull;
    if (const OGRFieldType type = type_of(field); type == OFTReal || type == OFTInteger || type == OFTInteger64) {
      return feature_->GetFieldAsDouble(index);
    }
    const std::string cell = text(field);
    const NumberReading reading = read_number(cell);
    if (!reading.is_number() && !is_blank(cell)) throw garbled_number(*this, fields[field], cell);
    if (reading.ambiguous() && decimal_.is("comma")) return reading.comma.value_or(kNull);
    if (reading.ambiguous() && cell.find(',') != std::string::npos && !decimal_) {
      throw ambiguous_number(*this, fields[field], cell, decimal_);
    }
    return reading.point.value_or(reading.comma.value_or(kNull));
  }

  std::string text(std::size_t field) const override {
    if (field >= attributes_) return std::to_string(id());
    const int index = static_cast<int>(field);
    if (!feature_->IsFieldSetAndNotNull(index)) return "";
    return type_of(field) == OFTReal ? fmt::format("{}", feature_->GetFieldAsDouble(index))
                                     : std::string(trim(feature_->GetFieldAsString(index)));
  }

  const Shapes& shapes() const override {
    shapes_.clear();
    shapes_.add(feature_->GetGeometryRef());
    return shapes_;
  }

  std::shared_ptr<GDALDataset> dataset_;
  OGRLayer& layer_;
  const Setting& decimal_;
  Monitor& monitor_;
  std::size_t attributes_ = 0;
  std::string key_name_;
  bool filtered_ = false;
  OGRFeature* feature_ = nullptr;
  mutable Shapes shapes_;
};

}  // namespace

Sources open_gdal_layers(const File& file, const Opening& opening) {
  const auto dataset = open_with_gdal(file.path, DataKind::Vector, opening.dataset, opening.monitor);
  Sources sources;
  for (OGRLayer* layer : dataset->GetLayers())
    sources.push_back(std::make_unique<LayerSource>(dataset, *layer, opening));
  return sources;
}

}  // namespace stipple
