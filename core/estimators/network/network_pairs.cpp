#include "core/estimators/network/network_pairs.h"

#include "core/estimators/kernel/kernel.h"
#include "geometry/base/parallel.h"

namespace stipple {
namespace {

/// Bin k holds the distances up to k widths that no earlier one does.
struct Bin {
  double weight = 0;
  double moment = 0;
};

/// One over the number of places at each distance from a source.
class CircleWeights {
 public:
  void measure(Reach& reach, Place source, double radius) {
    changes_.clear();
    reach.visit(source, [&](const Approach& way) {
      for (const Interval run : way.runs()) {
        if (!(run.to > run.from && run.from <= radius)) continue;
        changes_.emplace_back(run.from, 1);
        if (run.to <= radius) changes_.emplace_back(run.to, -1);
      }
    });
    std::sort(changes_.begin(), changes_.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
    changes_.emplace_back(kInfinity, 0);
    // Each entry then holds the weight just short of its distance.
    double places = 0;
    for (auto& [distance, change] : changes_) places += std::exchange(change, 1 / std::max(places, 1.0));
    next_ = 0;
  }

  /// It is quickest for distances that rise a little from call to call.
  double at(double distance) {
    if (changes_[next_].first < distance || (next_ > 0 && changes_[next_ - 1].first >= distance)) {
      const auto is_short = [&](const auto& change) { return change.first < distance; };
      next_ =
          static_cast<std::size_t>(std::partition_point(changes_.begin(), changes_.end(), is_short) - changes_.begin());
    }
    return changes_[next_].second;
  }

 private:
  std::vector<std::pair<double, double>> changes_;
  std::size_t next_ = 0;
};

std::vector<Bin> tally(const Network& network, const NetworkSample& sample, double radius, double width,
                       Monitor& monitor) {
  constexpr std::size_t kRanges = 16;
  const Places& sources = sample.first;
  const Places& targets = sample.second ? *sample.second : sample.first;
  const double slack = 4 * network.tolerance() + 64 * rounding_at(radius);
  const std::size_t grain = sources.size() / kRanges + 1000;
  std::vector<std::vector<Bin>> parts(sources.size() / grain + 1,
                                      std::vector<Bin>(static_cast<std::size_t>(radius / width) + 3));
  Progress progress(monitor, "pairs", sources.size());
  parallel_ranges(sources.size(), grain, [&](std::size_t begin, std::size_t end) {
    Reach reach(network, radius);
    CircleWeights weights;
    std::vector<Bin>& bins = parts[begin / grain];
    for (std::size_t i = begin; i < end; ++i) {
      const Place source = sources.places[i];
      bool measured = false;
      reach.visit(source, [&](const Approach& way) {
        targets.along(way, source, radius, [&](std::size_t j, double distance) {
          if (j == i && !sample.second) return;
          if (!std::exchange(measured, true)) weights.measure(reach, source, radius);
          // Places are counted just short of the distance, and for none just past it, so nodes need no special care.
          const double weight = weights.at(std::max(distance - slack, slack));
          Bin& bin = bins[static_cast<std::size_t>(std::max(0.0, (distance - slack) / width + 1))];
          bin.weight += weight;
          bin.moment += weight * distance;
        });
      });
      if (i % 64 == 63) progress.advance(64);
    }
  });
  for (const std::vector<Bin>& part : std::span(parts).subspan(1)) {
    for (std::size_t k = 0; k < part.size(); ++k)
      parts[0][k] = {parts[0][k].weight + part[k].weight, parts[0][k].moment + part[k].moment};
  }
  return parts[0];
}

}  // namespace

NetworkPairs::NetworkPairs(const Network& network, double max_distance, std::size_t steps)
    : network_(network),
      bins_per_step_(1023 / steps + 1),
      bin_width_(max_distance / static_cast<double>(steps * bins_per_step_)) {
  for (std::size_t k = 1; k <= steps; ++k)
    distances_.push_back(max_distance * static_cast<double>(k) / static_cast<double>(steps));
}

Curves NetworkPairs::curves(const NetworkSample& sample, Monitor& monitor) const {
  assert(sample.first.size() > (sample.second ? 0 : 1));
  const std::vector<Bin> bins = tally(network_, sample, distances_.back() + bandwidth(), bin_width_, monitor);
  const auto n = static_cast<double>(sample.first.size());
  const double scale = network_.length() / (n * (sample.second ? static_cast<double>(sample.second->size()) : n - 1));
  const std::size_t steps = distances_.size();

  std::vector<double> k(steps);
  double total = 0;
  for (std::size_t bin = 0; bin <= steps * bins_per_step_; ++bin) {
    total += bins[bin].weight;
    if (bin > 0 && bin % bins_per_step_ == 0) k[bin / bins_per_step_ - 1] = scale * total;
  }

  // Each bin acts from its centre of weight. The kernel is reflected at zero.
  std::vector<double> g(steps);
  const double peak = scale * Smoother{Kernel::Epanechnikov, bandwidth()}.density(0);
  const auto height = [&](double offset) { return falloff(Kernel::Epanechnikov, square(offset / bandwidth())); };
  for (const Bin& bin : bins) {
    if (bin.weight == 0) continue;
    const double distance = bin.moment / bin.weight;
    auto i = static_cast<std::size_t>(std::max(0.0, (distance - bandwidth()) / distances_[0] - 1));
    for (; i < steps && distances_[i] < distance + bandwidth(); ++i)
      g[i] += peak * bin.weight * (height(distances_[i] - distance) + height(distances_[i] + distance));
  }
  return {{"K", std::move(k)}, {"g", std::move(g)}};
}

}  // namespace stipple
