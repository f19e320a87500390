#include "core/analyses/surface/scan_test.h"

#include "core/analyses/shared/panels.h"
#include "core/analyses/shared/plane_nulls.h"
#include "core/analyses/shared/testing.h"
#include "core/analyses/shared/wording.h"

#include "core/estimators/kernel/weight_sums.h"
#include "core/inference/nulls/random_cases.h"

namespace stipple::surface {
namespace {

std::unique_ptr<Null<Sample>> null_of_counts(const Sample& sample) {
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
  return std::make_unique<RandomCases>(sample);
}

std::string place_of(Vec2 p, const Frame& frame) {
  frame.to_output_crs({&p, 1});
  return fmt::format("({:.7g}, {:.7g})", p.x, p.y);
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

ScanTest scan_test(const Data& data, const Settings& settings, const ScanPlan& plan, const Testing& testing,
                   Monitor& monitor) {
  const double most_cells = std::clamp(500 * static_cast<double>(data.pattern().size()), 2e6, 2e7);
  const Plot& plot = data.mapped.plots[0];
  const PlanarRecording recording = recording_of(plot, settings.mapped, data.repeats);
  const double rounding = recording.coarse_step(data.pattern().size(), data.window());
  describe_rounding(rounding, data.unit(), monitor);
  if (!plot.sample.second) describe_repeats(data.repeats, "each counts as a point", rounding == 0, monitor);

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
    monitor.warning(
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
      plan.trend != nullptr ? std::optional(plan.trend->surface(data.pattern().points, monitor)) : std::nullopt);
  const auto null = plot.sample.second && !data.pattern().weights.empty()
                        ? null_of_counts(plot.sample)
                        : null_for(plot, recording, plan.trend, false, monitor);
  PlaneHotspots found =
      PlaneHotspots::find(plot.window, data.pattern(), background, *null, smoothers, preferred, testing, monitor);
  const Verdict verdict = testing.rejects(found.p_value) ? Verdict::Clustered : Verdict::Random;
  return {std::move(found), verdict, testing, null->name(), {smoothers.back().bandwidth, smoothers[0].bandwidth}};
}

void describe(const ScanTest& test, const Data& data, Monitor& monitor) {
  const std::vector<PlaneHotspot>& hotspots = test.found.hotspots;
  const bool cases = data.mapped.plots[0].sample.second.has_value();
  const std::string_view finding = test.verdict == Verdict::Random ? "No place stands out from"
                                   : cases && hotspots.empty()     ? "Some places have fewer cases than with"
                                   : cases                         ? "Some places have more cases than with"
                                   : hotspots.empty()              ? "Some places are emptier than with"
                                                                   : "Some places are denser than with";
  say_verdict(
      test.verdict,
      fmt::format("{} {} ({}).{}", finding, test.null_name, ground_of({.p_value = test.found.p_value}, test.testing),
                  test.verdict == Verdict::Random ? " The peaks of a map are within chance."
                  : hotspots.empty() ? " That is clearest about " + place_of(test.found.extreme, data.mapped.frame) +
                                           "; there is no hotspot."
                                     : ""),
      monitor);
  if (test.bandwidths.length() > 0) {
    monitor.summary("The test allows for having looked at bandwidths from {} to {}.", Unit{}.show(test.bandwidths.from),
                    data.unit().show(test.bandwidths.to));
  } else {
    monitor.summary("The test looked at a bandwidth of {}.", data.unit().show(test.bandwidths.to));
  }
  if (hotspots.empty()) return;
  const PlaneHotspot& top = hotspots[0];
  const std::string holds = !data.pattern().weights.empty() ? fmt::format("a weight of {:.6g}", top.weight)
                                                            : counted(top.count, cases ? "case" : "point");
  monitor.summary("{}; the strongest has {} against {:.4g} expected, at a bandwidth of {}, with p = {:.3g}.",
                  counted(hotspots.size(), "hotspot"), holds, top.expected, data.unit().show(top.smoother.bandwidth),
                  top.p_value);
}

std::vector<Series> hotspot_marks(const ScanTest& test) {
  constexpr std::size_t kMostNumbered = 12;
  Series outlines{Series::Kind::Contour, "Hotspot"};
  Series ranks{Series::Kind::Names};
  for (const PlaneHotspot& hotspot : test.found.hotspots) {
    for (const Polygon& polygon : hotspot.area->polygons()) {
      for (const Path& ring : polygon) add_path(outlines, ring);
    }
    if (ranks.names.size() < kMostNumbered) add_name(ranks, hotspot.top, fmt::format("#{}", ranks.names.size() + 1));
  }
  return {outlines, ranks};
}

}  // namespace stipple::surface
