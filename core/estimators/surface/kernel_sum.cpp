#include "core/estimators/surface/kernel_sum.h"

#include <cassert>

#include "core/estimators/surface/polynomial_rows.h"
#include "geometry/base/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/estimators/surface/kernel_sum.cpp"
#include <hwy/foreach_target.h>

#include "geometry/base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

/// Returns the weighted sum at p of the kernels of points [begin, end), with each kernel scaled to a peak of 1.
double sum_run(const PointStrips& points, std::size_t begin, std::size_t end, const Smoother& smoother, Vec2 p) {
  const Vec scale = all(1 / square(smoother.bandwidth));
  const Vec rim = all(square(smoother.planar_reach() / smoother.bandwidth) + kRimSlack);
  Vec total = all(0);
  for (std::size_t i = begin; i < end; i += lanes()) {
    const Vec dx = load(points.x() + i) - all(p.x);
    const Vec dy = load(points.y() + i) - all(p.y);
    const Vec q = hn::MulAdd(dx, dx, dy * dy) * scale;
    const Vec height = hn::Max(all(1) - q, all(0));
    Vec value = smoother.kernel == Kernel::Uniform   ? all(1)
                : smoother.kernel == Kernel::Quartic ? height * height
                                                     : height;
    if (smoother.gaussian()) value = hn::Exp(Tag(), hn::Min(q, rim) * all(-0.5));
    if (points.weighted()) value = value * load(points.w() + i);
    total += hn::IfThenElseZero(hn::And(hn::FirstN(Tag(), end - i), q <= rim), value);
  }
  return sum(total);
}

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

HWY_EXPORT(sum_run);

namespace {

PointStrips strips_for(const Pattern& pattern, const Smoother& smoother) {
  const Box box = Box::around(pattern.points);
  return {pattern, box.low.y,
          std::min(smoother.planar_reach() / 4, std::max(box.height() / 256, smoother.bandwidth / 64))};
}

}  // namespace

KernelSum::KernelSum(const Pattern& pattern, const Smoother& smoother)
    : KernelSum(strips_for(pattern, smoother), smoother) {}

KernelSum::KernelSum(PointStrips points, const Smoother& smoother)
    : smoother_(smoother),
      points_(points.suits(smoother.planar_reach()) ? std::move(points) : strips_for(points.pattern(), smoother)),
      bounds_(points_.bounds()) {
  assert(smoother.bandwidth > 0);
  if (smoother.kernel == Kernel::Uniform && !bounds_.empty()) smoother_.bandwidth += bounds_.rounding();
  // One set of nodes serves every tile if it is not much larger than the points; else each tile makes its own.
  const double most = std::min(4e6, 1e4 + 8 * static_cast<double>(points_.size()));
  if (smoother.gaussian() && !bounds_.empty() && GaussianNodes::nodes_for(bounds_, smoother.bandwidth) < most) {
    nodes_.emplace(points_, smoother.bandwidth, bounds_, bounds_.low);
  }
}

void KernelSum::on_tile(const Grid& tile, std::span<double> out) const {
  assert(out.size() == tile.size());
  std::fill(out.begin(), out.end(), 0.0);
  const Box near = tile.centres().grown(widened(smoother_.planar_reach()));
  bool any = false;
  points_.visit(near, [&](std::size_t, std::size_t) { any = true; });
  if (!any) return;

  if (smoother_.bandwidth < 1.5 * (smoother_.gaussian() ? std::max(tile.cell.x, tile.cell.y) : tile.cell.x)) {
    stamp(tile, out);
  } else if (!smoother_.gaussian()) {
    sum_polynomial_rows(points_, smoother_, tile, out);
  } else if (nodes_) {
    nodes_->sum(tile, out);
  } else {
    GaussianNodes(points_, smoother_.bandwidth, near, bounds_.low).sum(tile, out);
  }
}

// Adds each point's kernel to each cell that it reaches, which is quickest for kernels that span only a few cells.
void KernelSum::stamp(const Grid& tile, std::span<double> out) const {
  const double reach = widened(smoother_.planar_reach());
  const auto span = [&](double offset, double cell, std::size_t count) {
    const auto bound = [&](double at) {
      return static_cast<std::size_t>(std::clamp(std::ceil(at / cell - 0.5), 0.0, static_cast<double>(count)));
    };
    return std::pair(bound(offset - reach), bound(offset + reach));
  };

  // A point's terms along x serve all its rows: the Gaussian's factors, or else the squared distances.
  std::vector<double> across(tile.columns);
  points_.visit(tile.centres().grown(reach), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const Vec2 p = points_.point(i);
      const auto [left, right] = span(p.x - tile.corner.x, tile.cell.x, tile.columns);
      const auto [top, bottom] = span(tile.corner.y - p.y, tile.cell.y, tile.rows);
      for (std::size_t c = left; c < right; ++c) {
        across[c] = smoother_.gaussian() ? smoother_.density(tile.x(c) - p.x) : square(tile.x(c) - p.x);
      }
      for (std::size_t row = top; row < bottom; ++row) {
        double* cells = &out[row * tile.columns];
        const double dy = tile.y(row) - p.y;
        if (smoother_.gaussian()) {
          const double height = points_.weight(i) * smoother_.density(dy);
          for (std::size_t c = left; c < right; ++c) cells[c] += height * across[c];
        } else {
          for (std::size_t c = left; c < right; ++c)
            cells[c] += points_.weight(i) * smoother_.planar_density(across[c] + dy * dy);
        }
      }
    }
  });
}

double KernelSum::direct(Vec2 p) const {
  double total = 0;
  points_.visit(Box{p, p}.grown(widened(smoother_.planar_reach())), [&](std::size_t begin, std::size_t end) {
    total += HWY_DYNAMIC_DISPATCH(sum_run)(points_, begin, end, smoother_, p);
  });
  return total * smoother_.planar_density(0);
}

std::vector<double> KernelSum::at(std::span<const Vec2> places, Monitor& monitor) const {
  // Many places are quicker to interpolate between nodes, which must span the points and the places in their reach.
  Box box = bounds_;
  const Box in_reach = bounds_.grown(smoother_.planar_reach());
  for (const Vec2 p : places) {
    if (in_reach.contains(p)) box.add(p);
  }
  std::optional<GaussianNodes::Nodes> smooth;
  if (nodes_ && static_cast<double>(places.size()) > GaussianNodes::nodes_for(box, smoother_.bandwidth) / 8) {
    smooth = bounds_.contains(box) ? nodes_->smoothed()
                                   : GaussianNodes(points_, smoother_.bandwidth, box, bounds_.low).smoothed();
  }

  std::vector<double> sums(places.size());
  Progress progress(monitor, "intensity", places.size());
  parallel_ranges(places.size(), 1024, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      sums[i] = smooth && box.contains(places[i]) ? std::max(0.0, smooth->at(places[i])) : direct(places[i]);
    }
    progress.advance(end - begin);
  });
  return sums;
}

std::vector<double> KernelSum::leaving_out(const Pattern& pattern, Monitor& monitor) const {
  assert(pattern.size() == points_.size());
  std::vector<double> sums = at(pattern.points, monitor);
  parallel_ranges(sums.size(), 4096, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const double own = pattern.weight(i) * smoother_.planar_density(0);
      // Where the point's own kernel is most of an interpolated sum, the rest would drown in its error.
      if (nodes_ && sums[i] < 1.5 * own) sums[i] = direct(pattern.points[i]);
      sums[i] = exceeds(sums[i], own) ? sums[i] - own : 0;
    }
  });
  return sums;
}

}  // namespace stipple
#endif
