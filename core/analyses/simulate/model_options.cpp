#include "core/analyses/simulate/model_options.h"

namespace stipple::simulate {
namespace {

/// The parameters that the model takes: first its intensity, last its scale.
Options parameters_of(const Job& job) {
  const std::array<Options, 5> by_process{{{job.args.given(kCount) ? &kCount : &kIntensity},
                                           {&kParentIntensity, &kClusterSize, &kSigma},
                                           {&kParentIntensity, &kClusterSize, &kRadius},
                                           {&kIntensity, &kHardCore},
                                           {&kIntensity, &kHardCore}}};
  return by_process[job.args.choice(kModel)];
}

}  // namespace

Options parameters() { return {&kIntensity, &kCount, &kParentIntensity, &kClusterSize, &kSigma, &kRadius, &kHardCore}; }

void check_parameters(const Job& job) {
  job.args.forbid(kCount, kIntensity);
  const Options own = parameters_of(job);
  for (const Option* parameter : parameters()) {
    const bool needed = std::find(own.begin(), own.end(), parameter) != own.end();
    if (needed != job.args.given(*parameter)) {
      throw UsageError("the model {} {} {}", job.args.text(kModel), needed ? "needs" : "does not take", *parameter);
    }
  }
}

Model model_of(const Unit& unit, bool planar, double size, Job& job) {
  const Options own = parameters_of(job);
  return {static_cast<Process>(job.args.choice(kModel)),
          job.args.number(*own[0]) / Density::of(job, unit, planar).factor,
          job.args.given(kClusterSize) ? job.args.number(kClusterSize) : 1,
          own.size() > 1 ? plausible_length(*own.back(), 0, 10 * size, unit, job).value_or(0) : 0};
}

void check_size(const Model& model, double measure, const Job& job) {
  const double expected = model.intensity * std::max(1.0, model.cluster_size) * measure;
  if (job.args.given(kCount) || expected <= kMostPoints) return;
  const Option& intensity = *parameters_of(job)[0];
  throw DataError("{} {} would give about {:.3g} points, over the limit of {:.0f}; check its unit, or set {}",
                  intensity, job.args.text(intensity), expected, kMostPoints, option::kPer);
}

}  // namespace stipple::simulate
