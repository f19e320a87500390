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
  double intensity = 0;     ///< This is of the parents, or of the points before thinning.
  double cluster_size = 1;  ///< A parent has so many points on average.
  double scale = 0;         ///< This is a cluster's standard deviation or radius, or the hard core.
  /// With two scales, Thomas clusters come in groups: of so many on average, with this standard deviation.
  double group_size = 0;
  double group_scale = 0;

  bool is_normal() const { return process == Process::Thomas || process == Process::TwoScale; }
  /// Parents and competitors matter as far as this beyond the observed part.
  double margin() const { return is_normal() ? 6 * std::hypot(scale, group_scale) : scale; }
};

/// An intensity up to a constant factor. It is zero or null where no point can fall.
struct Surface {
  std::function<double(Vec2)> at;
  double peak = 0;
};

/// Returns the observed points of one realisation. The domain's margin must be the model's.
Positions realise(const Model& model, const Domain& domain, Random& random, const Monitor& monitor);

/// Returns `count` independent, uniform points in the observed part.
Positions scatter(std::size_t count, const Domain& domain, Random& random, const Monitor& monitor);

}  // namespace stipple
