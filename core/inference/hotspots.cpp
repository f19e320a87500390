#include "core/inference/hotspots.h"

namespace stipple {
namespace {

double size_of(double z) { return std::fmax(std::abs(z), 0); }

std::size_t most_extreme(const std::vector<double>& z) {
  const auto is_nearer = [](double a, double b) { return size_of(a) < size_of(b); };
  return static_cast<std::size_t>(std::max_element(z.begin(), z.end(), is_nearer) - z.begin());
}

}  // namespace

HotspotTest find_hotspots(Scanner& scanner, const Testing& testing, Monitor& monitor) {
  const std::vector<double>& bandwidths = scanner.bandwidths();
  assert(!bandwidths.empty());
  const Maxima maxima(simulate(testing, "simulations", monitor, [&](Random& random, Monitor& quiet) {
    return scanner.greatest_by_chance(random, quiet);
  }));

  Muted quiet(&monitor);
  std::vector<std::vector<double>> z;
  std::vector<double> extremes;
  for (std::size_t rung = 0; rung < bandwidths.size(); ++rung) {
    z.push_back(scanner.excess(rung, quiet));
    extremes.push_back(z.back()[most_extreme(z.back())]);
  }
  const std::size_t shown = most_extreme(extremes);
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
