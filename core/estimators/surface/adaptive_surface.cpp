#include "core/estimators/surface/adaptive_surface.h"

#include <map>

#include "geometry/base/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/estimators/surface/adaptive_surface.cpp"
#include <hwy/foreach_target.h>

#include "geometry/base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

/// Adds a bump to a tile whose rows are KernelSum::kTile apart.
void add_bump(const AdaptiveSurface::Bump& bump, const Grid& tile, double* cells) {
  const Smoother& smoother = bump.smoother;
  const double reach = widened(smoother.planar_reach());
  const Vec2 offset{bump.centre.x - tile.corner.x, tile.corner.y - bump.centre.y};
  const auto bound = [](double at, double cell, std::size_t count) {
    return static_cast<std::size_t>(std::clamp(std::ceil(at / cell - 0.5), 0.0, static_cast<double>(count)));
  };

  // Each axis has its squared distances in bandwidths, or for the Gaussian its factors.
  using Terms = std::array<double, KernelSum::kTile + kLanes>;
  const auto tabulate = [&](double centre, double cell, std::size_t count, Terms& terms) HWY_ATTR {
    const std::size_t begin = bound(centre - reach, cell, count) / lanes() * lanes();
    const std::size_t end = bound(centre + reach, cell, count);
    for (std::size_t i = begin; i < end; i += lanes()) {
      const Vec s = ((hn::Iota(Tag(), 0) + all(static_cast<double>(i) + 0.5)) * all(cell) - all(centre)) *
                    all(1 / smoother.bandwidth);
      store(smoother.gaussian() ? hn::Exp(Tag(), hn::Min(s * s, all(100)) * all(-0.5)) : s * s, &terms[i]);
    }
    return std::pair(begin, end);
  };
  Terms across;  // NOLINT(*-member-init): written before it is read
  Terms down;    // NOLINT(*-member-init)
  const auto [left, right] = tabulate(offset.x, tile.cell.x, tile.columns, across);
  const std::size_t bottom = tabulate(offset.y, tile.cell.y, tile.rows, down).second;

  // Each row in reach combines its own term with those of the columns.
  for (std::size_t row = bound(offset.y - reach, tile.cell.y, tile.rows); row < bottom; ++row) {
    double* out = cells + row * KernelSum::kTile;
    if (smoother.gaussian()) {
      const Vec height = all(bump.height * down[row]);
      for (std::size_t i = left; i < right; i += lanes())
        store(hn::MulAdd(height, load(&across[i]), load(out + i)), out + i);
      continue;
    }
    for (std::size_t i = left; i < right; i += lanes()) {
      const Vec room = all(1 - down[row]) - load(&across[i]);
      Vec shape = hn::Max(room, all(0));
      if (smoother.kernel == Kernel::Quartic) shape = shape * shape;
      if (smoother.kernel == Kernel::Uniform) shape = hn::IfThenElseZero(room >= all(-kRimSlack), all(1));
      store(hn::MulAdd(all(bump.height), shape, load(out + i)), out + i);
    }
  }
}

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

HWY_EXPORT(add_bump);

AdaptiveSurface::AdaptiveSurface(const std::shared_ptr<const Window>& area, const PointStrips& points,
                                 const Smoother& pilot, bool corrected, Monitor& monitor)
    : WindowField(area) {
  constexpr double kWidest = 5;

  // Take the pilot intensity at each position, and the weighted mean of its logarithm.
  PointStrips distinct = points.merged();
  const Pattern merged = distinct.pattern();
  const std::vector<double> intensities =
      IntensitySurface(area, std::move(distinct), pilot, corrected ? EdgeCorrection::Location : EdgeCorrection::None,
                       monitor)
          .at(merged.points, monitor);
  // An interpolated sum may lose a light point's own kernel beside heavy ones.
  const auto log_intensity = [&](std::size_t i) {
    return std::log(std::fmax(intensities[i], merged.weight(i) * pilot.planar_density(0)));
  };
  double weight = 0;
  double logs = 0;
  for (std::size_t i = 0; i < merged.size(); ++i) {
    weight += merged.weight(i);
    logs += merged.weight(i) * log_intensity(i);
  }

  // Give each position its bandwidth and its height.
  bumps_.resize(merged.size());
  Progress progress(monitor, "bandwidths", bumps_.size());
  parallel_ranges(bumps_.size(), 1024, [&](std::size_t begin, std::size_t end) {
    BoundaryView view(window());
    for (std::size_t i = begin; i < end; ++i) {
      const Smoother own{pilot.kernel,
                         pilot.bandwidth * std::min(std::exp((logs / weight - log_intensity(i)) / 2), kWidest)};
      const double mass = corrected ? KernelMass(window(), own).exact(view, merged.points[i]) : 1;
      bumps_[i] = {merged.points[i], own, merged.weight(i) * own.planar_density(0) / mass};
    }
    progress.advance(end - begin);
  });

  // Index the bumps by the octave of their reach.
  std::map<int, Pattern> by_octave;
  for (std::size_t i = 0; i < bumps_.size(); ++i) {
    const Smoother& own = bumps_[i].smoother;
    bandwidths_ = {std::min(bandwidths_.from, own.bandwidth), std::max(bandwidths_.to, own.bandwidth)};
    Pattern& members = by_octave[std::ilogb(own.planar_reach())];
    members.points.push_back(bumps_[i].centre);
    members.weights.push_back(static_cast<double>(i));
  }
  for (const auto& [octave, members] : by_octave)
    octaves_.push_back(
        {PointStrips(members, area->bounds().low.y, std::ldexp(1, octave)), widened(std::ldexp(2, octave))});
  if (bumps_.empty()) bandwidths_ = {pilot.bandwidth, pilot.bandwidth};
}

template <class F>
void AdaptiveSurface::visit(const Box& box, F f) const {
  for (const Octave& octave : octaves_) {
    octave.points.visit(box.grown(octave.reach), [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        const Bump& bump = bumps_[static_cast<std::size_t>(octave.points.weight(i))];
        if (box.squared_distance(bump.centre) <= square(widened(bump.smoother.planar_reach()))) f(bump);
      }
    });
  }
}

void AdaptiveSurface::fill(const Grid& tile, std::span<double> values) const {
  AlignedDoubles cells(KernelSum::kTile * tile.rows);
  visit(tile.centres(), [&](const Bump& bump) { HWY_DYNAMIC_DISPATCH(add_bump)(bump, tile, cells.data()); });
  for (std::size_t row = 0; row < tile.rows; ++row)
    std::copy_n(&cells[row * KernelSum::kTile], tile.columns, &values[row * tile.columns]);
}

std::vector<double> AdaptiveSurface::inside_at(std::span<const Vec2> places, Monitor& monitor) const {
  std::vector<double> values(places.size());
  Progress progress(monitor, "intensity", places.size());
  parallel_for(places.size(), [&](std::size_t i) {
    visit({places[i], places[i]}, [&](const Bump& bump) {
      const Vec2 shift = (1 / bump.smoother.bandwidth) * (places[i] - bump.centre);
      values[i] += bump.height * falloff(bump.smoother.kernel, dot(shift, shift));
    });
    progress.advance();
  });
  return values;
}

}  // namespace stipple
#endif
