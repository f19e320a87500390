#include "core/io/crs/crs.h"

#include <ogr_spatialref.h>

#include "core/io/gdal_errors.h"
#include "core/io/text/text.h"

namespace stipple {

Crs::Crs(const OGRSpatialReference* system) {
  if (system == nullptr || system->IsEmpty()) return;
  if (system->GetName() != nullptr && lower(system->GetName()).starts_with("undefined ")) return;
  const std::shared_ptr<OGRSpatialReference> copy(system->Clone(), [](OGRSpatialReference* p) { p->Release(); });
  if (copy->IsCompound() != 0 || copy->GetAxesCount() == 3) copy->DemoteTo2D(nullptr);
  copy->SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  system_ = copy;
  if (copy->IsGeocentric() != 0) throw DataError("{} is geocentric; reproject the data to a map CRS", name());
}

Crs Crs::parse(const Setting& setting) {
  const std::string& text = setting.value;
  const GdalErrors quiet;
  OGRSpatialReference system;
  const std::array<const char*, 2> options{"ALLOW_NETWORK_ACCESS=NO", nullptr};
  const std::string definition = plain_number(text) ? "EPSG:" + text : text;
  if (system.SetFromUserInput(definition.c_str(), options.data()) != OGRERR_NONE) {
    throw UsageError("{} {} is not a known CRS; give a code such as EPSG:32632, WKT or a PROJ string", setting,
                     in_quotes(text));
  }
  return Crs(&system);
}

Crs Crs::wgs84() {
  OGRSpatialReference system;
  system.SetWellKnownGeogCS("WGS84");
  return Crs(&system);
}

bool Crs::geographic() const { return system_ && system_->IsGeographic() != 0; }
bool Crs::projected() const { return system_ && system_->IsProjected() != 0; }

bool Crs::same_as(const Crs& other) const {
  return system_ == other.system_ || (system_ && other.system_ && system_->IsSame(other.get()) != 0);
}

std::string Crs::name() const { return system_ && system_->GetName() != nullptr ? system_->GetName() : "no CRS"; }

Unit Crs::unit() const {
  if (!system_) return {};
  const char* name = nullptr;
  const double metres = system_->GetLinearUnits(&name);
  return unit_of_size(metres, name != nullptr ? name : "unit");
}

Crs Crs::degrees() const {
  OGRSpatialReference system;
  system.CopyGeogCSFrom(system_.get());
  if (std::abs(system.GetAngularUnits() / (kPi / 180) - 1) > kMargin) system.SetAngularUnits(SRS_UA_DEGREE, kPi / 180);
  return Crs(&system);
}

Transform::Transform(const Crs& from, const Crs& to) {
  if (!from || !to || from.same_as(to)) return;
  const GdalErrors errors;
  operation_.reset(OGRCreateCoordinateTransformation(from.get(), to.get()), OGRCoordinateTransformation::DestroyCT);
  if (!operation_) {
    throw DataError("PROJ knows no way from {} to {}; bring the inputs into one CRS first", from.name(), to.name());
  }
  from_degrees_ = from.geographic();
}

void Transform::apply(std::span<Vec2> points) const {
  if (!operation_) return;
  constexpr std::size_t kBatch = 4096;
  const GdalErrors quiet;
  std::vector<double> x(std::min(kBatch, points.size()));
  std::vector<double> y(x.size());
  std::vector<int> moved(x.size());
  for (std::size_t begin = 0; begin < points.size(); begin += kBatch) {
    const std::span batch = points.subspan(begin, std::min(kBatch, points.size() - begin));
    for (std::size_t i = 0; i < batch.size(); ++i) {
      // Both sides of a shape cut at the antimeridian must land on the very same line.
      x[i] = !is_somewhere(batch[i]) ? 0 : from_degrees_ && batch[i].x == -180 ? 180 : batch[i].x;
      y[i] = !is_somewhere(batch[i]) ? 0 : batch[i].y;
    }
    // The return value is no guide: from GDAL 3.11 it is false if any point fails, and before that only if all do.
    std::fill(moved.begin(), moved.end(), 0);
    operation_->Transform(static_cast<int>(batch.size()), x.data(), y.data(), nullptr, moved.data());
    for (std::size_t i = 0; i < batch.size(); ++i) {
      batch[i] = is_somewhere(batch[i]) && moved[i] != 0 && is_somewhere({x[i], y[i]}) ? Vec2{x[i], y[i]} : kNowhere;
    }
  }
}

const Vec2* first_not_in_degrees(std::span<const Vec2> points) {
  const auto found = std::find_if(points.begin(), points.end(), [](Vec2 p) {
    return is_somewhere(p) && (std::abs(p.x) > 400 || std::abs(p.y) > widened(90));
  });
  return found == points.end() ? nullptr : &*found;
}

void check_degrees(std::span<const Vec2> points, const Crs& crs, const std::string& name, const Setting& remedy) {
  if (const Vec2* p = crs.geographic() ? first_not_in_degrees(points) : nullptr) {
    throw DataError(
        "{} is taken to be in {}, but ({}, {}) is not a longitude and latitude; swap the columns, or give the "
        "real CRS with {}",
        name, crs.name(), p->x, p->y, remedy);
  }
}

}  // namespace stipple
