#include "core/inference/fit/observed_pattern.h"

#include "core/estimators/line/line_curves.h"
#include "core/estimators/pairs/k_function.h"
#include "core/estimators/trend/reweighted.h"

namespace stipple {

ObservedPattern ObservedPattern::in_window(const std::shared_ptr<const Window>& window, const std::vector<Vec2>& points,
                                           const PlanarRecording& recording, Correction correction,
                                           const std::shared_ptr<const Trend>& trend, bool global) {
  ObservedPattern pattern{2, window->area(), std::max(recording.cell().x, recording.cell().y), positions_of(points)};
  pattern.domain = [window](double margin) { return std::make_shared<WindowDomain>(*window, margin); };
  pattern.observer = [=](const std::vector<double>& r, Monitor& monitor) {
    const PairSettings steps{
        .max_distance = r.back(), .steps = r.size(), .correction = correction, .min_distance = r[0]};
    const auto plain = std::make_shared<KFunction>(*window, steps, monitor);
    const std::shared_ptr<const Reweighted> reweighted = Reweighted::of(*plain, trend.get(), global, points, monitor);
    return [plain, reweighted, trend](const Positions& positions, Monitor& quiet) {
      const Sample sample{{points_at(positions)}};
      const auto count = static_cast<double>(positions.size());
      if (!reweighted) return Observation{count, plain->curve(sample, quiet)};
      return Observation{count, reweighted->curve(sample, quiet), trend->coefficients(sample.first.points)};
    };
  };
  pattern.recorded = [=](Position drawn) {
    const Vec2 p = recording.rounded(drawn.at);
    return !recording.grid || window->contains(p) ? std::optional(Position{p}) : std::nullopt;
  };
  if (!trend) return pattern;

  pattern.trend = [=](Monitor& monitor) {
    const Surface shape = trend->surface(points, monitor);
    const std::vector<Vec2> places = lattice_in(*window, 65'536);
    double mean = 0;
    for (const Vec2 p : places) mean += std::fmax(shape.at(p), 0) / static_cast<double>(places.size());
    return Surface{[shape, mean](Vec2 p) { return shape.at(p) / mean; }, shape.peak / mean};
  };
  return pattern;
}

ObservedPattern ObservedPattern::on_lines(const Stretches& stretches, const LineRecording& recording) {
  const Stretches empty = without_events(stretches);
  ObservedPattern pattern{1, 0, recording.ruler ? recording.ruler->step : 0, {}};
  pattern.domain = [=](double margin) { return std::make_shared<LineDomain>(recording.domain(empty, margin)); };
  pattern.recorded = [recording](Position drawn) { return recording.recorded(drawn); };
  pattern.observer = [empty, order = recording.order](const std::vector<double>& r, Monitor&) {
    return [=](const Positions& positions, Monitor& monitor) {
      Stretches filled = empty;
      for (const Position& position : positions) filled[order[position.part]].x.push_back(position.at.x);
      for (Stretch& stretch : filled) std::sort(stretch.x.begin(), stretch.x.end());
      return Observation{static_cast<double>(positions.size()), stationary_k(filled, r, monitor)};
    };
  };
  for (std::size_t part = 0; part < stretches.size(); ++part) {
    pattern.size += stretches[recording.order[part]].length;
    for (const double x : stretches[recording.order[part]].x) pattern.events.push_back({{x, 0}, part});
  }
  return pattern;
}

Null<Positions> ObservedPattern::patterns_of(Model model, Monitor& monitor) const {
  const std::optional<Surface> shape = trend ? std::optional(trend(monitor)) : std::nullopt;
  if (shape) (model.process == Process::Poisson ? model.intensity : model.cluster_size) *= shape->peak;
  return {"the fitted model",
          [model, shape, record = recorded, where = domain(model.margin())](Random& random, Monitor& quiet) {
            Positions kept;
            while (kept.size() < 2) {
              kept.clear();
              for (const Position drawn : realise(model, *where, random, quiet)) {
                const std::optional<Position> p = record(drawn);
                if (p && (!shape || random.uniform() * shape->peak < shape->at(p->at))) kept.push_back(*p);
              }
            }
            return kept;
          }};
}

}  // namespace stipple
