#include "core/analyses/simulate/model_options.h"

namespace stipple::simulation {

Options parameters() {
  return {&kIntensity, &kCount,    &kParentIntensity, &kClusterSize, &kSigma,
          &kRadius,    &kHardCore, &kGroupSize,       &kGroupSigma};
}

std::vector<std::pair<const Option*, double Model::*>> parameters_of(Process process) {
  if (process == Process::Poisson) return {{&kIntensity, &Model::intensity}};
  if (process == Process::HardCoreOne || process == Process::HardCoreTwo)
    return {{&kIntensity, &Model::intensity}, {&kHardCore, &Model::scale}};
  std::vector<std::pair<const Option*, double Model::*>> own{
      {&kParentIntensity, &Model::intensity},
      {&kClusterSize, &Model::cluster_size},
      {process == Process::MaternCluster ? &kRadius : &kSigma, &Model::scale}};
  if (process == Process::TwoScale)
    own.insert(own.end(), {{&kGroupSize, &Model::group_size}, {&kGroupSigma, &Model::group_scale}});
  return own;
}

std::string name_of(Process process) { return kModel.choices()[static_cast<std::size_t>(process)]; }

ModelSettings ModelSettings::from(const Arguments& args) {
  args.forbid(kCount, kIntensity);
  const auto process = static_cast<Process>(args.choice(kModel));
  auto own = parameters_of(process);
  if (process == Process::Poisson && args.given(kCount)) own[0].first = &kCount;
  for (const Option* parameter : parameters()) {
    const bool needed = std::any_of(own.begin(), own.end(), [&](const auto& one) { return one.first == parameter; });
    if (needed != args.given(*parameter))
      throw UsageError("the model {} {} {}", args.text(kModel), needed ? "needs" : "does not take", *parameter);
  }
  const auto scale = std::find_if(own.begin(), own.end(), [](const auto& one) { return one.second == &Model::scale; });
  return {.name = args.text(kModel),
          .process = process,
          .count = args.count(kCount),
          .intensity = args.named(*own[0].first),
          .cluster_size = args.given(kClusterSize) ? args.number(kClusterSize) : 1,
          .scale = scale != own.end() ? args.named(*scale->first) : NamedValue{},
          .group_size = args.number(kGroupSize),
          .group_scale = args.named(kGroupSigma),
          .per = args.named(option::kPer)};
}

Model ModelSettings::model(const Density& density, double size, const Unit& unit, Monitor& monitor) const {
  const auto length = [&](const NamedValue& setting) {
    return plausible_length(setting, {0, 10 * size}, unit, monitor).value_or(0);
  };
  return {process,      *plain_number(intensity.value) / density.factor,
          cluster_size, length(scale),
          group_size,   length(group_scale)};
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
  const double per_cluster = std::max({1.0, model.cluster_size, group_size > 0 ? 1 / group_size : 0});
  const double expected = model.intensity * per_cluster * measure;
  if (count > 0 || expected <= kMostPoints) return;
  throw DataError("{} {} would give about {:.3g} points, over the limit of {:.0f}; check its unit, or set {}",
                  intensity, intensity.value, expected, kMostPoints, per);
}

}  // namespace stipple::simulation
