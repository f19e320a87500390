#include "core/estimators/surface/kernel_mass.h"

#include <cassert>

#include "geometry/base/parallel.h"
#include "geometry/base/quadrature.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/estimators/surface/kernel_mass.cpp"
#include <hwy/foreach_target.h>

#include "geometry/base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

/// Returns the kernel's mass within the squared radius q, divided by q.
HWY_INLINE Vec mass_over_q(Kernel kernel, Vec q) {
  if (kernel == Kernel::Uniform) return all(1);
  if (kernel == Kernel::Epanechnikov) return all(2) - q;
  if (kernel == Kernel::Quartic) return hn::MulAdd(q, q - all(3), all(3));
  // Below the first, the difference has lost half its digits and the quotient is flat; above the second it is 1/q.
  constexpr Interval kUseful{1e-8, 100};
  const Vec safe = clamp(q, all(kUseful.from), all(kUseful.to));
  return (all(1) - hn::Exp(Tag(), safe * all(-0.5))) / safe;
}

/// Returns 2π times the mass that lies beyond the edges. Beyond one edge lies its whole angle, less an integral along
/// it that three Gauss nodes give exactly for a polynomial kernel, and to 1e-6 on each standard deviation for the
/// Gaussian.
double lost_angle(const BoundaryView& view, const Smoother& smoother) {
  const auto nodes = gauss_nodes<3>();
  const Vec scale = all(1 / smoother.bandwidth);
  const Vec reach2 = all(square(smoother.planar_reach() / smoother.bandwidth));
  Vec total = all(0);
  for (std::size_t i = 0; i < view.size(); i += lanes()) {
    // Clip the edges to the kernel's reach, in bandwidths, and find the angles that they span.
    const Vec offset = load(view.offset() + i) * scale;
    const Vec offset2 = offset * offset;
    const Vec half_chord = hn::Sqrt(hn::Max(reach2 - offset2, all(0)));
    const Vec from = clamp(load(view.start() + i) * scale, hn::Neg(half_chord), half_chord);
    const Vec to = clamp(load(view.end() + i) * scale, hn::Neg(half_chord), half_chord);
    const Vec length = to - from;
    const Vec rise = hn::Max(hn::Abs(offset) * length, all(kTiny));
    const Vec angle = all(kPi / 2) - hn::Atan(Tag(), hn::MulAdd(from, to, offset2) / rise);

    const int pieces = smoother.gaussian() ? 1 + static_cast<int>(hn::GetLane(hn::MaxOfLanes(Tag(), length))) : 1;
    const Vec width = length * all(1.0 / pieces);
    Vec kept = all(0);
    for (int piece = 0; piece < pieces; ++piece) {
      for (const QuadratureNode& node : nodes) {
        const Vec s = hn::MulAdd(all(piece + node.place), width, from);
        kept = hn::MulAdd(all(node.weight), mass_over_q(smoother.kernel, hn::MulAdd(s, s, offset2)), kept);
      }
    }
    total += hn::IfThenElseZero(length > all(0), hn::CopySign(angle, offset) - offset * width * kept);
  }
  return sum(total);
}

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

HWY_EXPORT(lost_angle);

KernelMass::KernelMass(const Window& window, const Smoother& smoother, std::size_t places)
    : window_(window), smoother_(smoother) {
  assert(smoother.bandwidth > 0);
  const Box box = window.bounds().grown(2 * window.slack());
  if (Nodes::nodes_for(box, spacing()) >= static_cast<double>(places)) return;
  Nodes& nodes = whole_.emplace(box, box.low, spacing(), 0);
  parallel_for(nodes.rows(), [&](std::size_t row) {
    BoundaryView view(window);
    for (std::size_t column = 0; column < nodes.columns(); ++column) {
      nodes.row(row)[column] = exact(view, nodes.node(column, row));
    }
  });
}

double KernelMass::spacing() const {
  // The rougher the kernel's rim, the closer the nodes must be.
  constexpr std::array<double, 4> kNodesPerBandwidth{160, 32, 16, 5};
  return smoother_.bandwidth / kNodesPerBandwidth[static_cast<std::size_t>(smoother_.kernel)];
}

double KernelMass::exact(BoundaryView& view, Vec2 p) const {
  assert(&view.window() == &window_);
  view.centre_on(p, smoother_.planar_reach());
  return std::clamp(view.inside() - HWY_DYNAMIC_DISPATCH(lost_angle)(view, smoother_) / (2 * kPi), kNoise, 1.0);
}

// Near a polynomial kernel's rim the error does not shrink with the mass, so a small mass is computed anew.
double KernelMass::trusted(double interpolated, BoundaryView& view, Vec2 p) const {
  const double least_trusted = smoother_.gaussian() ? 1e-3 : 0.25;
  return interpolated > least_trusted ? interpolated : exact(view, p);
}

std::vector<double> KernelMass::at(std::span<const Vec2> places, Monitor& monitor) const {
  std::vector<double> masses(places.size());
  Progress progress(monitor, "edge correction", places.size());
  parallel_ranges(places.size(), 1024, [&](std::size_t begin, std::size_t end) {
    BoundaryView view(window_);
    for (std::size_t i = begin; i < end; ++i) masses[i] = trusted(whole_ ? whole_->at(places[i]) : 0, view, places[i]);
    progress.advance(end - begin);
  });
  return masses;
}

void KernelMass::divide(const Grid& grid, std::span<double> values) const {
  assert(values.size() == grid.size());
  if (!window_.index().touches(grid.centres().grown(smoother_.planar_reach()))) return;

  // Interpolation pays only if the nodes are farther apart than the cells.
  std::optional<Nodes> nodes;
  std::vector<Nodes::Stencil> columns;
  if (spacing() > 1.5 * std::max(grid.cell.x, grid.cell.y)) {
    nodes.emplace(grid.centres(), window_.bounds().low, spacing(), kNull);
    for (std::size_t column = 0; column < grid.columns; ++column) columns.push_back(nodes->along_x(grid.x(column)));
  }
  BoundaryView view(window_);

  // Nodes are computed when a cell first needs them, which spares those far outside the window.
  const auto interpolated = [&](Nodes& known, const Nodes::Stencil& x, const Nodes::Stencil& y) {
    if (const double mass = known.at(x, y); !std::isnan(mass)) return mass;
    for (std::size_t j = y.first; j < y.first + y.weights.size(); ++j) {
      for (std::size_t i = x.first; i < x.first + x.weights.size(); ++i) {
        if (std::isnan(known.row(j)[i])) known.row(j)[i] = exact(view, known.node(i, j));
      }
    }
    return known.at(x, y);
  };

  for (std::size_t row = 0; row < grid.rows; ++row) {
    const Nodes::Stencil y = nodes ? nodes->along_y(grid.y(row)) : Nodes::Stencil{};
    for (std::size_t column = 0; column < grid.columns; ++column) {
      double& value = values[row * grid.columns + column];
      if (!(value > 0)) continue;
      value /= trusted(nodes ? interpolated(*nodes, columns[column], y) : 0, view, {grid.x(column), grid.y(row)});
    }
  }
}

}  // namespace stipple
#endif
