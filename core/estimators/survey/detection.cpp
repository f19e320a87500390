#include "core/estimators/survey/detection.h"

#include <Eigen/QR>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <boost/math/tools/minima.hpp>
#include <numeric>

#include "geometry/base/tolerance.h"

namespace stipple {
namespace {

/// The scale is sought between these multiples of the strip's far edge.
constexpr Interval kScales{0.002, 30};
constexpr Interval kShapes{1.001, 20};

double total_of(const std::vector<double>& values) { return std::accumulate(values.begin(), values.end(), 0.0); }

/// So many sightings are at one offset, or in one band.
struct Heap {
  Interval at;
  double count;

  /// Returns the logarithm of the likelihood of one of them, times μ.
  double log_chance(const Detection& g) const {
    if (at.length() == 0 && g.key == Detection::Key::HalfNormal) return -square(at.from / g.scale) / 2;
    return std::log(std::max(1e-300, at.length() > 0 ? g.integral(at) : g(at.from)));
  }
};

std::vector<Heap> heaps_of(const Offsets& offsets) {
  std::vector<Heap> heaps;
  for (const double count : offsets.counts(offsets.bands))
    heaps.push_back({{offsets.bands[heaps.size()], offsets.bands[heaps.size() + 1]}, count});
  for (std::size_t i = 0; offsets.bands.empty() && i < offsets.values.size(); ++i) {
    if (i == 0 || offsets.values[i] != offsets.values[i - 1])
      heaps.push_back({{offsets.values[i], offsets.values[i]}, 0});
    ++heaps.back().count;
  }
  return heaps;
}

/// Returns where a function of a positive value is least in a range, and its value there. Of several minima it takes
/// the first that it meets on its way down from the range's top.
template <class Loss>
std::pair<double, double> least_in(Interval range, const Loss& loss) {
  constexpr int kSteps = 14;
  constexpr double kClearRise = 0.5;
  const auto at = [&](double step) { return range.to * std::pow(range.from / range.to, step / kSteps); };
  int best = 0;
  double least = loss(range.to);
  for (int step = 1; step <= kSteps; ++step) {
    const double value = loss(at(step));
    if (value > least + kClearRise) break;
    if (value < least) std::tie(best, least) = std::pair(step, value);
  }
  const auto [step, value] = boost::math::tools::brent_find_minima(
      [&](double k) { return loss(at(k)); }, std::max(0.0, best - 1.0), std::min(1.0 * kSteps, best + 1.0), 26);
  return {at(step), value};
}

double cv_of_half_width(const Detection& g, const std::vector<Heap>& heaps, Interval strip) {
  constexpr double kNudge = 1e-4;
  const int size = g.parameters();
  Eigen::VectorXd gradient(size);
  Eigen::MatrixXd scores(std::ssize(heaps), size);
  for (int k = 0; k < size; ++k) {
    Detection less = g;
    Detection more = g;
    (k == 0 ? less.scale : less.shape) *= std::exp(-kNudge);
    (k == 0 ? more.scale : more.shape) *= std::exp(kNudge);
    gradient(k) = std::log(more.integral(strip) / less.integral(strip));
    for (Eigen::Index i = 0; const Heap& heap : heaps)
      scores(i++, k) = std::sqrt(heap.count) * (heap.log_chance(more) - heap.log_chance(less) - gradient(k));
  }
  const Eigen::MatrixXd information = scores.transpose() * scores;
  return std::sqrt(std::max(0.0, gradient.dot(information.completeOrthogonalDecomposition().solve(gradient))));
}

}  // namespace

double Detection::operator()(double offset) const {
  if (key == Key::HalfNormal) return std::exp(-square(offset / scale) / 2);
  return offset > 0 ? -std::expm1(-std::pow(offset / scale, -shape)) : 1;
}

double Detection::integral(Interval offsets) const {
  if (key == Key::HalfNormal) {
    const double unit = scale * std::numbers::sqrt2;
    return unit * std::sqrt(kPi) / 2 * (std::erfc(offsets.from / unit) - std::erfc(offsets.to / unit));
  }
  // Integrating by parts leaves an incomplete gamma function.
  const auto from_the_line = [&](double x) {
    const double hazard = x > 0 ? std::pow(x / scale, -shape) : kInfinity;
    return hazard > 50 ? x : x * (*this)(x) + scale * boost::math::tgamma(1 - 1 / shape, hazard);
  };
  return from_the_line(offsets.to) - from_the_line(offsets.from);
}

std::vector<double> Offsets::counts(const std::vector<double>& edges) const {
  std::vector<double> within;
  auto from = values.begin();
  for (std::size_t k = 1; k < edges.size(); ++k) {
    const auto to =
        k + 1 == edges.size() ? values.end() : std::lower_bound(from, values.end(), edges[k] * (1 - kMargin));
    within.push_back(static_cast<double>(to - std::exchange(from, to)));
  }
  return within;
}

std::vector<double> Offsets::bars() const {
  if (!bands.empty()) return bands;
  const auto n = static_cast<double>(values.size());
  const double wanted = strip.length() / std::clamp(std::sqrt(n), 4.0, 16.0);
  double width = std::pow(10, std::floor(std::log10(wanted)));
  width *= wanted > 7 * width ? 10 : wanted > 3.2 * width ? 5 : wanted > 1.4 * width ? 2 : 1;
  const bool is_rounded = static_cast<double>(heaps_of(*this).size()) < 0.7 * n;
  std::vector<double> edges{strip.from};
  for (int k = 1; strip.from + (k + 0.5) * width < strip.to; ++k) {
    double edge = strip.from + k * width;
    const auto above = std::lower_bound(values.begin(), values.end(), edge * (1 - kMargin));
    if (is_rounded && above != values.begin() && above != values.end()) edge = (above[-1] + *above) / 2;
    if (edge > edges.back()) edges.push_back(edge);
  }
  edges.push_back(strip.to);
  return edges;
}

DetectionFit DetectionFit::of(const Offsets& offsets, Detection::Key key, const Monitor& monitor) {
  assert(!offsets.values.empty() && offsets.strip.length() > 0);
  const std::vector<Heap> heaps = heaps_of(offsets);
  const Interval strip = offsets.strip;
  const Interval scales{std::max(kScales.from * strip.to, strip.from / 5), kScales.to * strip.to};
  const auto best_scale = [&](double shape) {
    monitor.check();
    return least_in(scales, [&](double scale) {
      const Detection tried{key, scale, shape};
      double loss = static_cast<double>(offsets.values.size()) * std::log(tried.integral(strip));
      for (const Heap& heap : heaps) loss -= heap.count * heap.log_chance(tried);
      return loss;
    });
  };
  const bool has_shape = key == Detection::Key::HazardRate;
  const double shape = has_shape ? least_in(kShapes, [&](double one) { return best_scale(one).second; }).first : kNull;
  const auto [scale, loss] = best_scale(shape);
  const Detection g{key, scale, shape};
  return {g, 2 * loss + 2 * g.parameters(), g.integral(strip), cv_of_half_width(g, heaps, strip),
          has_shape && (scale < 1.01 * scales.from || (shape < 1.01 * kShapes.from && scale < strip.to / 5))};
}

double DetectionFit::p_of_fit(const Offsets& offsets) const {
  constexpr double kFewest = 5;
  const std::vector<double> edges = offsets.bars();
  const std::vector<double> counts = offsets.counts(edges);
  const double per_width = static_cast<double>(offsets.values.size()) / half_width;
  double statistic = 0;
  int freedom = -1 - g.parameters();
  double seen = 0;
  double from = edges[0];
  for (std::size_t k = 0; k < counts.size(); ++k) {
    seen += counts[k];
    const double expected = per_width * g.integral({from, edges[k + 1]});
    const double left = per_width * g.integral({edges[k + 1], edges.back()});
    if (k + 1 < counts.size() && std::min(expected, left) < kFewest) continue;
    statistic += square(std::exchange(seen, 0) - expected) / expected;
    from = edges[k + 1];
    ++freedom;
  }
  return freedom > 0 ? boost::math::gamma_q(freedom / 2.0, statistic / 2) : kNull;
}

Variation Variation::of_rate(const std::vector<double>& counts, const std::vector<double>& lengths) {
  const double n = total_of(counts);
  const auto lines = static_cast<double>(counts.size());
  if (lines < 2) return {1 / n, n};
  const double rate = n / total_of(lengths);
  double squares = 0;
  for (std::size_t k = 0; k < counts.size(); ++k) squares += square(counts[k] - rate * lengths[k]);
  return {lines / (lines - 1) * squares / square(n), lines - 1};
}

Variation Variation::of_mean(const std::vector<double>& values) {
  const auto n = static_cast<double>(values.size());
  if (n < 2) return {};
  const double mean = total_of(values) / n;
  double squares = 0;
  for (const double value : values) squares += square(value / mean - 1);
  return {squares / (n - 1) / n, n - 1};
}

Variation Variation::of_product(const std::vector<Variation>& parts) {
  double cv2 = 0;
  double spread = 0;
  for (const Variation& part : parts) {
    cv2 += part.cv2;
    spread += square(part.cv2) / part.freedom;
  }
  return {cv2, spread > 0 ? square(cv2) / spread : 1};
}

double Variation::factor(double alpha) const {
  return std::exp(quantile(boost::math::students_t(freedom), 1 - alpha / 2) * std::sqrt(std::log1p(cv2)));
}

}  // namespace stipple
