#include "core/analyses/survey/abundance.h"

#include <boost/math/special_functions/gamma.hpp>

namespace stipple {
namespace abundance {
namespace {

using field::real, field::whole, field::words;

constexpr LayerSpec kSummary(
    "summary", "One row with the density",
    {whole("n n_lines", "The number of sightings in the strip, and of lines"),
     real("length", "The length that was searched, counting each pass"),
     words("detection", "`half-normal` or `hazard-rate`"),
     real("p_detect", "The share of the groups in the strip that were seen"),
     real("density cv", "The density of animals, and its coefficient of variation"), real("lo hi", "Its interval"),
     real("total total_lo total_hi area",
          "With `--window` or `--area`, the number of animals in it, the interval of that, and its area"),
     real("p_value", "The p-value of the test of fit. It is null if the sightings or the bands are too few for one"),
     real("mean_size", "The mean size of a group"),
     real("width half_width",
          "The greatest offset, and the effective one, within which as many are missed as are seen beyond"),
     real("sigma exponent aic", "The function's scale, the hazard-rate's b, and the AIC"), field::kUnit, field::kPer});
constexpr LayerSpec kCurve("detection",
                           "The fitted curve at 101 offsets, with the bar of the histogram that each lies in",
                           {real("offset g", "An offset, and the chance that a group there is seen"),
                            real("r_from r_to", "The bar's edges"), whole("n", "Its sightings"),
                            real("expected height",
                                 "The number that the curve gives it, and its height on the scale of `g`")});
constexpr LayerSpec kSightings("events", "Every input row, and why it was or was not used",
                               {words("transect", "Its line"), field::kFell, field::kStatus,
                                real("weight", "The size of its group"), field::kInputs, field::kSourceId},
                               {"points"}, kOnRequest);

Estimates compute(const Data& data, const Settings& settings, const Monitor& monitor) {
  using enum Detection::Key;
  const Offsets& offsets = data.offsets;
  Estimates estimates{DetectionFit::of(offsets, settings.key.value_or(HalfNormal), monitor)};
  if (!settings.key && offsets.bands.size() != 3 && !heaps_at_zero(offsets)) {
    estimates.rival = DetectionFit::of(offsets, HazardRate, monitor);
    if (!estimates.rival->is_spike && estimates.rival->aic < estimates.fit.aic)
      std::swap(estimates.fit, *estimates.rival);
  }
  const DetectionFit& fit = estimates.fit;
  estimates.p_value = fit.p_of_fit(offsets);

  std::vector<double> sizes;
  for (const Vec2 group : data.groups) sizes.push_back(group.y);
  estimates.mean_size = std::accumulate(sizes.begin(), sizes.end(), 0.0) / static_cast<double>(sizes.size());
  estimates.density = data.n() * estimates.mean_size / (2 * fit.half_width * data.length());
  estimates.of_rate = Variation::of_rate(data.counts, data.lengths);
  estimates.of_size = Variation::of_mean(sizes);
  estimates.of_all =
      Variation::of_product({estimates.of_rate, estimates.of_size, {square(fit.cv), data.n() - fit.g.parameters()}});
  estimates.factor = estimates.of_all.factor(settings.alpha);
  return estimates;
}

Table summary_layer(const Computed& computed) {
  const auto& [settings, data, estimates] = computed;
  const DetectionFit& fit = estimates.fit;
  const double density = estimates.density * data.density.factor;
  const double total = estimates.density * data.area;
  Table table = kSummary.table();
  table.add_rows(1).set("n", data.n()).set("n_lines", data.lengths.size()).set("length", data.length());
  table.set_text("detection", name_of(fit.g.key))
      .set("p_detect", computed.p_detect())
      .set("p_value", estimates.p_value);
  table.set("density", density)
      .set("cv", std::sqrt(estimates.of_all.cv2))
      .set("lo", density / estimates.factor)
      .set("hi", density * estimates.factor);
  table.set("total", total)
      .set("total_lo", total / estimates.factor)
      .set("total_hi", total * estimates.factor)
      .set("area", data.area);
  table.set("mean_size", estimates.mean_size).set("width", data.offsets.strip.to).set("half_width", fit.half_width);
  table.set("sigma", fit.g.scale).set("exponent", fit.g.shape).set("aic", fit.aic);
  table.set_text("unit", data.unit().name).set_text("per", data.density.name);
  return table;
}

Table curve_layer(const Computed& computed) {
  constexpr int kSteps = 100;
  const Offsets& offsets = computed.data.offsets;
  const DetectionFit& fit = computed.estimates.fit;
  const std::vector<double> edges = offsets.bars();
  const std::vector<double> counts = offsets.counts(edges);
  const std::vector<double> heights = computed.heights(edges);
  Table table = kCurve.table();
  std::size_t bar = 0;
  for (int step = 0; step <= kSteps; ++step) {
    const double offset = std::lerp(offsets.strip.from, offsets.strip.to, 1.0 * step / kSteps);
    while (bar + 1 < counts.size() && widened(offset) >= edges[bar + 1]) ++bar;
    table.add_rows(1)
        .set("offset", offset)
        .set("g", fit.g(offset))
        .set("r_from", edges[bar])
        .set("r_to", edges[bar + 1]);
    table.set("n", counts[bar]).set("height", heights[bar]);
    table.set("expected", computed.data.n() * fit.g.integral({edges[bar], edges[bar + 1]}) / fit.half_width);
  }
  return table;
}

void run(const Settings& settings, Report& report) {
  const Data data = load(settings, report.wants(kSightings), report);
  const Estimates estimates = compute(data, settings, report);
  const Computed computed{settings, data, estimates};
  describe(computed, report);
  report.add(summary_layer(computed));
  report.add(curve_layer(computed));
  if (report.wants(kSightings)) report.add(transect_event_layer(kSightings, data.placed, report));
  if (report.wants_figure) report.result.figure = draw(computed);
  report.used[kDetection.name] = name_of(estimates.fit.g.key);
}

}  // namespace

bool heaps_at_zero(const Offsets& offsets) {
  const std::vector<double>& values = offsets.values;
  const auto first = std::upper_bound(values.begin(), values.end(), kMargin * offsets.strip.to);
  const auto zeros = static_cast<double>(first - values.begin());
  if (!offsets.bands.empty() || zeros < 3 || zeros < 0.03 * static_cast<double>(values.size())) return false;
  if (first == values.end()) return true;
  // Rounding gives zero half a step, and about as many to a length as lie among the nearest third of the others.
  const auto third = std::upper_bound(first, values.end(), first[(values.end() - first) / 3]);
  const double expected = static_cast<double>(third - first) * *first / 2 / third[-1];
  return zeros > 2 * expected && boost::math::gamma_p(zeros, expected) < 0.001;
}

std::vector<double> Computed::heights(const std::vector<double>& edges) const {
  std::vector<double> bars = data.offsets.counts(edges);
  for (std::size_t k = 0; k < bars.size(); ++k)
    bars[k] *= estimates.fit.half_width / data.n() / (edges[k + 1] - edges[k]);
  return bars;
}

}  // namespace abundance

Analysis abundance_analysis() {
  using namespace option;
  using namespace abundance;
  static constexpr Option kRows =
      with_help(kEvents.path, "The sightings: points beside the transects, or a table with their offsets.");
  static constexpr Option kLine{.name = kIdField.name,
                                .type = Text,
                                .label = "Line name field",
                                .help =
                                    "Names each line, and ties sightings to it. Without transects it is a field of the "
                                    "sightings, by default Sample.Label."};
  static constexpr Option kEffort{.name = kLengthField.name,
                                  .type = Text,
                                  .label = "Effort field",
                                  .help =
                                      "The length that was searched of each line. Without transects it is a field of "
                                      "the sightings, by default Effort.",
                                  .advanced = true};
  static constexpr Option kSize = with_help(kWeightField, "The number of animals in each group.");
  static constexpr Option kOwnPasses =
      with_help(kExposureField, "How many times each line was searched, where that differs.");
  static constexpr Option kWhole = with_help(
      kSurveyed.path, "The area to give a total for, as polygons or WKT. Lines with mapped sightings are cut to it.");
  static constexpr Option kPerArea =
      with_help(kPer, "The density is per the square of this length. Default: the measuring unit.");
  static constexpr Option kMiss = with_help(kAlpha, "The chance that the interval misses the true density.");
  const Options shared = EventSettings::options();
  return {
      .name = "abundance",
      .title = "Density of animals seen from lines",
      .description =
          "Animals per area from sightings along transects, allowing for those that were not seen, by distance "
          "sampling (Buckland and others 2001).",
      .example = "sample_data/antelope_sightings.csv antelope.gpkg --weight-field size --per km",
      .question = kWhatMissed,
      .essentials = "input transects offset_field weight_field window per",
      .options = joined(
          {{&kRows, &kOffsetField, &kLine, &kEffort, &kSize, &kOffsetUnit, &kLengthUnit, &kDetection, &kTruncate,
            &kBands, &kWhole, &kArea, &kPasses, &kOwnPasses, &kPerArea, &kMiss},
           without(shared, joined({EventSettings::angle_options(), TimeSettings::options(), {&kSnap, &kMeasures}}))}),
      .withheld = shared,
      .layers = {abundance::kSummary, kCurve, kSightings},
      .unit_from = &kTransects.path,
      .prepare = prepare<abundance::Settings, abundance::run>};
}

}  // namespace stipple
