#include "core/models/processes.h"

#include "geometry/index/point_strips.h"

namespace stipple {
namespace {

Vec2 offspring_offset(const Model& model, bool planar, Random& random) {
  const bool gaussian = model.process == Process::Thomas;
  const auto coordinate = [&] { return gaussian ? random.normal() : 2 * random.uniform() - 1; };
  while (true) {
    const Vec2 offset{coordinate(), planar ? coordinate() : 0};
    if (gaussian || dot(offset, offset) <= 1) return model.scale * offset;
  }
}

/// Matérn's first model removes every point with a neighbour inside the core; his second spares the older of the two.
std::vector<Vec2> thin(const Model& model, const Habitat& habitat, const Pattern& aged, const Monitor& monitor) {
  const PointStrips points(aged, Box::around(aged.points).low.y, model.scale);
  std::vector<Vec2> kept;
  for (std::size_t i = 0; i < points.size(); ++i) {
    monitor.check();
    const Vec2 p = points.point(i);
    bool survives = habitat.observes(p);
    points.visit(Box{p, p}.grown(model.scale), [&](std::size_t begin, std::size_t end) {
      for (std::size_t j = begin; survives && j < end; ++j) {
        const bool prevails = model.process == Process::HardCoreOne || points.weight(j) >= points.weight(i);
        survives = j == i || !prevails || norm(points.point(j) - p) >= model.scale;
      }
    });
    if (survives) kept.push_back(p);
  }
  return kept;
}

}  // namespace

Habitat Habitat::of(const Window& window, double margin) {
  Cover cover(window, margin);
  const double area = cover.area();
  const auto draw = [cover = std::move(cover)](Random& random) {
    const double pick = random.uniform();
    return cover.at(pick, random.uniform());
  };
  return {true, area, draw, [&window](Vec2 p) { return window.encloses(p); }};
}

Habitat Habitat::of(Interval line, double margin) {
  const double length = line.length() + 2 * margin;
  return {false, length,
          [=](Random& random) {
            return Vec2{line.from - margin + length * random.uniform(), 0};
          },
          [line](Vec2 p) { return p.x >= line.from && p.x <= line.to; }};
}

std::vector<Vec2> realise(const Model& model, const Habitat& habitat, Random& random, const Monitor& monitor) {
  const bool hard_core = model.process == Process::HardCoreOne || model.process == Process::HardCoreTwo;
  Pattern out;
  const auto keep = [&](Vec2 p) {
    if (habitat.observes(p)) out.points.push_back(p);
  };
  for (std::size_t left = random.poisson(model.intensity * habitat.measure); left > 0; --left) {
    monitor.check();
    const Vec2 p = habitat.draw(random);
    if (hard_core) {
      out.points.push_back(p);
      out.weights.push_back(random.uniform());
    } else if (model.process == Process::Poisson) {
      keep(p);
    } else {
      for (std::size_t k = random.poisson(model.cluster_size); k > 0; --k)
        keep(p + offspring_offset(model, habitat.planar, random));
    }
  }
  return hard_core ? thin(model, habitat, out, monitor) : std::move(out.points);
}

std::vector<Vec2> scatter(std::size_t count, const Habitat& habitat, const Surface* surface, Random& random,
                          const Monitor& monitor) {
  std::vector<Vec2> points;
  points.reserve(count);
  for (std::size_t tries = 0; points.size() < count; ++tries) {
    if (tries % 4096 == 0) monitor.check();
    const Vec2 p = habitat.draw(random);
    if (habitat.observes(p) && (surface == nullptr || random.uniform() * surface->peak < surface->at(p)))
      points.push_back(p);
  }
  return points;
}

}  // namespace stipple
