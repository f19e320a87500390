#include "core/inference/hotspots.h"

#include "core/inference/envelope.h"

namespace stipple {
namespace {

double size_of(double z) { return std::fmax(std::abs(z), 0); }

std::size_t most_extreme(const std::vector<double>& z) {
  const auto is_nearer = [](double a, double b) { return size_of(a) < size_of(b); };
  return static_cast<std::size_t>(std::max_element(z.begin(), z.end(), is_nearer) - z.begin());
}

/// With so many cells, 999 simulations take over ten seconds.
constexpr std::size_t kManyCells = 500'000;

/// Simulates, and lowers the plan's number if it stops early. It does that if the data is beyond all the first
/// patterns by half again, or if so many of them are beyond the data that the rest could not make it significant.
std::vector<double> simulated_maxima(const Scanner& scanner, double observed, bool may_stop, Testing& testing,
                                     Monitor& monitor) {
  const auto some = [&](std::size_t from, std::size_t to) {
    Testing part = testing;
    part.first_stream += from;
    part.simulations = to - from;
    return simulate(part, "simulations", monitor, std::bind_front(&Scanner::greatest_by_chance, &scanner));
  };
  const std::size_t all = testing.simulations;
  const std::size_t first = may_stop ? std::max((all + 1) / 5, 10 * (simulations_needed(testing.alpha) + 1)) - 1 : all;
  std::vector<double> maxima = some(0, std::min(first, all));
  if (first >= all) return maxima;

  const auto beyond =
      static_cast<double>(std::count_if(maxima.begin(), maxima.end(), [&](double one) { return one >= observed; }));
  if (observed > 1.5 * *std::max_element(maxima.begin(), maxima.end()) ||
      !testing.rejects((beyond + 1) / static_cast<double>(all + 1))) {
    monitor.notice("the search for hotspots stopped after {} of its {} simulations, which settle the verdict", first,
                   all);
    testing.simulations = first;
    return maxima;
  }
  for (const double one : some(first, all)) maxima.push_back(one);
  return maxima;
}

}  // namespace

HotspotTest find_hotspots(Scanner& scanner, Testing testing, Monitor& monitor) {
  const std::vector<double>& bandwidths = scanner.bandwidths();
  assert(!bandwidths.empty());
  Muted quiet(&monitor);
  std::vector<std::vector<double>> z;
  std::vector<double> extremes;
  std::size_t cells = 0;
  for (std::size_t rung = 0; rung < bandwidths.size(); ++rung) {
    z.push_back(scanner.excess(rung, quiet));
    cells += z.back().size();
    extremes.push_back(z.back()[most_extreme(z.back())]);
  }
  const std::size_t shown = most_extreme(extremes);
  const Maxima maxima(simulated_maxima(scanner, size_of(extremes[shown]), cells >= kManyCells, testing, monitor));
  const auto [least, greatest] = std::minmax_element(bandwidths.begin(), bandwidths.end());
  HotspotTest test{{.p_value = maxima.p_value(size_of(extremes[shown])), .z = extremes[shown], .testing = testing},
                   maxima.critical(testing.alpha),
                   {*least, *greatest},
                   {},
                   shown,
                   z[shown],
                   scanner.position_of(shown, most_extreme(z[shown]))};
  if (!testing.rejects(test.judgement.p_value)) return test;

  test.judgement.verdict = Verdict::Clustered;
  std::tie(test.hotspots, test.emptiness) = step_down(scanner, std::move(z), test.critical, monitor);
  // A later round is reached only if the first rejects, so it cannot be surer than that.
  for (Hotspot& hotspot : test.hotspots) hotspot.p_value = std::max(test.judgement.p_value, maxima.p_value(hotspot.z));
  return test;
}

}  // namespace stipple
