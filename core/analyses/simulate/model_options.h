#pragma once

#include "core/analyses/shared/options.h"
#include "core/inputs/lengths.h"
#include "core/models/processes.h"

namespace stipple::simulation {

using enum OptionType;

inline constexpr double kMostPoints = 5e7;

/// The choices are in the order of the Process enumeration.
inline constexpr Option kModel{
    .name = "model",
    .type = Choice,
    .label = "Model",
    .help =
        "The point process. On a line, thomas (also called cox) is Diggle's linear Cox process. "
        "two-scale has its clusters in groups.",
    .words = "poisson thomas matern-cluster matern-1 matern-2 two-scale cox=thomas",
    .required = true};
inline constexpr Option kIntensity{
    .name = "intensity",
    .type = Number,
    .label = "Intensity",
    .help = "For poisson, and before thinning for matern-1 and matern-2: points per unit of length or area.",
    .least = kAboveZero};
inline constexpr Option kCount{.name = "count",
                               .type = Integer,
                               .label = "Number of points",
                               .help = "For poisson: exactly this many points, in place of an intensity.",
                               .least = 1,
                               .most = kMostPoints};
inline constexpr Option kParentIntensity{.name = "parent_intensity",
                                         .type = Number,
                                         .label = "Intensity of clusters",
                                         .help = "For the cluster models: clusters per unit of length or area.",
                                         .least = kAboveZero};
inline constexpr Option kClusterSize{.name = "cluster_size",
                                     .type = Number,
                                     .label = "Points per cluster",
                                     .help = "For the cluster models: the mean number of points in a cluster.",
                                     .least = kAboveZero,
                                     .most = 1e7};
inline constexpr Option kSigma = option::length(
    "sigma", "Spread of a cluster", "For thomas and two-scale: the standard deviation of a cluster along each axis.");
inline constexpr Option kRadius =
    option::length("radius", "Radius of a cluster", "For matern-cluster: the radius of a cluster.");
inline constexpr Option kHardCore =
    option::length("hard_core", "Hard core", "For matern-1 and matern-2: the least distance between two points.");
inline constexpr Option kGroupSize{.name = "group_size",
                                   .type = Number,
                                   .label = "Clusters per group",
                                   .help = "For two-scale: the mean number of clusters in a group.",
                                   .least = 1e-3,
                                   .most = 1e7};
inline constexpr Option kGroupSigma =
    option::length("group_sigma", "Standard deviation of a group",
                   "For two-scale: the standard deviation of the clusters' centres in a group.");

Options parameters();

/// Returns the options that set a process, each with its place in the model.
std::vector<std::pair<const Option*, double Model::*>> parameters_of(Process process);
std::string name_of(Process process);

/// A model as the user gave it, in their units.
struct ModelSettings {
  std::string name;
  Process process = Process::Poisson;
  std::size_t count = 0;  ///< It is 0 unless the number of points is fixed.
  NamedValue intensity;
  double cluster_size = 1;
  NamedValue scale;
  double group_size = 0;
  NamedValue group_scale;
  NamedValue per;

  /// Throws UsageError unless exactly the model's own parameters are given.
  static ModelSettings from(const Arguments& args);

  /// Returns the model in the measuring unit. `size` is the survey's greatest extent.
  Model model(const Density& density, double size, const Unit& unit, Monitor& monitor) const;
  /// Throws DataError if the model would put too many points in this area or length, or in that of a hard core.
  void check_size(const Model& model, double measure, double core_measure) const;
};

}  // namespace stipple::simulation
