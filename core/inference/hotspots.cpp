#include "core/inference/hotspots.h"

#include <map>

#include "core/inference/excess.h"

namespace stipple {
namespace {

/// The ground that hotspots have taken so far.
class Claims {
 public:
  bool holds(Position position) const {
    return std::any_of(areas_.begin(), areas_.end(), [&](const auto& area) { return area->contains(position.at); });
  }

  /// Takes the ground and returns true, unless it is empty or meets what is taken.
  bool take(const Ground& ground) {
    const auto overlaps = [&](const auto& area) {
      return area->bounds().overlaps(ground.area->bounds()) &&
             intersect(ground.area->polygons(), area->polygons()).area > 0;
    };
    const auto touches = [&](const std::pair<std::size_t, Interval>& span) {
      auto before = ends_.upper_bound({span.first, widened(span.second.to)});
      return before != ends_.begin() && (--before)->first.first == span.first &&
             span.second.from <= widened(before->second);
    };
    if (!(ground.size() > 0) || std::any_of(areas_.begin(), areas_.end(), overlaps) ||
        std::any_of(ground.spans.begin(), ground.spans.end(), touches))
      return false;
    if (ground.area) areas_.push_back(ground.area);
    for (const auto& [part, span] : ground.spans) ends_[{part, span.from}] = span.to;
    return true;
  }

 private:
  std::vector<std::shared_ptr<const Window>> areas_;
  std::map<std::pair<std::size_t, double>, double> ends_;  ///< Each span's end is kept under its part and its start.
};

struct Candidate {
  Patch patch;
  Position top;
  double z = 0;
};

/// Returns the patches of all rungs, in the order in which they claim their ground.
std::vector<Candidate> candidates_of(const Scanner& scanner, const std::vector<std::vector<double>>& z,
                                     double critical) {
  std::vector<Candidate> candidates;
  for (std::size_t rung = 0; rung < z.size(); ++rung) {
    const auto is_lower = [&](std::size_t a, std::size_t b) { return z[rung][a] < z[rung][b]; };
    for (std::vector<std::size_t>& cells : scanner.patches(rung, z[rung], critical)) {
      const std::size_t top = *std::max_element(cells.begin(), cells.end(), is_lower);
      candidates.push_back({{rung, std::move(cells)}, scanner.position_of(rung, top), z[rung][top]});
    }
  }
  const auto rank = [&](const Candidate& one) {
    return std::pair(scanner.rungs()[one.patch.rung].is_preferred, one.z);
  };
  std::stable_sort(candidates.begin(), candidates.end(),
                   [&](const auto& a, const auto& b) { return rank(a) > rank(b); });
  return candidates;
}

double size_of(double z) { return std::fmax(std::abs(z), 0); }

std::size_t most_extreme(const std::vector<double>& z) {
  const auto is_nearer = [](double a, double b) { return size_of(a) < size_of(b); };
  return static_cast<std::size_t>(std::max_element(z.begin(), z.end(), is_nearer) - z.begin());
}

}  // namespace

double Ground::size() const {
  double length = 0;
  for (const auto& [part, span] : spans) length += span.length();
  return area ? area->area() : length;
}

HotspotTest find_hotspots(Scanner& scanner, const Testing& testing, Monitor& monitor) {
  assert(!scanner.rungs().empty());
  const Maxima maxima(simulate(testing, "simulations", monitor, [&](Random& random, Monitor& quiet) {
    return scanner.greatest_by_chance(random, quiet);
  }));
  const double critical = maxima.critical(testing.alpha);

  // The test looks at the data's greatest |z|.
  Muted quiet(&monitor);
  std::vector<std::vector<double>> z;
  std::vector<double> extremes;
  Interval bandwidths{kInfinity, 0};
  for (const Scanner::Rung& rung : scanner.rungs()) {
    z.push_back(scanner.excess(z.size(), quiet));
    extremes.push_back(size_of(z.back()[most_extreme(z.back())]));
    bandwidths = {std::min(bandwidths.from, rung.bandwidth), std::max(bandwidths.to, rung.bandwidth)};
  }
  std::size_t shown = most_extreme(extremes);
  const double p_value = maxima.p_value(extremes[shown]);

  // An outline is costly, so a patch whose top is already taken is dropped without one.
  const std::vector<Candidate> candidates = candidates_of(scanner, z, critical);
  std::vector<Hotspot> hotspots;
  Claims claims;
  Progress progress(monitor, "hotspots", candidates.size());
  for (const auto& [patch, top, height] : candidates) {
    progress.advance();
    Ground ground = claims.holds(top) ? Ground{} : scanner.ground_of(patch, z[patch.rung], critical);
    if (!claims.take(ground)) continue;
    hotspots.push_back({std::move(ground), top, height, maxima.p_value(height), scanner.rungs()[patch.rung].bandwidth});
    scanner.measure(patch, hotspots.back(), quiet);
  }
  std::stable_sort(hotspots.begin(), hotspots.end(), [](const Hotspot& a, const Hotspot& b) { return a.z > b.z; });

  if (!candidates.empty() && scanner.rungs()[candidates[0].patch.rung].is_preferred) shown = candidates[0].patch.rung;
  const Position extreme = scanner.position_of(shown, most_extreme(z[shown]));
  const Verdict verdict = testing.rejects(p_value) ? Verdict::Clustered : Verdict::Random;
  return {{.verdict = verdict, .p_value = p_value, .testing = testing},
          critical,
          bandwidths,
          std::move(hotspots),
          shown,
          std::move(z[shown]),
          extreme};
}

}  // namespace stipple
