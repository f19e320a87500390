#include "core/analyses/pairs/steps.h"
#include "core/estimators/pairs/curve_pool.h"
#include "core/inference/plane/pair_check.h"

namespace stipple::pairs {
namespace {

/// K sums over distances, and may miss a narrow peak of g. One this far out needs no threshold of its own.
void add_blatant_peak(const PlotCurve& curve, const Data& data, std::vector<Departure>& departures) {
  constexpr double kBlatant = 6;
  const std::vector<double>& sd = curve.deviations.g_poisson;
  const std::vector<double> distances = even_steps(data.pairs.max_distance, data.pairs.steps);
  Departure peak;
  for (std::size_t k = 0; curve.rounding == 0 && k < sd.size(); ++k) {
    const double z = Count{curve.values[k], curve.reference[k], square(sd[k])}.score();
    if (std::abs(z) > std::abs(peak.z)) peak = {distances[k], z};
  }
  if (std::abs(peak.z) > kBlatant) departures.push_back(peak);
}

/// Gives the curve its verdict and envelope, and lets its simulations go.
void conclude(PlotCurve& curve, const Data& data, const Settings& settings, const CurveTest::Lead& as_k) {
  const double alpha = settings.testing.alpha;
  if (!curve.counts.empty()) {
    std::vector<Departure> departures = departures_of(curve.counts, data.ladder);
    if (judge(departures, alpha).verdict == Verdict::Random) add_blatant_peak(curve, data, departures);
    curve.evidence.pairs = judge(departures, alpha);
  }
  if (curve.simulated.empty()) return;
  curve.evidence.add(CurveTest::of(std::exchange(curve.simulated, {}),
                                   even_steps(data.tested.max_distance, data.tested.steps), data.testing,
                                   settings.testing ? as_k : CurveTest::first_curve));
  for (const Envelope& envelope : curve.evidence.envelopes) curve.reference = envelope.mean;
}

/// This pools the plots' curves, and likewise those of each simulation.
class Pool {
 public:
  explicit Pool(const Data& data)
      : values_(data.pairs.steps),
        reference_(data.pairs.steps),
        simulated_(data.testing ? data.testing.simulations + 1 : 0, CurvePool(data.tested.steps)),
        pooled_{.counts = std::vector<Count>(data.ladder.size())} {}

  void add(const PlotCurve& curve) {
    pooled_.totals += curve.totals;
    if (curve.values.empty()) return;
    // A plot counts in proportion to the close pairs that it is expected to hold.
    const double weight = pairs_in(*curve.plot) / curve.totals.area;
    values_.add(curve.values, weight);
    reference_.add(curve.reference, weight);
    for (std::size_t i = 0; i < simulated_.size(); ++i) simulated_[i].add(curve.simulated[i][0].values, weight);
    for (std::size_t k = 0; k < curve.counts.size(); ++k) pooled_.counts[k] += curve.counts[k];
    pooled_.evidence.null_name = curve.evidence.null_name;
    pooled_.rounding = std::max(pooled_.rounding, curve.rounding);
    has_reference_ = !curve.reference.empty();
  }

  PlotCurve curve() && {
    pooled_.values = values_.mean();
    pooled_.between = values_.spread();
    if (has_reference_) pooled_.reference = reference_.mean();
    for (const CurvePool& pool : simulated_) pooled_.simulated.push_back({{"", pool.mean()}});
    return std::move(pooled_);
  }

 private:
  CurvePool values_;
  CurvePool reference_;
  std::vector<CurvePool> simulated_;
  PlotCurve pooled_;
  bool has_reference_ = false;
};

}  // namespace

Totals Totals::of(const Plot& plot) {
  return {.points = plot.count(),
          .others = plot.sample.second ? plot.sample.second->size() : 0,
          .effective = static_cast<double>(plot.count()),
          .area = plot.window->area(),
          .perimeter = plot.window->perimeter()};
}

void Totals::operator+=(const Totals& other) {
  points += other.points;
  others += other.others;
  repeats += other.repeats;
  capped += other.capped;
  lone += other.lone;
  effective += other.effective;
  area += other.area;
  perimeter += other.perimeter;
}

std::vector<PlotCurve> compute(const Data& data, const Settings& settings,
                               const std::function<PlotCurve(const Plot&)>& of_plot, const CurveTest::Lead& as_k,
                               Monitor& monitor) {
  std::vector<PlotCurve> curves;
  std::optional<Pool> pool;
  if (settings.grouped()) pool.emplace(data);
  for (const Plot& plot : data.mapped.plots) {
    monitor.check();
    PlotCurve& curve = curves.emplace_back(pairs_in(plot) > 0 ? of_plot(plot) : PlotCurve{&plot, Totals::of(plot)});
    if (pool) pool->add(curve);
    conclude(curve, data, settings, as_k);
  }
  if (pool) conclude(curves.emplace_back(std::move(*pool).curve()), data, settings, as_k);
  return curves;
}

}  // namespace stipple::pairs
