#include "core/models/processes.h"

#include "geometry/index/point_strips.h"

namespace stipple {
namespace {

/// Matérn's first model removes every point with a neighbour inside the core; his second spares the older of the two.
/// The domain must have only one part.
Positions thin(const Model& model, const Domain& domain, const Pattern& aged, const Monitor& monitor) {
  const PointStrips points(aged, Box::around(aged.points).low.y, model.scale);
  Positions kept;
  for (std::size_t i = 0; i < points.size(); ++i) {
    monitor.check();
    const Vec2 p = points.point(i);
    bool survives = domain.observes({p});
    points.visit(Box{p, p}.grown(model.scale), [&](std::size_t begin, std::size_t end) {
      for (std::size_t j = begin; survives && j < end; ++j) {
        const bool prevails = model.process == Process::HardCoreOne || points.weight(j) >= points.weight(i);
        survives = j == i || !prevails || norm(points.point(j) - p) >= model.scale;
      }
    });
    if (survives) kept.push_back({p});
  }
  return kept;
}

}  // namespace

Positions realise(const Model& model, const Domain& domain, Random& random, const Monitor& monitor) {
  const bool hard_core = model.process == Process::HardCoreOne || model.process == Process::HardCoreTwo;
  Positions out;
  Pattern aged;
  const auto keep = [&](Position p) {
    if (domain.observes(p)) out.push_back(p);
  };
  const auto add_cluster = [&](Position parent) {
    monitor.check();
    for (std::size_t k = random.poisson(model.cluster_size); k > 0; --k)
      keep(domain.near(parent, model.is_normal() ? Spread::Normal : Spread::Uniform, model.scale, random));
  };

  const bool grouped = model.process == Process::TwoScale;
  const double intensity = grouped ? model.intensity / model.group_size : model.intensity;
  for (std::size_t left = random.poisson(intensity * domain.measure()); left > 0; --left) {
    monitor.check();
    const Position p = domain.draw(random);
    if (hard_core) {
      assert(p.part == 0);
      aged.points.push_back(p.at);
      aged.weights.push_back(random.uniform());
    } else if (model.process == Process::Poisson) {
      keep(p);
    } else if (grouped) {
      for (std::size_t k = random.poisson(model.group_size); k > 0; --k)
        add_cluster(domain.near(p, Spread::Normal, model.group_scale, random));
    } else {
      add_cluster(p);
    }
  }
  return hard_core ? thin(model, domain, aged, monitor) : std::move(out);
}

Positions scatter(std::size_t count, const Domain& domain, Random& random, const Monitor& monitor) {
  Positions points;
  points.reserve(count);
  for (std::size_t tries = 0; points.size() < count; ++tries) {
    if (tries % 4096 == 0) monitor.check();
    const Position p = domain.draw(random);
    if (domain.observes(p)) points.push_back(p);
  }
  return points;
}

}  // namespace stipple
