#include "core/io/read/sources/layer_source.h"

#include <ogrsf_frmts.h>

#include "core/io/gdal_errors.h"
#include "core/io/read/files.h"
#include "core/io/read/sources/bulk_points.h"
#include "core/io/read/sources/quoted_names.h"
#include "core/io/read/sources/row_filter.h"
#include "core/io/text/number_text.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

/// It is its own Row, at the feature being scanned.
class LayerSource : public Source, private Row {
 public:
  LayerSource(std::shared_ptr<GDALDataset> dataset, OGRLayer& source, const Opening& opening)
      : dataset_(std::move(dataset)),
        layer_(source),
        decimal_(opening.settings.decimal),
        monitor_(opening.monitor),
        order_(source.GetSpatialRef()),
        for_points_(opening.for_points) {
    const std::string_view format = dataset_->GetDriverName();
    if (format == "DXF" || format == "DWG" || format == "CAD" || format.starts_with("DGN") || format == "MapInfo File")
      role = Role::Drawing;
    is_sqlite_ = format == "GPKG" || format == "SQLite";
    if (format.ends_with("KML")) role = Role::Folder;
    if (format == "GPX" && std::string_view(source.GetName()).ends_with("_points")) role = Role::Vertices;

    layer = source.GetName();
    crs = Crs(source.GetSpatialRef());
    for (int i = 0; i < source.GetLayerDefn()->GetFieldCount(); ++i)
      fields.emplace_back(source.GetLayerDefn()->GetFieldDefn(i)->GetNameRef());
    for (int i = 0; i < source.GetLayerDefn()->GetGeomFieldCount(); ++i)
      geometries.emplace_back(source.GetLayerDefn()->GetGeomFieldDefn(i)->GetNameRef());

    // A GeoPackage's key is a column to its users, though not a field to GDAL.
    attributes_ = fields.size();
    if (*source.GetFIDColumn() != 0 && !find(source.GetFIDColumn())) key_name_ = source.GetFIDColumn();
    if (!key_name_.empty()) fields.push_back(key_name_);
  }

  void use_geometry(std::size_t index) override {
    geometry_ = static_cast<int>(index);
    const OGRSpatialReference* system = layer_.GetLayerDefn()->GetGeomFieldDefn(geometry_)->GetSpatialRef();
    crs = Crs(system);
    order_ = AxisOrder(system);
  }

  ShapeKind kind() override {
    if (const auto declared = declared_kind()) return *declared;
    ShapeKind first = ShapeKind::None;
    first_feature([&] {
      if (shapes().kind() != ShapeKind::None) first = shapes_.kind();
      return shapes_.kind() != ShapeKind::None && !is_label();
    });
    return first;
  }

  bool holds(ShapeKind wanted) override {
    const auto declared = declared_kind();
    return declared ? declared == wanted : first_feature([&] { return shapes().holds(wanted); });
  }

  Temporal temporal_type(std::size_t field) override {
    const OGRFieldType type = type_of(field);
    return type == OFTDate       ? Temporal::Date
           : type == OFTTime     ? Temporal::Time
           : type == OFTDateTime ? Temporal::DateTime
                                 : Temporal::None;
  }

  FieldType field_type(std::size_t field) override {
    const OGRFieldType type = type_of(field);
    return type == OFTReal                              ? FieldType::Real
           : type == OFTInteger || type == OFTInteger64 ? FieldType::Integer
                                                        : FieldType::Text;
  }

  void filter(const NamedValue& condition) override {
    if (kept_ && condition.value == condition_) return;
    kept_.reset();
    filtered_ = static_cast<bool>(condition);
    read_only(all_fields());
    const auto objection = [&](const std::string& text) {
      const GdalErrors errors;
      // Databases only try the condition when a feature is asked for.
      const bool accepted = layer_.SetAttributeFilter(text.empty() ? nullptr : text.c_str()) == OGRERR_NONE;
      if (accepted) OGRFeatureUniquePtr(layer_.GetNextFeature()).reset();
      return !accepted || errors.failed() ? errors.failure() : "";
    };

    if (const std::string reason = objection(condition.value); !reason.empty()) {
      const std::string quoted = with_quoted_names(*this, condition.value);
      if (quoted == condition.value || !objection(quoted).empty()) throw unusable_filter(*this, condition, reason);
      filter({condition.name, quoted});
      condition_ = condition.value;
      return;
    }
    condition_ = condition.value;
    if (!is_sqlite_ || condition.value.find('"') == std::string::npos) return;
    check_quoted_names(*this, condition, [&](const std::string& text) { return objection(text).empty(); });
    objection(condition.value);
  }

  void scan(const std::vector<std::size_t>& needed, const std::function<void(const Row&)>& visit) override {
    if (!is_kept) return read(needed, visit);
    if (!kept_) {
      std::vector<OGRFeatureUniquePtr> features;
      read(all_fields(), [&](const Row&) { features.emplace_back(feature_->Clone()); });
      kept_ = std::move(features);
    }
    for (const OGRFeatureUniquePtr& feature : *kept_) {
      feature_ = feature.get();
      visit(*this);
    }
  }

  void read(const std::vector<std::size_t>& needed, const std::function<void(const Row&)>& visit) {
    // The labels of a drawing stand beside its points. Where there are no others, they must be what is meant.
    const bool skips_labels =
        is_drawing() && (!for_points_ || first_feature([&] { return !is_label() && !shapes().points.empty(); }));
    std::size_t labels = 0;

    GdalErrors errors;
    if (!filtered_ && !is_drawing()) read_only(needed);
    const auto total = layer_.TestCapability(OLCFastFeatureCount) != 0 && !filtered_ ? layer_.GetFeatureCount() : 0;
    constexpr std::size_t kStride = 4096;
    Progress progress(monitor_, "reading", static_cast<std::size_t>(std::max<GIntBig>(total, 0)) / kStride);
    std::size_t count = 0;
    for (const auto& feature : layer_) {
      if (++count % kStride == 0) progress.advance();
      feature_ = feature.get();
      labels += is_label() ? 1 : 0;
      if (!skips_labels || !is_label()) visit(*this);
    }

    if (labels > 0 && !std::exchange(reported_, true)) {
      monitor_.notice("{}: {} {}", name, counted(labels, "text label"),
                      skips_labels ? "passed over" : "taken as points, as there are no others");
    }
    if (errors.failed())
      throw DataError("{} could not be read to its end ({}); repair it or export it again", name, errors.failure());
    errors.relay(monitor_);
  }

  std::optional<std::vector<Vec2>> bare_points() override {
    return is_kept || filtered_ || !order_.is_usual() ? std::nullopt : bulk_points(*dataset_, layer_, monitor_);
  }

 private:
  std::optional<ShapeKind> declared_kind() const {
    if (geometries.empty()) return ShapeKind::None;
    const OGRwkbGeometryType declared = layer_.GetLayerDefn()->GetGeomFieldDefn(geometry_)->GetType();
    const OGRwkbGeometryType type = OGR_GT_GetLinear(OGR_GT_GetCollection(wkbFlatten(declared)));
    if (type == wkbMultiPoint) return ShapeKind::Point;
    if (type == wkbMultiLineString) return ShapeKind::Line;
    return type == wkbMultiPolygon ? std::optional(ShapeKind::Area) : std::nullopt;
  }

  /// Goes to the first feature that passes the test, and returns whether there is one.
  bool first_feature(const std::function<bool()>& test) {
    const GdalErrors quiet;
    for (const auto& feature : layer_) {
      monitor_.check();
      feature_ = feature.get();
      if (test()) return true;
    }
    return false;
  }

  bool is_drawing() const { return role == Role::Drawing; }
  bool is_label() const override {
    const char* style = is_drawing() ? feature_->GetStyleString() : nullptr;
    return style != nullptr && std::string_view(style).starts_with("LABEL(");
  }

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

  const std::string& column(std::size_t field) const override { return fields[field]; }

  std::optional<double> try_number(std::size_t field) const override {
    if (field >= attributes_) return static_cast<double>(id());
    const int index = static_cast<int>(field);
    if (!feature_->IsFieldSetAndNotNull(index)) return kNull;
    if (const OGRFieldType type = type_of(field); type == OFTReal || type == OFTInteger || type == OFTInteger64) {
      return feature_->GetFieldAsDouble(index);
    }

    const std::string cell = text(field);
    const NumberReading reading = read_number(cell);
    if (!reading.is_number() && !is_blank(cell)) return std::nullopt;
    if (reading.ambiguous() && decimal_.is("comma")) return reading.comma.value_or(kNull);
    if (reading.ambiguous() && cell.find(',') != std::string::npos && !decimal_) {
      throw ambiguous_number(*this, field, decimal_);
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
    shapes_.add(feature_->GetGeomFieldRef(geometry_));
    if (!order_.is_usual()) shapes_.move([&](Vec2 p) { return order_.usual(p); });
    return shapes_;
  }

  std::shared_ptr<GDALDataset> dataset_;
  OGRLayer& layer_;
  const NamedValue& decimal_;
  Monitor& monitor_;
  AxisOrder order_;
  bool for_points_;
  int geometry_ = 0;
  bool is_sqlite_ = false;
  bool reported_ = false;
  std::size_t attributes_ = 0;
  std::string key_name_;
  bool filtered_ = false;
  std::string condition_;
  std::optional<std::vector<OGRFeatureUniquePtr>> kept_;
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
