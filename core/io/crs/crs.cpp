#include "core/io/crs/crs.h"

#include <ogr_spatialref.h>

#include <cassert>

#include "core/io/gdal_errors.h"
#include "core/io/text/text.h"

namespace stipple {

Crs::Crs(const OGRSpatialReference* system) {
  if (system == nullptr || system->IsEmpty()) return;
  if (system->GetName() != nullptr && lower(system->GetName()).starts_with("undefined ")) return;

  const std::shared_ptr<OGRSpatialReference> copy(system->Clone(), [](OGRSpatialReference* p) { p->Release(); });
  if (copy->IsCompound() != 0) height_metres_ = copy->GetTargetLinearUnits("VERT_CS");
  if (copy->IsCompound() != 0 || copy->GetAxesCount() == 3) copy->DemoteTo2D(nullptr);
  copy->SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  system_ = copy;
  if (copy->IsGeocentric() != 0) throw DataError("{} is geocentric; reproject the data to a map CRS", name());
}

Crs Crs::parse(const NamedValue& setting) {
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

bool Crs::is_web_mercator() const {
  if (!projected()) return false;
  const GdalErrors quiet;
  char* raw = nullptr;
  system_->exportToProj4(&raw);
  const std::unique_ptr<char, void (*)(void*)> owner(raw, VSIFree);
  const auto has = [&](const char* part) {
    return raw != nullptr && std::string_view(raw).find(part) != std::string_view::npos;
  };
  return has("+proj=webmerc") || (has("+proj=merc ") && (has("+b=6378137 ") || has("+R=6378137 ")));
}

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

double Crs::height_metres() const { return height_metres_ > 0 ? height_metres_ : geographic() ? 1 : unit().metres; }

Crs Crs::degrees() const {
  assert(geographic() || projected());
  OGRSpatialReference system;
  system.CopyGeogCSFrom(system_.get());
  if (std::abs(system.GetAngularUnits() / (kPi / 180) - 1) > kMargin) system.SetAngularUnits(SRS_UA_DEGREE, kPi / 180);
  return Crs(&system);
}

AxisOrder::AxisOrder(const OGRSpatialReference* system) {
  if (system == nullptr || system->IsEmpty() || system->GetAxisMappingStrategy() == OAMS_TRADITIONAL_GIS_ORDER) return;
  OGRSpatialReference traditional(*system);
  traditional.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  const std::vector<int>& own = system->GetDataAxisToSRSAxisMapping();
  const std::vector<int>& wanted = traditional.GetDataAxisToSRSAxisMapping();
  if (own.size() < 2 || wanted.size() < 2) return;
  swapped_ = std::abs(own[0]) != std::abs(wanted[0]);
  signs_ = {own[swapped_ ? 1 : 0] * wanted[0] < 0 ? -1.0 : 1.0, own[swapped_ ? 0 : 1] * wanted[1] < 0 ? -1.0 : 1.0};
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

void warn_if_ballpark(const Crs& from, const Crs& to, Vec2 place, const std::string& name, Monitor& monitor) {
  const auto on_earth = [](const Crs& crs) { return crs.geographic() || crs.projected(); };
  if (!on_earth(from) || !on_earth(to) || !is_somewhere(place) || from.get()->IsSameGeogCS(to.get()) != 0) return;
  {
    const GdalErrors quiet;
    OGRCoordinateTransformationOptions options;
    options.SetBallparkAllowed(false);
    const std::unique_ptr<OGRCoordinateTransformation, void (*)(OGRCoordinateTransformation*)> exact(
        OGRCreateCoordinateTransformation(from.get(), to.get(), options), OGRCoordinateTransformation::DestroyCT);
    if (exact && exact->Transform(1, &place.x, &place.y) != 0) return;
  }
  monitor.warning(
      "PROJ knows no datum shift from {} to {} here, so {} may lie hundreds of metres off; give the inputs one "
      "CRS, or install the grid for that shift",
      from.name(), to.name(), name);
}

bool is_beyond_degrees(Vec2 p) { return is_somewhere(p) && (std::abs(p.x) > 400 || std::abs(p.y) > widened(90)); }

const Vec2* first_not_in_degrees(std::span<const Vec2> points) {
  const auto found = std::find_if(points.begin(), points.end(), is_beyond_degrees);
  return found == points.end() ? nullptr : &*found;
}

void check_degrees(std::span<const Vec2> points, const Crs& crs, const std::string& name, const NamedValue& remedy) {
  if (const Vec2* p = crs.geographic() ? first_not_in_degrees(points) : nullptr) {
    throw DataError(
        "{} is taken to be in {}, but ({}, {}) is not a longitude and latitude; swap the columns, or give the "
        "real CRS with {}, or none for pixels and the like",
        name, crs.name(), p->x, p->y, remedy);
  }
}

}  // namespace stipple
