#include "core/estimators/kernel/criterion.h"

#include <cassert>

#include "geometry/base/numbers.h"

namespace stipple {
namespace {

/// Returns how far the curve must climb from point i, on its easier side, before it gets lower or ends.
double prominence(const std::vector<double>& m, std::size_t i) {
  double left = m[i];
  for (std::size_t k = i; k-- > 0 && m[k] > m[i];) left = std::max(left, m[k]);
  double right = m[i];
  for (std::size_t k = i + 1; k < m.size() && m[k] >= m[i]; ++k) right = std::max(right, m[k]);
  return std::min(left, right) - m[i];
}

/// Returns the typical random step of the curve near point i. Second differences leave out its trend.
double local_noise(const std::vector<double>& m, std::size_t i) {
  constexpr std::size_t kNeighbours = Criterion::kNeighbours;
  const std::size_t begin = i > kNeighbours ? i - kNeighbours : 1;
  const std::size_t end = std::min(i + kNeighbours + 1, m.size() - 1);
  double squares = 0;
  for (std::size_t k = begin; k < end; ++k) squares += square(m[k - 1] - 2 * m[k] + m[k + 1]);
  return std::sqrt(squares / static_cast<double>(2 * (end - begin)));
}

}  // namespace

std::vector<double> Criterion::search_steps(double typical_gap, double top) {
  return geometric_steps(std::min(typical_gap, top / 2), top, 256);
}

std::size_t Criterion::lowest() const {
  assert(!m.empty() && m.size() == t.size());
  return static_cast<std::size_t>(std::min_element(m.begin(), m.end()) - m.begin());
}

std::vector<std::size_t> Criterion::minima(std::size_t count) const {
  constexpr double kLeastProminence = 16;  // In units of the local noise.
  std::vector<std::pair<double, std::size_t>> candidates;
  for (std::size_t i = 1; count > 1 && i + 1 < m.size(); ++i) {
    if (const double height = prominence(m, i); height > kLeastProminence * local_noise(m, i))
      candidates.emplace_back(-height, i);
  }
  std::sort(candidates.begin(), candidates.end());
  std::vector<std::size_t> chosen{lowest()};
  for (const auto& candidate : candidates) {
    const std::size_t i = candidate.second;
    const auto close = [&](std::size_t j) { return t[i] < 2 * t[j] && t[j] < 2 * t[i]; };
    if (chosen.size() < count && std::none_of(chosen.begin(), chosen.end(), close)) chosen.push_back(i);
  }
  return chosen;
}

double Criterion::good_enough() const {
  const std::size_t best = lowest();
  return m[best] + variance[best] / 10 + 3 * local_noise(m, best);
}

Interval Criterion::near_best() const {
  const std::size_t best = lowest();
  const double allowed = good_enough();
  Interval range{t[best], t[best]};
  for (std::size_t i = 0; i < t.size(); ++i) {
    if (m[i] <= allowed) range = {std::min(range.from, t[i]), std::max(range.to, t[i])};
  }
  return range;
}

}  // namespace stipple
