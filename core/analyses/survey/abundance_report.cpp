#include "core/analyses/shared/panels.h"
#include "core/analyses/shared/wording.h"
#include "core/analyses/survey/abundance.h"
#include "geometry/line/track_index.h"

namespace stipple::abundance {
namespace {

/// Unless one was asked for, this is a unit of area in which the density reads well.
Density shown_density(const Computed& computed) {
  const Data& data = computed.data;
  if (computed.settings.per || data.unit().metres == 0) return data.density;
  const double per_square_metre = computed.estimates.density / square(data.unit().metres);
  return Density::per_area({"", per_square_metre > 0.1 ? "m" : per_square_metre > 1e-3 ? "ha" : "km"}, data.unit());
}

std::string with_interval(double value, const Computed& computed, const std::string& noun) {
  const double factor = computed.estimates.factor;
  return fmt::format("{} {} ({:g}% interval {} to {})", roughly(value, 3), noun, 100 - 100 * computed.settings.alpha,
                     roughly(value / factor, 3), roughly(value * factor, 3));
}

std::string per_area(const Density& density) { return replaced("per " + density.name, "2", "\u00b2"); }

void warn_of_offsets(const Computed& computed, Monitor& monitor) {
  constexpr std::size_t kFewDistinct = 6;
  const Offsets& offsets = computed.data.offsets;
  const std::vector<double>& values = offsets.values;
  if (heaps_at_zero(offsets)) {
    monitor.warning(
        "{} of the {} offsets are 0, far more than those near them suggest, which raises the density{}; use {} with a "
        "first band wide enough to hold all that were rounded to 0",
        std::upper_bound(values.begin(), values.end(), kMargin * offsets.strip.to) - values.begin(), values.size(),
        computed.settings.key ? "" : ", so only the half-normal was fitted", kBands);
  }
  std::vector<double> distinct;
  std::unique_copy(values.begin(), values.end(), std::back_inserter(distinct));
  if (offsets.bands.empty() && distinct.size() <= kFewDistinct && values.size() > 3 * distinct.size())
    monitor.warning("the offsets have only {}; if those stand for bands, give the bands' ends with {}",
                    counted(distinct.size(), "value"), kBands);
  if (!offsets.bands.empty() && offsets.counts(offsets.bands)[0] == 0)
    monitor.warning(
        "no sighting is in the first band; an offset on an edge goes to the band beyond it, so if they are upper ends, "
        "write the bands' middles");
  const double most = values[values.size() - 1 - values.size() / 20];
  if (offsets.bands.empty() && offsets.strip.to > 2 * most && most > 0) {
    monitor.warning("95% of the sightings are within {}, and the few out to {} sway the curve; consider {} {}",
                    computed.data.unit().about(most), computed.data.unit().about(offsets.strip.to), kTruncate,
                    roughly(most));
  }
}

/// Large groups are seen from farther, and then the mean size of those seen is too great.
void warn_of_size_bias(const Computed& computed, Monitor& monitor) {
  std::vector<Vec2> groups = computed.data.groups;
  const auto n = static_cast<double>(groups.size());
  Vec2 mean;
  for (const Vec2 group : groups) mean = mean + (1 / n) * Vec2{group.x, std::log(group.y)};
  Vec2 squares;
  double product = 0;
  for (const Vec2 group : groups) {
    const Vec2 off = Vec2{group.x, std::log(group.y)} - mean;
    squares = squares + Vec2{square(off.x), square(off.y)};
    product += off.x * off.y;
  }
  if (!(computed.estimates.of_size.cv2 > kNoise && product * std::sqrt(n / squares.x / squares.y) > 2)) return;
  std::erase_if(groups, [&](Vec2 group) { return group.x > mean.x; });
  double near = 0;
  for (const Vec2 group : groups) near += group.y / static_cast<double>(groups.size());
  monitor.warning(
      "groups far from the line are larger, so small ones seem to be missed there and the density is likely too high: "
      "the mean size is {}, but {} within {}; a narrower {} lessens that",
      roughly(computed.estimates.mean_size, 3), roughly(near, 3), computed.data.unit().about(mean.x), kTruncate);
}

/// A mapped sighting that names no line goes to the nearest, which may not be the one that it was seen from.
void warn_of_nearest_lines(const Computed& computed, Monitor& monitor) {
  const auto& [settings, data, estimates] = computed;
  const Survey& survey = data.placed.survey;
  if (data.placed.points.empty() || data.placed.names_lines) return;
  if (settings.input.survey.transects.where) {
    monitor.warning(
        "sightings from the lines that {} leaves out go to the nearest of the others; tie them to their lines with {}, "
        "or drop them with {}",
        option::kTransects.where, option::kIdField, kTruncate);
  }
  if (settings.input.columns.offset) return;
  // The lines are close if another is nearer to a place just beyond most sightings.
  std::vector<double> offsets = data.placed.off_line;
  std::erase_if(offsets, [](double offset) { return std::isnan(offset); });
  std::sort(offsets.begin(), offsets.end());
  const double reach = 1.4 * offsets[offsets.size() * 4 / 5];
  const TrackIndex index(survey.tracks, survey.tolerance);
  std::size_t crowded = 0;
  for (const Event& event : data.placed.events) {
    if (event.status != EventStatus::Used) continue;
    const Track& track = survey.tracks[event.track];
    const Vec2 aside = reach * pole_of_trace(track.heading_at(event.distance).plan()).plan();
    for (const Vec2 p : {track.point_at(event.distance) + aside, track.point_at(event.distance) - aside})
      crowded += index.nearest(p).off_line < 0.9 * reach ? 1 : 0;
  }
  if (static_cast<double>(crowded) > data.n() / 2) {
    monitor.warning(
        "the lines are so close that a sighting may be nearer to another than to its own, which makes the density too "
        "high; name each one's line with {}",
        option::kIdField);
  }
}

void warn_of_design(const Computed& computed, Monitor& monitor) {
  constexpr double kEnoughSightings = 40;
  constexpr std::size_t kEnoughLines = 10;
  const auto& [settings, data, estimates] = computed;
  if (data.n() < kEnoughSightings)
    monitor.warning("{:.0f} sightings are too few to trust the curve or the interval; 60 or more are usual", data.n());
  if (data.lengths.size() == 1) {
    monitor.warning(
        "one line cannot show how much the number of sightings varies from place to place, so the interval takes the "
        "animals as scattered at random, and is too narrow if they cluster; name separate lines with {}",
        option::kIdField);
  } else if (const double alike = square(data.length()) / std::inner_product(data.lengths.begin(), data.lengths.end(),
                                                                             data.lengths.begin(), 0.0);
             alike < std::min(8.0, 0.6 * static_cast<double>(data.lengths.size()))) {
    monitor.warning(
        "a few long lines hold most of the effort, which is worth only {} equal ones, so the interval is too narrow if "
        "animals cluster",
        roughly(alike));
  } else if (data.lengths.size() < kEnoughLines) {
    monitor.notice("the interval is rough with only {}; 10 to 20 are usual", counted(data.lengths.size(), "line"));
  }
  if (data.placed.survey.drawn() && !settings.input.survey.exposure_field && !settings.input.survey.length_field &&
      settings.passes == 1)
    monitor.notice(
        "each line counts as searched once, on both sides; if several surveys are pooled, give their number as {}",
        kPasses);
  if (const double near = data.offsets.strip.from; near > 0)
    monitor.warning(
        "the curve within {} is a guess from its shape farther out, and the interval does not allow for that; if many "
        "are missed there, the density may be far off",
        data.unit().about(near));
  if (estimates.fit.is_spike)
    monitor.warning(
        "the hazard-rate has run to a spike on the line, so this density is not to be trusted; use {} half-normal, or "
        "{}",
        kDetection, kBands);
}

void describe_fit(const Computed& computed, Report& report) {
  constexpr double kLevel = 0.05;
  constexpr double kCloseInAic = 2;
  const auto& [settings, data, estimates] = computed;
  const std::string_view name = name_of(estimates.fit.g.key);
  const double p = estimates.p_value;
  report.add(Finding{
      Finding::Kind::Note,
      std::isnan(p)
          ? fmt::format("The {} curve was fitted. There are too few sightings or bands to test its fit.", name)
      : p > kLevel
          ? fmt::format("The {} curve was fitted, and a test finds no clear misfit ({}).", name, rough_p(p))
          : fmt::format(
                "The {} curve fits the offsets poorly ({}), so the density may be off by more than its interval. Look "
                "at the histogram: {}a dip near the line means that animals there fled or were hidden.",
                name, rough_p(p),
                settings.bands ? "" : fmt::format("heaps at round numbers call for {}, and ", kBands)),
      p});
  const std::optional<DetectionFit>& rival = estimates.rival;
  if (!rival) return;
  if (rival->is_spike && rival->aic < estimates.fit.aic) {
    report.warning(
        "the sightings fall off so steeply from the line that the hazard-rate runs to a spike, so the half-normal is "
        "used, and may be too low");
  } else if (!rival->is_spike && rival->aic < estimates.fit.aic + kCloseInAic) {
    const Density density = shown_density(computed);
    report.note("The {} fits nearly as well, and gives {} {}.", name_of(rival->g.key),
                roughly(estimates.density * estimates.fit.half_width / rival->half_width * density.factor, 3),
                per_area(density));
  }
}

}  // namespace

std::string_view name_of(Detection::Key key) {
  return key == Detection::Key::HalfNormal ? "half-normal" : "hazard-rate";
}

void describe(const Computed& computed, Report& report) {
  const auto& [settings, data, estimates] = computed;
  const Density density = shown_density(computed);
  const Interval strip = data.offsets.strip;
  report.note("The density is {}.", with_interval(estimates.density * density.factor, computed, per_area(density)));
  if (!std::isnan(data.area))
    report.note(
        "That makes {}, if the lines are a fair sample of it.",
        with_interval(estimates.density * data.area, computed, "in the " + describe_area(data.area, density, 3)));
  report.note(
      "{}{} along {} of {}. About {:.0f}% of the groups {} were seen, if all on the line itself were.",
      counted(data.offsets.values.size(), "sighting"),
      settings.input.columns.weight ? fmt::format(", of {} animals on average,", roughly(estimates.mean_size, 3)) : "",
      data.unit().about(data.length(), 3), counted(data.lengths.size(), "line"), 100 * computed.p_detect(),
      strip.from > 0 ? "from " + data.unit().between(strip.from, strip.to)
                     : "within " + data.unit().about(strip.to, 3));
  describe_fit(computed, report);
  const double all = estimates.of_all.cv2;
  if (all > 0) {
    report.note(
        "The cv is {:.0f}%. Of the uncertainty, {:.0f}% comes from the number of sightings on each line, {}{:.0f}% "
        "from the curve.",
        100 * std::sqrt(all), 100 * estimates.of_rate.cv2 / all,
        settings.input.columns.weight
            ? fmt::format("{:.0f}% from the sizes of groups, and ", 100 * estimates.of_size.cv2 / all)
            : "and ",
        100 * square(estimates.fit.cv) / all);
  }
  warn_of_offsets(computed, report);
  warn_of_size_bias(computed, report);
  warn_of_nearest_lines(computed, report);
  warn_of_design(computed, report);
}

Figure draw(const Computed& computed) {
  constexpr int kSteps = 200;
  const auto& [settings, data, estimates] = computed;
  const std::vector<double> edges = data.offsets.bars();
  const std::vector<double> heights = computed.heights(edges);
  Series bars{Series::Kind::Filled, counted(data.offsets.values.size(), "sighting") + ", scaled to the curve"};
  for (std::size_t k = 0; k < heights.size(); ++k)
    add_path(bars, outline({{edges[k], 0}, {edges[k + 1], heights[k]}})[0]);
  Series curve{
      .kind = Series::Kind::Line, .label = capitalised(std::string(name_of(estimates.fit.g.key))), .colour = 1};
  for (int step = 0; step <= kSteps; ++step)
    curve.y.push_back(estimates.fit.g(curve.x.emplace_back(edges.back() * step / kSteps)));
  const Density density = shown_density(computed);
  return {"Density: " + with_interval(estimates.density * density.factor, computed, per_area(density)),
          {{.x_label = axis_label("Distance from the line", data.unit()),
            .y_label = "Chance of being seen",
            .series = {bars, curve},
            .from_zero = true}}};
}

}  // namespace stipple::abundance
