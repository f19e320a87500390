#include "core/inference/hotspots.h"

#include "core/inference/envelope.h"

namespace stipple {
namespace {

double size_of(double z) { return std::fmax(std::abs(z), 0); }

std::size_t most_extreme(const std::vector<double>& z) {
  const auto is_nearer = [](double a, double b) { return size_of(a) < size_of(b); };
  return static_cast<std::size_t>(std::max_element(z.begin(), z.end(), is_nearer) - z.begin());
}

/// With so many cells, 999 simulations take several seconds.
constexpr std::size_t kManyCells = 500'000;

}  // namespace

std::vector<double> maxima_until_settled(const ByChance& greatest, double observed, Testing& testing,
                                         Monitor& monitor) {
  const std::size_t all = testing.simulations;
  Testing part = testing;
  part.simulations = std::min(all, std::max((all + 1) / 5, 10 * (simulations_needed(testing.alpha) + 1)) - 1);
  std::vector<double> maxima = simulate(part, "simulations", monitor, greatest);
  if (maxima.size() == all) return maxima;

  const auto beyond =
      static_cast<double>(std::count_if(maxima.begin(), maxima.end(), [&](double one) { return one >= observed; }));
  if (observed > 1.5 * *std::max_element(maxima.begin(), maxima.end()) ||
      !testing.rejects((beyond + 1) / static_cast<double>(all + 1))) {
    monitor.notice("the search for hotspots stopped after {} of its {} simulations, which settle the verdict",
                   maxima.size(), all);
    testing = part;
    return maxima;
  }
  part.first_stream += maxima.size();
  part.simulations = all - maxima.size();
  for (const double one : simulate(part, "simulations", monitor, greatest)) maxima.push_back(one);
  return maxima;
}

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
  const ByChance by_chance = std::bind_front(&Scanner::greatest_by_chance, &scanner);
  const Maxima maxima(cells < kManyCells ? simulate(testing, "simulations", monitor, by_chance)
                                         : maxima_until_settled(by_chance, size_of(extremes[shown]), testing, monitor));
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
