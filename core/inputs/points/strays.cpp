#include "core/inputs/points/strays.h"

#include <algorithm>
#include <array>

#include "core/io/crs/crs.h"

namespace stipple {
namespace {

double quantile(std::vector<double> values, double share) {
  const auto at = values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size()));
  std::nth_element(values.begin(), at, values.end());
  return *at;
}

}  // namespace

std::vector<std::size_t> find_strays(std::span<const Vec2> points, bool degrees) {
  constexpr std::size_t kSample = 1000;
  constexpr double kCoreShare = 0.7;
  constexpr std::size_t kGap = 6;  // This many doublings of the squared distance are eight times as far.

  // The middle is the median of a sample, and the core is the circle about it that holds 70% of the sample. Being
  // quantiles, neither is moved much by the strays.
  std::vector<double> x;
  std::vector<double> y;
  for (std::size_t i = 0; i < points.size(); i += points.size() / kSample + 1) {
    if (!is_somewhere(points[i])) continue;
    x.push_back(points[i].x);
    y.push_back(points[i].y);
  }
  if (x.size() < 3) return {};
  const Vec2 middle{quantile(x, 0.5), quantile(y, 0.5)};
  degrees = degrees && !is_beyond_degrees(middle);
  const auto squared_distance = [&](Vec2 p) {
    const double across = p.x - middle.x;
    if (degrees && is_beyond_degrees(p)) return kInfinity;
    return square(degrees && std::abs(across) > 180 ? std::remainder(across, 360) : across) + square(p.y - middle.y);
  };
  for (std::size_t i = 0; i < x.size(); ++i) x[i] = squared_distance({x[i], y[i]});
  const double core = quantile(x, kCoreShare);

  // Around the core lie rings, each of twice the squared radius of the one before. The strays lie beyond the first run
  // of kGap rings that are empty. The last ring is for points that cannot be degrees.
  std::array<bool, 64> filled{};
  const auto ring_of = [&](Vec2 p) -> std::size_t {
    const double distance = is_somewhere(p) ? squared_distance(p) : 0;
    if (distance == kInfinity) return filled.size() - 1;
    if (distance <= core || core == 0 || x.size() < 5) return 0;
    return std::min<std::size_t>(static_cast<std::size_t>(std::ilogb(distance / core)) + 1, filled.size() - 1);
  };
  for (const Vec2 p : points) filled[ring_of(p)] = true;
  std::size_t last = 0;
  for (std::size_t ring = 1; ring <= last + kGap && ring + 1 < filled.size(); ++ring) last = filled[ring] ? ring : last;

  std::vector<std::size_t> strays;
  if (std::find(filled.begin() + last + 1, filled.end(), true) == filled.end()) return strays;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (ring_of(points[i]) > last) strays.push_back(i);
  }
  return strays;
}

bool is_stand_in(Vec2 p) {
  const auto all_nines = [](double value) {
    const std::string digits = fmt::format("{}", std::abs(value));
    return digits.size() > 2 && digits.find_first_not_of("9.") == std::string::npos;
  };
  return all_nines(p.x) || all_nines(p.y);
}

}  // namespace stipple
