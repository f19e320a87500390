#include "core/analyses/surface/scan.h"

#include "core/analyses/shared/hotspot_output.h"
#include "core/analyses/shared/panels.h"
#include "core/analyses/shared/plot_null.h"
#include "core/analyses/shared/wording.h"

namespace stipple::surface {
namespace {

Null<Sample> null_of_counts(const Sample& sample) {
  constexpr double kMostPicked = 1e7;
  const std::vector<double> counts = sample.pooled().weights;
  const auto broken = std::find_if(counts.begin(), counts.end(), [](double w) { return w != std::floor(w); });
  if (broken != counts.end()) {
    throw DataError("with controls, the test takes {} for numbers of individuals, but one is {}; give whole numbers",
                    option::kWeightField, *broken);
  }
  const double fewer = std::min(WeightSums(0, sample.first.weights).total, WeightSums(0, sample.second->weights).total);
  if (fewer > kMostPicked) {
    throw DataError("the cases and the controls both number over the limit of {:.0f} for the test; check {}",
                    kMostPicked, option::kWeightField);
  }
  return random_cases(sample);
}

}  // namespace

void check_weights(const Data& data) {
  const Sample& sample = data.mapped.plots[0].sample;
  const auto is_weightless = [](const Pattern& type) { return count_zeros(type.weights) == type.size(); };
  if (is_weightless(sample.first) || (sample.second && is_weightless(*sample.second))) {
    throw DataError("all the {} have a weight of 0; check {}", is_weightless(sample.first) ? "points" : "controls",
                    option::kWeightField);
  }
}

WindowScan scan_window(const Data& data, const Settings& settings, const ScanPlan& plan, const Testing& testing,
                       Report& report) {
  const double most_cells = std::clamp(500 * static_cast<double>(data.pattern().size()), 2e6, 2e7);
  const Plot& plot = data.mapped.plots[0];
  const PlanarRecording recording = recording_of(plot, settings.mapped, data.repeats);
  const double rounding = recording.coarse_step(data.pattern().size(), data.window());
  describe_rounding(rounding, data.unit(), report);
  if (!plot.sample.second) describe_repeats(data.repeats, "each counts as a point", rounding == 0, report);

  const std::vector<Smoother> smoothers =
      plan.bandwidth ? std::vector{Smoother{settings.kernel, *plan.bandwidth}}
                     : bandwidth_ladder(data.window(), data.pattern().size(), rounding, settings.kernel);
  if (const double cells = PlaneScan::cells_for(data.window(), smoothers[0]); cells > most_cells) {
    throw DataError("{} {} is too small to test in so large a window; raise it to {} or more", kBandwidth,
                    data.unit().show(smoothers[0].bandwidth),
                    data.unit().show(1.01 * smoothers[0].bandwidth * std::sqrt(cells / most_cells)));
  }
  if (!plan.bandwidth && smoothers.back().planar_sd() > std::sqrt(data.window().area()) / 16 &&
      data.pattern().size() > 100 && rounding == 0) {
    report.warning(
        "the window is too scattered to test at bandwidths under {}, so smaller hotspots can be missed; analyse its "
        "parts",
        data.unit().show(smoothers.back().bandwidth));
  }
  std::optional<std::size_t> preferred;
  for (std::size_t k = 0; plan.preferred && k < smoothers.size(); ++k) {
    if (k == 0 || smoothers[k].bandwidth * std::numbers::sqrt2 > *plan.preferred) preferred = k;
  }

  const Background background(
      data.window(), plot.sample,
      plan.trend != nullptr ? std::optional(plan.trend->surface(data.pattern().points, report)) : std::nullopt);
  const bool weighted = !data.pattern().weights.empty();
  const Null<Sample> null = plot.sample.second && weighted ? null_of_counts(plot.sample)
                                                           : null_for(plot, recording, plan.trend, false, report);
  PlaneScanner scanner(plot.window, data.sorted, background, null, smoothers, preferred);
  const Evidence evidence{.null_name = null.name, .scan = find_hotspots(scanner, testing, report)};
  describe(evidence,
           {.unit = data.unit(),
            .event = plot.sample.second ? "case" : "point",
            .weighted = weighted,
            .comfort = "The peaks of a map are within chance.",
            .where = [&](const Hotspot& hotspot) { return at_point(hotspot.top.at, data.mapped.frame); }},
           report);
  describe_counts(data, report);
  return {evidence, scanner.scan(evidence.scan->shown)};
}

std::vector<Series> scan_marks(const Data& data, std::span<const Hotspot> hotspots) {
  const auto rings_of = [](const Ground& ground) {
    std::vector<Path> rings;
    for (const Polygon& polygon : ground.area->polygons()) rings.insert(rings.end(), polygon.begin(), polygon.end());
    return rings;
  };
  std::vector<Series> marks = hotspot_marks(hotspots, Series::Kind::Contour, rings_of, &Position::at);
  marks
      .insert(marks.begin(),
              sparse_dots(data.window(), data.pattern(), data.mapped.plots[0].sample.second ? "case" : "point"))
      ->colour = 1;
  return marks;
}

}  // namespace stipple::surface
