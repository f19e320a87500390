#include "core/analyses/fit/steps.h"
#include "core/analyses/shared/wording.h"
#include "core/estimators/pairs/k_function.h"
#include "core/inference/line/line_check.h"

namespace stipple::fit {
namespace {

/// Keeps one event of each position, unless rounding made the repeats. The recording that is returned has a ruler only
/// then.
LineRecording leave_out_repeats(transect::Data& data, Monitor& monitor) {
  const std::optional<Ruler>& ruler = data.recording.ruler;
  Stretches distinct;
  Positions positions;
  std::vector<double> counts;
  for (const Stretch& stretch : data.stretches) {
    Stretch own = stretch.merged();
    for (std::size_t i = 0; ruler && i < own.x.size(); ++i) {
      positions.push_back({{own.x[i], 0}, distinct.size()});
      counts.push_back(own.weight(i));
    }
    own.w.clear();
    distinct.push_back(std::move(own));
  }
  if (ruler && (is_coarse(ruler->step, data.spacing()) ||
                rounding_made_repeats(data.recording.domain(data.stretches), positions, counts, ruler->step)))
    return data.recording;

  say_repeats_are_dropped(data.all.repeats, monitor);
  data.stretches = std::move(distinct);
  LineRecording recording = LineRecording::of(data.stretches);
  recording.ruler.reset();
  for (Ticks& ticks : recording.ticks) ticks = {ticks.length};
  return recording;
}

void check_count(std::size_t count, std::string_view noun) {
  constexpr std::size_t kFewest = 5;
  if (count < kFewest) {
    throw DataError("there is no fitting a model to {}; it takes {} at different places, and tens to be of use",
                    counted(count, noun), kFewest);
  }
}

Data load_from(const pairs::Settings& settings, Report& report) {
  MappedPoints mapped = MappedPoints::read(settings.mapped, report);
  const PlanarRecording recording = pairs::leave_out_repeats(mapped.plots[0], mapped.frame, settings, report);
  const Plot plot = mapped.plots[0];
  const std::size_t count = plot.sample.first.size();
  check_count(count, "point");

  const pairs::Data source = pairs::prepare_data(std::move(mapped), settings, report);
  pairs::foretell("", 3, source.mapped, source.pairs.max_distance, report);
  const auto examine = [&](const Plot& own) {
    return pairs::examine(own, KFunction(*own.window, source.pairs, report), {}, source, settings, report);
  };
  const pairs::PlotCurve curve = pairs::compute(source, settings, examine, CurveTest::first_curve, report)[0];
  pairs::warn_of_weights(curve.totals, report);
  return {.pattern = ObservedPattern::in_window(plot.window, plot.sample.first.points, recording,
                                                source.pairs.correction, source.trends[0], settings.global),
          .unit = source.unit(),
          .density = source.density,
          .widest = source.pairs.max_distance,
          .evidence = curve.evidence,
          .census = fmt::format(
              "{} in {}.", counted(count, "point"),
              describe_density(static_cast<double>(count), plot.window->area(), source.density, source.unit())),
          .has_trend = settings.has_trend(),
          .covariates = settings.covariates ? plot.rasters : std::vector<PlotRaster>()};
}

Data load_from(const transect::Settings& settings, Report& report) {
  transect::Data source = transect::load(settings, report);
  const LineRecording recording = leave_out_repeats(source, report);
  const Stretches& stretches = source.stretches;
  check_count(recording.events, "event");

  const LineK k = line_curves(stretches, std::nullopt, report).k;
  const Evidence evidence{"random events",
                          judge(line_departures(stretches, recording, k, report), settings.testing.alpha)};
  return {.pattern = ObservedPattern::on_lines(stretches, recording),
          .unit = source.unit(),
          .density = source.density,
          .widest = source.max_distance.value_or(median_length(stretches) / 4),
          .evidence = evidence,
          .departure = transect::departure_of(evidence, source),
          .census = fmt::format(
              "{} along {}.", counted(recording.events, "event"),
              describe_line_density(static_cast<double>(recording.events), source.all.length,
                                    counted(source.transects.size(), "transect"), settings.per, source.unit()))};
}

std::variant<pairs::Settings, transect::Settings> place_from(const Arguments& args) {
  using namespace option;
  if (!args.given(kTransects.path) && !args.given(kLength) && !args.given(kEnd)) {
    for (const Option* along : joined(
             {{&kDistanceField, &kSnap, &kIdField, &kExclude.path, &kExcludeRange}, SurveySettings::line_options()})) {
      if (args.given(*along)) throw UsageError("{} needs {} or {}", *along, kTransects.path, kLength);
    }
    pairs::Settings settings = pairs::Settings::from(args);
    settings.testing.simulations = 0;
    return settings;
  }
  for (const Option* mapped : {&pairs::kTrend, &pairs::kTrendBandwidth, &pairs::kCovariates, &pairs::kFactors,
                               &pairs::kFactorField, &pairs::kReweight, &pairs::kCorrection}) {
    if (!args.is(*mapped, mapped->fallback))
      throw UsageError("{} is for points in a window, not for events on transects; leave it out", *mapped);
  }
  return transect::Settings::from(args, Question::All);
}

}  // namespace

Settings Settings::from(const Arguments& args) {
  constexpr std::array kProcesses{Process::Thomas, Process::MaternCluster, Process::TwoScale, Process::Poisson};
  const Testing testing = testing_from(args);
  if (testing && testing.simulations < simulations_needed(testing.alpha / 2)) {
    throw UsageError("{} {} is too few for intervals at {} {}; at least {} are needed", kSimulations,
                     testing.simulations, option::kAlpha, testing.alpha, simulations_needed(testing.alpha / 2));
  }
  return {place_from(args), kProcesses[args.choice(kModel)], testing, args.named(kMaxDistance),
          args.named(option::kPer)};
}

Data load(const Settings& settings, Report& report) {
  Data data = std::visit([&](const auto& place) { return load_from(place, report); }, settings.place);
  const double rounding = data.pattern.rounding;
  describe_rounding(rounding, data.unit, report);
  if (data.widest <= 4 * rounding) {
    throw DataError("positions rounded to {} are too coarse for a fit up to {}; raise {}, or use exact positions",
                    data.unit.show(rounding), data.unit.show(data.widest), kMaxDistance);
  }
  return data;
}

}  // namespace stipple::fit
