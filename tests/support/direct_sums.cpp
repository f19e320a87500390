#include "tests/support/direct_sums.h"

#include <map>

namespace stipple::direct {
namespace {

/// Σ wᵢwⱼ f(d) over ordered pairs, with Diggle's end weight.
double over_line_pairs(const Stretch& stretch, const std::function<double(double)>& f) {
  double total = 0;
  for (std::size_t i = 0; i < stretch.x.size(); ++i) {
    for (std::size_t j = 0; j < stretch.x.size(); ++j) {
      const double d = std::abs(stretch.x[i] - stretch.x[j]);
      const double end_weight =
          d > std::min(stretch.x[i], stretch.length - stretch.x[i]) + 1e-12 * stretch.length ? 2 : 1;
      if (i != j) total += end_weight * stretch.weight(i) * stretch.weight(j) * f(d);
    }
  }
  return total;
}

Vec2 weight_sums(const Pattern& pattern) {
  Vec2 sums;
  for (std::size_t i = 0; i < pattern.size(); ++i) sums = sums + pattern.weight(i) * Vec2{1, pattern.weight(i)};
  return sums;
}

double edge_weight(const Window& window, Vec2 a, Vec2 b, const PairCase& settings,
                   const std::function<double(double)>& mean_share) {
  const auto capped = [](double share) { return 1 / std::max(share, 0.01); };
  const Vec2 shift = b - a;
  const double d = std::max(norm(shift), 1e-6);
  if (settings.correction == Correction::Translation)
    return capped(overlap_areas(window.polygons(), {&shift, 1})[0] / window.area());
  if (settings.correction == Correction::Ripley)
    return (capped(circle_share(window, a, d)) + capped(circle_share(window, b, d))) / 2;
  return settings.correction == Correction::Ohser && !settings.smoother ? capped(mean_share(norm(shift))) : 1;
}

}  // namespace

double kernel(const Smoother& smoother, double offset) {
  const double s = offset / smoother.bandwidth;
  if (smoother.gaussian()) return std::exp(-s * s / 2) / std::sqrt(2 * kPi) / smoother.bandwidth;
  const std::array<double, 3> values{0.5, 0.75 * (1 - s * s), 15.0 / 16 * square(1 - s * s)};
  return std::abs(s) > 1 + 1e-10 ? 0 : values.at(static_cast<std::size_t>(smoother.kernel)) / smoother.bandwidth;
}

double planar_kernel(const Smoother& smoother, double distance) {
  const double q = square(distance / smoother.bandwidth);
  if (smoother.gaussian()) return std::exp(-q / 2) / (2 * kPi * square(smoother.bandwidth));
  const std::array<double, 3> values{1, 2 * (1 - q), 3 * square(1 - q)};
  return q > 1 ? 0 : values.at(static_cast<std::size_t>(smoother.kernel)) / (kPi * square(smoother.bandwidth));
}

bool inside(const Window& window, Vec2 p) {
  bool odd = false;
  for (const Segment& e : window.index().segments()) {
    if ((e.a.y > p.y) != (e.b.y > p.y) && p.x < e.a.x + (p.y - e.a.y) / (e.b.y - e.a.y) * (e.b.x - e.a.x)) odd = !odd;
  }
  return odd;
}

double circle_share(const Window& window, Vec2 centre, double radius) {
  std::vector<double> cuts{-kPi, 0.1, kPi};
  for (const Segment& edge : window.index().segments()) {
    const double foot = edge.fraction_of(centre);
    const double half_chord2 = square(radius) - square(cross(edge.a - centre, edge.b - edge.a) / edge.length());
    for (const double side : {-1, 1}) {
      const double fraction = foot + side * std::sqrt(half_chord2) / edge.length();
      const Vec2 to = edge.a - centre + fraction * (edge.b - edge.a);
      if (fraction >= -1e-9 && fraction <= 1 + 1e-9) cuts.push_back(std::atan2(to.y, to.x));
    }
  }
  std::sort(cuts.begin(), cuts.end());
  double angle = 0;
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    if (inside(window, centre + radius * heading(0.4 * cuts[i - 1] + 0.6 * cuts[i]))) angle += cuts[i] - cuts[i - 1];
  }
  return angle / (2 * kPi);
}

double kernel_mass(const Window& window, Vec2 centre, const Smoother& smoother) {
  constexpr int kRings = 8000;
  const double width = smoother.bandwidth * (smoother.gaussian() ? 6 : 1) / kRings;
  double mass = 0;
  for (int i = 0; i < kRings; ++i) {
    const double r = (i + 0.5) * width;
    mass += planar_kernel(smoother, r) * 2 * kPi * r * width * circle_share(window, centre, r);
  }
  return mass;
}

std::vector<double> second_order(const Window& window, const Pattern& first, const Pattern* second,
                                 const PairCase& settings, const std::function<double(double)>& mean_share) {
  const Pattern& partners = second != nullptr ? *second : first;
  const auto distance = [&](std::size_t k) {
    return settings.max_distance * static_cast<double>(k + 1) / static_cast<double>(settings.steps);
  };
  const double reach = settings.max_distance * (1 + 1e-10) + (settings.smoother ? 1.2 * settings.smoother->reach() : 0);
  std::vector<double> values(settings.steps);
  for (std::size_t i = 0; i < first.size(); ++i) {
    for (std::size_t j = 0; j < (second != nullptr ? partners.size() : i); ++j) {
      const double d = norm(first.points[i] - partners.points[j]);
      if (d > reach) continue;
      const double w = first.weight(i) * partners.weight(j) *
                       edge_weight(window, first.points[i], partners.points[j], settings, mean_share);
      for (std::size_t k = 0; k < values.size(); ++k) {
        const double r = distance(k);
        values[k] += w * (settings.smoother ? (kernel(*settings.smoother, r - d) -
                                               (settings.reflect ? kernel(*settings.smoother, r + d) : 0)) /
                                                  (2 * kPi * r)
                          : d <= r * (1 + 1e-10) ? 1
                                                 : 0);
      }
    }
  }
  const Vec2 sums = weight_sums(first);
  const double pairs =
      second != nullptr ? sums.x * weight_sums(*second).x : (square(sums.x) - (settings.unbiased ? sums.y : 0)) / 2;
  for (std::size_t k = 0; k < values.size(); ++k) {
    values[k] *= window.area() / pairs /
                 (settings.smoother && settings.correction == Correction::Ohser ? mean_share(distance(k)) : 1);
  }
  return values;
}

std::vector<double> planar_criterion(const Window& window, const Pattern& pattern, const std::vector<double>& radii,
                                     const std::function<double(double)>& mean_share) {
  const Vec2 sums = weight_sums(pattern);
  std::vector<double> values(radii.size(), sums.y);
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const double d = norm(pattern.points[i] - pattern.points[j]);
      for (std::size_t k = 0; k < radii.size(); ++k) {
        const double t = radii[k];
        if (d >= 2 * t) continue;
        const double lens = 2 * t * t * std::acos(d / (2 * t)) - d / 2 * std::sqrt(4 * t * t - d * d);
        values[k] += 2 * pattern.weight(i) * pattern.weight(j) / mean_share(d) *
                     (lens / (kPi * t * t) - (d <= t * (1 + 1e-9) ? 2 : 0));
      }
    }
  }
  for (std::size_t k = 0; k < radii.size(); ++k) values[k] *= window.area() / square(sums.x) / (kPi * square(radii[k]));
  return values;
}

double kernel_sum(const Pattern& pattern, const Smoother& smoother, Vec2 at) {
  double total = 0;
  for (std::size_t i = 0; i < pattern.size(); ++i)
    total += pattern.weight(i) * planar_kernel(smoother, norm(pattern.points[i] - at));
  return total;
}

double line_intensity(const Stretch& stretch, const Smoother& smoother, double at) {
  double total = 0;
  for (std::size_t i = 0; i < stretch.x.size(); ++i) total += stretch.weight(i) * kernel(smoother, at - stretch.x[i]);
  // Simpson's rule over the part of the kernel that lies on the stretch.
  constexpr int kPanels = 400;
  const double from = std::max(0.0, at - smoother.reach());
  const double width = (std::min(stretch.length, at + smoother.reach()) - from) / kPanels;
  double mass = 0;
  for (int k = 0; k <= kPanels; ++k)
    mass += (k % kPanels == 0 ? 1 : k % 2 == 1 ? 4 : 2) * width / 3 * kernel(smoother, at - from - k * width);
  return total / mass;
}

double line_k(const Stretch& stretch, double t) {
  const auto n = static_cast<double>(stretch.x.size());
  return stretch.length / (n * n) *
         over_line_pairs({stretch.length, stretch.x}, [&](double d) { return d <= t * (1 + 1e-9) ? 1 : 0; });
}

double line_criterion(const Stretch& stretch, double t) {
  std::map<double, double> places;
  for (std::size_t i = 0; i < stretch.x.size(); ++i) places[stretch.x[i]] += stretch.weight(i);
  Stretch merged{stretch.length};
  Vec2 sums;
  for (const auto& [x, w] : places) {
    merged.x.push_back(x);
    merged.w.push_back(w);
    sums = sums + Vec2{w, w * w};
  }
  const double pairs = over_line_pairs(
      merged, [&](double d) { return std::max(0.0, 2 * t - d) / (2 * t) - (d <= t * (1 + 1e-9) ? 2 : 0); });
  return stretch.length / square(sums.x) * (sums.y + pairs) / (2 * t);
}

}  // namespace stipple::direct
