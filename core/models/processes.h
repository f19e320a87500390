#pragma once

#include <functional>
#include <vector>

#include "core/models/domain.h"
#include "geometry/base/monitor.h"

namespace stipple {

enum class Process { Poisson, Thomas, MaternCluster, HardCoreOne, HardCoreTwo, TwoScale };

/// A stationary point process, in the plane or on a line.
struct Model {
  Process process = Process::Poisson;
  double intensity = 0;     ///< Of the parents, or before thinning.
  double cluster_size = 1;  ///< The mean number of points per parent.
  double scale = 0;         ///< A cluster's standard deviation or radius, or the hard core's least distance.
  /// With two scales, Thomas clusters come in groups: of so many on average, with this standard deviation.
  double group_size = 0;
  double group_scale = 0;

  bool is_normal() const { return process == Process::Thomas || process == Process::TwoScale; }
  /// How far beyond the observed part parents and competitors matter.
  double margin() const { return is_normal() ? 6 * std::hypot(scale, group_scale) : scale; }
};

/// An intensity up to a constant factor. It is zero or null where no point can fall.
struct Surface {
  std::function<double(Vec2)> at;
  double peak = 0;
};

/// The observed points of one realisation. The domain's margin must be the model's.
std::vector<Vec2> realise(const Model& model, const Domain& domain, Random& random, const Monitor& monitor);

/// `count` independent, uniform points in the observed part.
std::vector<Vec2> scatter(std::size_t count, const Domain& domain, Random& random, const Monitor& monitor);

}  // namespace stipple
