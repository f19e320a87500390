#include "core/inference/nulls/shifts.h"

#include "core/models/domain.h"

namespace stipple {
namespace {

Shifted round_the_torus(Sample sample, const Window::Rectangle& sides, Random& random) {
  // A whole turn more keeps the sums below positive, also for a point that rounding put just outside.
  const Vec2 shift{(1 + random.uniform()) * sides.length, (1 + random.uniform()) * sides.width};
  const Vec2 across{-sides.along.y, sides.along.x};
  for (Vec2& p : sample.second->points) {
    p = sides.corner + std::fmod(dot(p - sides.corner, sides.along) + shift.x, sides.length) * sides.along +
        std::fmod(dot(p - sides.corner, across) + shift.y, sides.width) * across;
  }
  return {std::move(sample)};
}

/// The difference of two uniform points is as likely as its overlap is large. In a window of scattered parts nearly all
/// of those overlaps are slight, so each try is shorter than the last.
Vec2 shift_within(const Window& window, const WindowDomain& domain, const Path& probes, Random& random) {
  const auto place = [&] {
    Position p = domain.draw(random);
    while (!domain.observes(p)) p = domain.draw(random);
    return p.at;
  };
  for (double scale = 1;; scale *= 0.98) {  // NOLINT(cert-flp30-c,*FloatLoopCounter): it ends by the overlap
    const Vec2 from = place();
    const Vec2 shift = scale * (place() - from);
    const auto stays = [&](Vec2 p) { return window.contains(p + shift); };
    if (3 * std::count_if(probes.begin(), probes.end(), stays) >= std::ssize(probes)) return shift;
  }
}

Shifted cut_to_overlap(Sample sample, const Window& window, Vec2 shift) {
  std::vector<Polygon> moved = window.polygons();
  for (Polygon& polygon : moved) {
    for (Path& ring : polygon) {
      for (Vec2& p : ring) p = p + shift;
    }
  }
  const auto overlap = std::make_shared<Window>(intersect(window.polygons(), moved), window.slack());
  for (Vec2& p : sample.second->points) p = p + shift;
  for (Pattern* type : {&sample.first, &*sample.second})
    type->retain([&](std::size_t i) { return overlap->contains(type->points[i]) && type->weight(i) > 0; });
  return {std::move(sample), overlap, overlap->area() / window.area()};
}

}  // namespace

Null<Shifted> random_shifts(const Window& window, const Sample& sample) {
  assert(sample.second);
  const std::string name = "random shifts of the second type";
  if (const auto sides = window.rectangle())
    return {name, [sample, sides](Random& random, Monitor&) { return round_the_torus(sample, *sides, random); }};
  return {name,
          [&window, sample, domain = WindowDomain(window), probes = lattice_in(window, 200)](Random& random, Monitor&) {
            return cut_to_overlap(sample, window, shift_within(window, domain, probes, random));
          }};
}

std::vector<Curves> with_equal_variance(Curves observed, std::vector<ShiftedCurves> shifted) {
  shifted.insert(shifted.begin(), {observed});
  std::vector<Curves> all(shifted.size(), observed);
  for (std::size_t c = 0; c < observed.size(); ++c) {
    for (std::size_t k = 0; k < observed[c].values.size(); ++k) {
      const auto value = [&](const ShiftedCurves& one) { return one.curves.empty() ? kNull : one.curves[c].values[k]; };
      double total = 0;
      double weight = 0;
      for (const ShiftedCurves& one : shifted) {
        if (std::isnan(value(one))) continue;
        total += one.share * value(one);
        weight += one.share;
      }
      const double mean = total / weight;
      for (std::size_t i = 1; i < all.size(); ++i) {
        const double own = value(shifted[i]);
        all[i][c].values[k] = std::isnan(own)         ? mean
                              : shifted[i].share == 1 ? own
                                                      : std::lerp(mean, own, std::sqrt(shifted[i].share));
      }
    }
  }
  return all;
}

}  // namespace stipple
