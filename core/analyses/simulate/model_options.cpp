#include "core/analyses/simulate/model_options.h"

namespace stipple::simulation {
namespace {

/// The parameters that the model takes: first its intensity, last its scale.
Options parameters_of(const Arguments& args) {
  const std::array<Options, 5> by_process{{{args.given(kCount) ? &kCount : &kIntensity},
                                           {&kParentIntensity, &kClusterSize, &kSigma},
                                           {&kParentIntensity, &kClusterSize, &kRadius},
                                           {&kIntensity, &kHardCore},
                                           {&kIntensity, &kHardCore}}};
  return by_process[args.choice(kModel)];
}

}  // namespace

Options parameters() { return {&kIntensity, &kCount, &kParentIntensity, &kClusterSize, &kSigma, &kRadius, &kHardCore}; }

ModelSettings ModelSettings::from(const Arguments& args) {
  args.forbid(kCount, kIntensity);
  const Options own = parameters_of(args);
  for (const Option* parameter : parameters()) {
    const bool needed = std::find(own.begin(), own.end(), parameter) != own.end();
    if (needed != args.given(*parameter))
      throw UsageError("the model {} {} {}", args.text(kModel), needed ? "needs" : "does not take", *parameter);
  }
  return {.name = args.text(kModel),
          .process = static_cast<Process>(args.choice(kModel)),
          .count = args.count(kCount),
          .intensity = args.setting(*own[0]),
          .cluster_size = args.given(kClusterSize) ? args.number(kClusterSize) : 1,
          .scale = own.size() > 1 ? args.setting(*own.back()) : Setting{},
          .per = args.setting(option::kPer)};
}

Model ModelSettings::model(const Density& density, double size, const Unit& unit, Monitor& monitor) const {
  return {process, *plain_number(intensity.value) / density.factor, cluster_size,
          plausible_length(scale, {0, 10 * size}, unit, monitor).value_or(0)};
}

void ModelSettings::check_size(const Model& model, double measure, double core_measure) const {
  constexpr double kMostPairs = 1e10;
  const bool hard_core = process == Process::HardCoreOne || process == Process::HardCoreTwo;
  const double rivals = model.intensity * core_measure;
  if (hard_core && model.intensity * measure <= kMostPoints && rivals * model.intensity * measure > kMostPairs) {
    throw DataError(
        "with {} {}, each core of {} {} would hold about {:.3g} points before thinning, over the limit of {:.0e} pairs "
        "in all; check their units, or set {}",
        intensity, intensity.value, scale, scale.value, rivals, kMostPairs, per);
  }
  const double expected = model.intensity * std::max(1.0, model.cluster_size) * measure;
  if (count > 0 || expected <= kMostPoints) return;
  throw DataError("{} {} would give about {:.3g} points, over the limit of {:.0f}; check its unit, or set {}",
                  intensity, intensity.value, expected, kMostPoints, per);
}

}  // namespace stipple::simulation
