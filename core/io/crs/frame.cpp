#include "core/io/crs/frame.h"

#include <ogr_spatialref.h>

#include <numeric>

#include "core/io/crs/ellipsoid.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

constexpr double kTrueEnough = 0.01;
constexpr double kBendInMetres = 0.001;

/// Returns a few dozen of the points, with the outermost among them.
Path sample_of(std::span<const Vec2> points) {
  constexpr std::size_t kSpread = 32;
  Path sample;
  std::array<Vec2, 4> outermost{kNowhere, kNowhere, kNowhere, kNowhere};
  for (const Vec2 p : points) {
    if (!is_somewhere(p)) continue;
    if (!(p.x >= outermost[0].x)) outermost[0] = p;
    if (!(p.x <= outermost[1].x)) outermost[1] = p;
    if (!(p.y >= outermost[2].y)) outermost[2] = p;
    if (!(p.y <= outermost[3].y)) outermost[3] = p;
  }
  sample.assign(outermost.begin(), outermost.end());
  for (std::size_t i = 0; i < points.size(); i += points.size() / kSpread + 1) sample.push_back(points[i]);
  return sample;
}

Crs equal_area_at(Vec2 centre, const Crs& degrees) {
  const auto rounded = [](double angle) { return std::round(angle * 100) / 100; };
  OGRSpatialReference system;
  system.SetProjCS(fmt::format("Equal-area metres about {}, {}", rounded(centre.y), rounded(centre.x)).c_str());
  system.CopyGeogCSFrom(degrees.get());
  system.SetLAEA(rounded(centre.y), rounded(centre.x), 0, 0);
  return Crs(&system);
}

}  // namespace

CrsSettings::CrsSettings(NamedValue stated_as, NamedValue measuring_as, NamedValue unit_as)
    : stated(std::move(stated_as)),
      measuring(std::move(measuring_as)),
      unit(std::move(unit_as)),
      stated_crs(stated && !stated.is(kNoCrs) ? Crs::parse(stated) : Crs()),
      measuring_crs(measuring ? Crs::parse(measuring) : Crs()) {}

Frame::Frame(Crs output_crs, std::span<const Vec2> extent, const Crs& extent_crs, const std::optional<Unit>& stated,
             const CrsSettings& settings, Monitor& monitor)
    : output_crs_(std::move(output_crs)),
      measuring_(settings.measuring ? settings.measuring_crs : output_crs_),
      crs_setting_(settings.stated) {
  if (settings.measuring && !output_crs_)
    throw DataError("{} needs to know the CRS of the data; give that with {}", settings.measuring, settings.stated);

  if (!measuring_) {
    const std::string& name = settings.unit.value;
    unit_ = name.empty() ? stated.value_or(Unit{}) : unit_named(name).value_or(Unit{name});
    if (!extent.empty() && !unit_.named() && !settings.stated)
      monitor.notice("the data has no CRS and is measured as it stands; if it is in degrees, set {} EPSG:4326",
                     settings.stated);
    return;
  }

  if (settings.unit) {
    throw UsageError("{} is for data without a CRS, but this is in {}; use {} instead, or if it is not, set {} none",
                     settings.unit, output_crs_.name(), settings.measuring, settings.stated);
  }
  unit_ = measuring_.unit();
  if (measuring_.geographic() || measuring_.projected())
    check_scale(extent, extent_crs, static_cast<bool>(settings.measuring), monitor);
}

void Frame::check_scale(std::span<const Vec2> extent, const Crs& extent_crs, bool insisted, Monitor& monitor) {
  const Crs degrees = measuring_.degrees();
  const Ellipsoid ground(degrees);
  Path places = sample_of(extent);
  Transform(extent_crs, degrees).apply(places);
  std::erase_if(places, [](Vec2 p) { return !is_somewhere(p); });

  std::string reason = "the data is in degrees";
  if (measuring_.projected()) {
    scale_error_ = ground.scale_error(Transform(degrees, measuring_), unit_.metres, places);
    // The metres of Web Mercator are out by 0.7% northwards even on the equator.
    if (insisted || std::isnan(scale_error_) || (scale_error_ <= kTrueEnough && !measuring_.is_web_mercator())) return;
    reason = fmt::format("the scale of {} is off by {:.1f}% at the data", measuring_.name(), 100 * scale_error_);
  }

  degrees_ = degrees;
  const Vec2 centre = Ellipsoid::centre(places);
  measuring_ = equal_area_at(centre, degrees);
  monitor.notice(
      "{}, so lengths are measured in metres on the ground, in a Lambert azimuthal equal-area projection about "
      "latitude {:.2f}, longitude {:.2f}",
      reason, centre.y, centre.x);
  unit_ = measuring_.unit();
  scale_error_ = ground.scale_error(Transform(degrees, measuring_), 1, places);
  to_degrees_.emplace(measuring_, degrees);
}

std::optional<Reprojection> Frame::reprojection(const Box& box, const Crs& crs) const {
  if (!crs || !measuring_ || measuring_.same_as(crs)) return std::nullopt;
  const Transform there(measuring_, crs);
  const Transform back(crs, measuring_);
  const auto to_written = [&](std::span<Vec2> points) {
    // PROJ's way back is off by up to a millimetre, which a second round trip measures.
    there.apply(points);
    Path again(points.begin(), points.end());
    back.apply(again);
    there.apply(again);
    const double first = points[0].x;
    const auto near = [&](Vec2 p) {
      return crs.geographic() ? Vec2{first + std::remainder(p.x - first, 360), p.y} : p;
    };
    for (std::size_t i = 0; i < points.size(); ++i) points[i] = 2 * near(points[i]) - near(again[i]);
  };
  Reprojection way{Warp(box.grown(box.longer_side() / 20), to_written), {}};
  const Box image = way.to_written.image();
  if (!(image.width() > 0 && image.height() > 0 && std::isfinite(image.diagonal()))) return std::nullopt;
  way.from_written = Warp(image, [&](std::span<Vec2> points) { back.apply(points); });

  const Path corners{box.low, box.high, {box.low.x, box.high.y}, {box.high.x, box.low.y}};
  way.error = 100 * image.rounding();
  for (const Vec2 corner : corners) {
    const Vec2 written = way.to_written(corner);
    const double error = norm(way.to_written(way.from_written(written)) - written);
    if (!(error < image.diagonal() / 1e4)) return std::nullopt;
    way.error = std::max(way.error, 4 * error);
  }
  return way;
}

double Frame::slack(const Crs& from) const {
  return from && measuring_ && !from.same_as(measuring_) ? 2 * kBendInMetres / unit_.metres : 0;
}

std::vector<double> Frame::distances_along(const Path& line) const {
  std::vector<double> along(line.size());
  if (!to_degrees_) {
    for (std::size_t i = 1; i < line.size(); ++i) along[i] = along[i - 1] + norm(line[i] - line[i - 1]);
    return along;
  }
  Path places = line;
  to_degrees_->apply(places);
  const Ellipsoid ground(degrees_);
  for (std::size_t i = 1; i < line.size(); ++i) along[i] = along[i - 1] + ground.distance(places[i - 1], places[i]);
  return along;
}

const Transform& Frame::to_output() const {
  return to_output_ ? *to_output_ : to_output_.emplace(measuring_, output_crs_);
}

ShapeImport::ShapeImport(const Frame& frame, const Crs& from, std::string name)
    : from_(from),
      transform_(from, frame.measuring()),
      tolerance_(frame.slack(from) / 2),
      name_(std::move(name)),
      remedy_(frame.crs_setting()) {}

Polygon ShapeImport::polygon(const Polygon& rings) const {
  Polygon out;
  for (const Path& ring : rings) {
    // The steps in longitude add up to a full turn if the ring goes round a pole. A ring with a corner where the
    // antimeridian meets a pole was drawn on the flat map of degrees, and keeps its straight edges.
    double turn = 0;
    for (std::size_t i = 1; i < ring.size(); ++i) turn += std::remainder(ring[i].x - ring[i - 1].x, 360);
    const bool on_seam =
        std::any_of(ring.begin(), ring.end(), [](Vec2 p) { return std::abs(p.y) == 90 && std::abs(p.x) == 180; });
    const bool polar = std::all_of(ring.begin(), ring.end(), [](Vec2 p) { return std::abs(p.y) > 85; });
    out.push_back(bring(ring, !on_seam && (polar || std::abs(turn) > 180)));
  }
  return out;
}

Path ShapeImport::bring(const Path& path, bool geodesic, std::vector<std::size_t>* kept) const {
  if (kept != nullptr) {
    kept->resize(path.size());
    std::iota(kept->begin(), kept->end(), 0);
  }
  if (!transform_.changes() || path.empty()) return path;
  check_degrees(path, from_, name_, remedy_);

  std::optional<Ellipsoid> ground;
  if (from_.geographic()) ground.emplace(from_);

  // This gives the place k/count of the way along edge i. Both polygons that share an edge must cut it at the very same
  // places, so it is always followed from its lesser end.
  const auto cut = [&](std::size_t i, double k, double count) {
    const bool turned = path[i + 1] < path[i];
    const Vec2 a = path[turned ? i + 1 : i];
    Vec2 b = path[turned ? i : i + 1];
    const double fraction = (turned ? count - k : k) / count;
    if (ground && geodesic) return ground->between(a, b, fraction);
    if (ground && b.x - a.x > 180 && b.x - a.x < 360) b.x -= 360;
    return Segment{a, b}.at(fraction);
  };

  // Each edge is probed at its thirds, to see how far it bends from its chord in the frame.
  Path probes;
  for (std::size_t i = 0; i + 1 < path.size(); ++i) probes.insert(probes.end(), {path[i], cut(i, 1, 3), cut(i, 2, 3)});
  probes.push_back(path.back());
  transform_.apply(probes);

  // A gentle bend is close to a parabola, which at its thirds is 8/9 as far from the chord as at its middle. Cutting it
  // into n pieces divides that distance by n², which gives the number of pieces that meets the tolerance.
  Path dense;
  for (std::size_t i = 0; i + 1 < path.size(); ++i) {
    constexpr double kMostPieces = 4096;
    const Segment chord{probes[3 * i], probes[3 * i + 3]};
    const auto off = [&](Vec2 p) { return chord.a == chord.b ? norm(p - chord.a) : chord.distance(p); };
    const double bend = 9.0 / 8 * std::max(off(probes[3 * i + 1]), off(probes[3 * i + 2]));
    // Very long edges get pieces even if straight, since distance along them is not in proportion on the map.
    const double pieces =
        std::fmin(std::ceil(std::max(std::sqrt(bend / tolerance_), chord.length() / (1e7 * tolerance_))), kMostPieces);
    dense.push_back(path[i]);
    for (int k = 1; k < pieces; ++k) dense.push_back(cut(i, k, pieces));
    if (kept != nullptr) (*kept)[i + 1] = dense.size();
  }
  dense.push_back(path.back());

  transform_.apply(dense);
  if (!std::all_of(dense.begin(), dense.end(), is_somewhere)) {
    throw DataError(
        "a shape of {} that starts at ({}, {}) cannot be brought from {} into the measuring CRS; check its CRS", name_,
        path[0].x, path[0].y, from_.name());
  }
  return dense;
}

}  // namespace stipple
