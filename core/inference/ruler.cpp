#include "core/inference/ruler.h"

#include <vector>

#include "geometry/base/primitives.h"

namespace stipple {
namespace {

/// The least gap is tried as up to this many steps. If it is more, a repeat has a chance of about 1%.
constexpr int kMostSteps = 64;
/// The step is sought among this many positions, and then checked on all.
constexpr std::size_t kSample = 4096;
/// A position can be said to be on a tick only if it is known to this share of a step.
constexpr double kMostDoubt = 0.01;
/// So many of the positions may have been noted more exactly than the rest.
constexpr double kMostStrays = 0.05;

/// The step refined over the whole range, if every gap is a whole number of it. The gaps are in rising order, so that
/// the short ones sharpen the step before the long ones need it.
std::optional<double> fitted(double step, double steps_known, const std::vector<double>& gaps, double rounding) {
  double count = 0;
  double total = 0;
  double doubt = rounding / steps_known;
  for (const double gap : gaps) {
    const double whole = std::round(gap / step);
    const double allowed = rounding + whole * doubt;
    if (allowed > kMostDoubt * step || std::abs(gap - whole * step) > allowed) return std::nullopt;
    count += whole;
    total += gap;
    step = gap / whole;
    doubt = rounding / whole;
  }
  return total / count;
}

/// The coarsest ruler with a tick at each of `sample`, which is sorted, and at all positions but the share `strays`.
std::optional<Ruler> ruler_through(const std::vector<double>& sample, std::span<const double> positions,
                                   double rounding, double strays) {
  std::vector<double> gaps;
  for (std::size_t i = 1; i < sample.size(); ++i) {
    if (sample[i] - sample[i - 1] > 2 * rounding) gaps.push_back(sample[i] - sample[i - 1]);
  }
  // A few gaps have a common measure by accident.
  if (gaps.size() < 4) return std::nullopt;
  std::sort(gaps.begin(), gaps.end());

  for (int steps = 1; steps <= kMostSteps; ++steps) {
    const std::optional<double> step = fitted(gaps[0] / steps, steps, gaps, 2 * rounding);
    if (!step) continue;
    const Ruler ruler{sample[0], *step};
    double allowed = strays * static_cast<double>(positions.size());
    const auto one_too_many = [&](double x) {
      return std::abs(x - ruler.nearest(x)) > kMostDoubt * ruler.step && --allowed < 0;
    };
    if (std::none_of(positions.begin(), positions.end(), one_too_many)) return ruler;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Ruler> Ruler::of(std::span<const double> positions, double rounding) {
  std::vector<double> sample;
  for (std::size_t i = 0; i < positions.size(); i += positions.size() / kSample + 1) sample.push_back(positions[i]);
  std::sort(sample.begin(), sample.end());
  std::vector<double> repeated;
  for (std::size_t i = 1; i < sample.size(); ++i) {
    if (sample[i] - sample[i - 1] <= 2 * rounding) repeated.push_back(sample[i]);
  }
  const std::optional<Ruler> of_all = ruler_through(sample, positions, rounding, 0);
  const std::optional<Ruler> of_most = ruler_through(repeated, positions, rounding, kMostStrays);
  return of_most && (!of_all || of_most->step > 1.5 * of_all->step) ? of_most : of_all;
}

bool rounding_made_repeats(const Domain& domain, const Positions& distinct, const std::vector<double>& counts,
                           double step) {
  const auto repeated = std::count_if(counts.begin(), counts.end(), [](double count) { return count > 1; });
  if (repeated == 0) return false;
  std::vector<bool> adjacent(distinct.size());
  domain.for_each_pair(distinct, 1.5 * step,
                       [&](std::size_t i, std::size_t j, double) { adjacent[i] = adjacent[j] = true; });
  return 2 * std::count(adjacent.begin(), adjacent.end(), true) >= repeated;
}

bool would_repeat(double positions, double ticks) {
  const double unlikely = std::log(1e-3);
  double chance_of_none = 0;
  for (std::size_t taken = 1; static_cast<double>(taken) < positions && chance_of_none > unlikely; ++taken)
    chance_of_none += std::log(std::max(0.0, 1 - static_cast<double>(taken) / ticks));
  return chance_of_none <= unlikely;
}

}  // namespace stipple
