#include "core/estimators/pairs/pair_summary.h"

#include <cassert>
#include <optional>

#include "geometry/base/numbers.h"

namespace stipple {

void PairSums::operator+=(const PairSums& other) {
  pairs.add(other.pairs);
  first += other.first;
  second += other.second;
  repeats += other.repeats;
}

PairSummary::PairSummary(const Window& window, const PairSettings& settings, double beyond, bool needs_covariance,
                         Monitor& monitor)
    : per_pair_(settings.correction),
      window_(window),
      settings_(settings),
      distances_(settings.min_distance > 0
                     ? geometric_steps(settings.min_distance, settings.max_distance, settings.steps)
                     : even_steps(settings.max_distance, settings.steps)),
      reach_(settings.max_distance + beyond + tolerance()) {
  assert(settings.max_distance > 0 && settings.steps > 0);
  const bool translation = settings.correction == Correction::Translation;
  if (needs_covariance || translation || settings.correction == Correction::Ohser) {
    covariance_ = settings.overlay ? overlay_covariance(window, reach_, distances_[0], monitor)
                                   : fast_covariance(window, reach_, translation, monitor);
  }
}

PairSums tally_tile(const PairSearch& search, const Sample& tile, const Sample& around, Monitor& monitor) {
  const Pattern& partners = tile.second ? *tile.second : tile.first;
  const Box box = Box::around(around.first.size() > 0 ? std::span(partners.points) : std::span<const Vec2>());
  const double area = box.empty() ? search.window.area()
                                  : std::min(search.window.area(), square(search.reach) + box.width() * box.height());
  const double height = strip_height(search.reach, static_cast<double>(partners.size()) / area);
  const auto sorted = [&](const Pattern& pattern) {
    return PointStrips(pattern, search.window.bounds().low.y, height);
  };

  const PointStrips first = sorted(tile.first);
  std::optional<PointStrips> second;
  if (tile.second) second = sorted(*tile.second);
  PairSums sums{.pairs = tally_pairs(search, first, second ? &*second : nullptr, monitor),
                .first = {tile.first.size(), tile.first.weights},
                .second = second ? WeightSums(partners.size(), partners.weights) : WeightSums(),
                .repeats = first.repeats() + (second ? second->repeats() : 0),
                .two_types = second.has_value()};

  const auto add_across = [&](const PointStrips& own, const Pattern& beyond) {
    if (beyond.size() == 0) return;
    const PointStrips others = sorted(beyond);
    sums.pairs.add(tally_pairs(search, own, &others, monitor), 0.5);
  };
  add_across(second ? *second : first, around.first);
  if (around.second) add_across(first, *around.second);
  return sums;
}

PairEstimate PairSummary::finish(const PairSums& sums, const OfDistance& lambda2) const {
  const double area = window_.area();
  const WeightSums& first = sums.first;
  const double distinct = first.total - (settings_.unbiased ? first.squares / first.total : 0);
  const double pairs = sums.two_types ? first.total * sums.second.total : distinct * first.total;
  const double flat = pairs / square(area);
  // An unordered pair within one pattern stands for two ordered ones.
  const double orders = sums.two_types ? 1 : 2;
  return {from_bins(sums.pairs.bins, [&](double r) { return orders / (lambda2 ? lambda2(r) : flat); }), flat,
          static_cast<std::size_t>(sums.pairs.capped), sums.repeats};
}

}  // namespace stipple
