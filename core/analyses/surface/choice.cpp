#include "core/analyses/surface/choice.h"

#include "core/analyses/shared/wording.h"
#include "core/estimators/kernel/weight_sums.h"
#include "core/estimators/surface/planar_bandwidth.h"
#include "geometry/index/point_strips.h"

namespace stipple::surface {

Sample::Sample(Job& job)
    : mapped(MappedPoints::read({}, job)), density(Density::of(job, unit(), true)), kernel(kernel_of(job)) {
  const double weight = WeightSums(pattern().size(), pattern().weights).total;
  describe_repeats(count_repeats(pattern()), "each counts in the intensity, and is merged to choose a bandwidth", false,
                   job);
  job.monitor.summary("{}{} in {:.6g} {}: {:.4g} per {}.", counted(pattern().size(), "point"),
                      pattern().weights.empty() ? "" : fmt::format(" of total weight {:.6g}", weight),
                      window().area() / density.factor, density.name, weight / window().area() * density.factor,
                      density.name);
}

Pattern Sample::distinct(Job& job) const {
  job.monitor.check();
  Pattern merged = merge_repeats(pattern());
  if (merged.size() < 2) {
    throw DataError(
        "there are too few points to choose a bandwidth, which takes two at different places; map the intensity with a "
        "length as {}",
        kBandwidth);
  }
  return merged;
}

Choice::Choice(const Sample& sample, Job& job) : per_t(Smoother::with_planar_sd(sample.kernel, 0.5).bandwidth) {
  const Box& box = sample.window().bounds();
  const Pattern merged = sample.distinct(job);
  const double spacing = std::sqrt(sample.window().area() / static_cast<double>(merged.size()));
  const double top = plausible_length(kMaxDistance, spacing / 50, box.diagonal() / 2, sample.unit(), job)
                         .value_or(box.shorter_side() / 8);
  job.args.settle(kMaxDistance, top);
  criterion = planar_criterion(merged, sample.window(), top, job.monitor);
  minima = criterion.minima(job.args.count(option::kScales));
  scott = Smoother::with_planar_sd(sample.kernel, scott_sd(merged)).bandwidth;
  describe_choice(criterion, minima, per_t, sample.unit(), job);

  constexpr double kReadableAcross = 150;
  if (criterion.t[minima[0]] < box.longer_side() / kReadableAcross) {
    job.monitor.warning(
        "a bandwidth of {} resolves the smallest clusters, and is too small for a readable map of the whole window; "
        "for an overview, map it with {} scott ({}), likelihood, or a length",
        sample.unit().show(bandwidth()), kBandwidth, sample.unit().show(scott));
  }
}

}  // namespace stipple::surface
