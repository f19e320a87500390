#include "core/analyses/pairs/steps.h"
#include "core/analyses/shared/panels.h"
#include "core/estimators/pairs/mark_curves.h"
#include "geometry/index/neighbours.h"

namespace stipple {
namespace {

constexpr Option kMarkField{.name = "mark_field",
                            .type = OptionType::Field,
                            .label = "Mark field",
                            .help = "A size or other amount for each point, such as a tree's diameter.",
                            .parent = "input",
                            .required = true};
constexpr LayerSpec kMarks("marks", "The mark correlation and the mark variogram",
                           {field::kR, field::real("k_mm", "The mark correlation. It is null if any mark is negative"),
                            field::kEnvelope, field::real("variogram", "The mark variogram"),
                            field::real("v_lo v_hi", "Its part of the same envelope", field::kSimulated)});
constexpr LayerSpec kMarkSummary("summary", "The marks' mean and variance, and the test",
                                 {field::kN, field::real("mean variance", "The marks' mean and variance"),
                                  field::kBandwidth, field::kUnit, pairs::kPValue,
                                  field::words("verdict",
                                               "`clustered` if neighbours are more alike or larger than chance, "
                                               "`regular` if less alike or smaller, or `random`"),
                                  field::kPVerdict});

struct MarkSettings {
  pairs::Settings shared;
  NamedValue bandwidth;
  Kernel kernel;

  static MarkSettings from(const Arguments& args) {
    MarkSettings settings{pairs::Settings::from(args), args.named(pairs::kBandwidth),
                          static_cast<Kernel>(args.choice(pairs::kKernel))};
    settings.shared.mapped.columns.mark = {kMarkField.flag(), args.text(kMarkField)};
    return settings;
  }
};

/// Tests both curves at once. Neither leads, so large marks together and like marks together are both called clustered.
CurveTest test_marks(const MarkCurves& summary, const Testing& testing, Monitor& monitor) {
  return test_curves(shuffled(summary.marks()), summary, summary.curves(summary.marks(), monitor), testing, monitor,
                     {});
}

/// Where points crowd, the test ends at the distance that holds an affordable number of pairs, unless one was given.
/// Marks that are alike at all are most alike at short range, and the envelope is exact as far as it goes.
CurveTest test_marks_as_asked(const MarkCurves& summary, const pairs::Data& data, const MarkSettings& settings,
                              const Smoother& smoother, Monitor& monitor) {
  constexpr double kManyPairs = 4e9;
  constexpr std::size_t kFewestSteps = 2;
  const Testing& testing = settings.shared.testing;
  const Plot& plot = data.mapped.plots[0];
  const std::vector<double>& r = summary.distances();
  const PointStrips sorted(plot.sample.first);
  const auto pairs_to = [&](double distance) { return estimated_pairs(sorted, distance + smoother.reach()); };
  const auto rounds = static_cast<double>(testing.simulations);
  const double all = pairs_to(r.back());
  if (settings.shared.max_distance || rounds * all < kManyPairs || r.size() <= kFewestSteps)
    return test_marks(summary, testing, monitor);

  const double allowed = std::max(kManyPairs / 8, 10 * all) / rounds;
  const auto past = std::partition_point(r.begin() + kFewestSteps, r.end(),
                                         [&](double distance) { return pairs_to(distance) <= allowed; });
  const auto steps = static_cast<std::size_t>(past - r.begin());
  if (steps < r.size()) {
    monitor.notice("the points are so crowded that the test and its envelope end at {}; to test farther, give {}",
                   data.unit().about(past[-1]), pairs::kMaxDistance);
  }
  CurveTest test = test_marks(
      MarkCurves(*plot.window, plot.sample.first, data.mapped.columns.marks, past[-1], steps, smoother, monitor),
      testing, monitor);
  for (Envelope& envelope : test.envelopes) {
    for (std::vector<double>* curve : {&envelope.low, &envelope.high, &envelope.mean}) curve->resize(r.size(), kNull);
  }
  return test;
}

/// The quick test looks at the nearest few dozen neighbours.
std::optional<CurveTest> test_marks_quickly(const pairs::Data& data, const Testing& asked, Monitor& monitor) {
  constexpr std::size_t kSteps = 16;
  const Plot& plot = data.mapped.plots[0];
  const double reach = std::min(data.pairs.max_distance, 4 * data.spacing);
  const Testing testing = afforded(asked, pairs::work_of(plot.sample.first, reach));
  if (!testing) return std::nullopt;
  const Smoother smoother{Kernel::Epanechnikov, reach / kSteps};
  return test_marks(
      MarkCurves(*plot.window, plot.sample.first, data.mapped.columns.marks, reach, kSteps, smoother, monitor), testing,
      monitor);
}

Evidence describe_marks(const std::optional<CurveTest>& test, const Unit& unit, Report& report) {
  Evidence evidence{"shuffled ones"};
  Terms terms{.unit = unit, .subject = "The marks", .has_ranges = false};
  if (test) {
    const bool more = test->judgement.z > 0;
    const std::string_view how =
        test->farthest == "variogram" ? (more ? "more alike" : "less alike") : (more ? "larger" : "smaller");
    terms.departure = fmt::format("Points {} apart have marks that are {} than shuffled ones",
                                  unit.about(test->judgement.distance), how);
    evidence.add(*test);
  }
  describe(evidence, terms, report);
  return evidence;
}

void run_marks(const MarkSettings& settings, Report& report) {
  const pairs::Data data =
      pairs::prepare_data(MappedPoints::read(settings.shared.mapped, report), settings.shared, report);
  const Plot& plot = data.mapped.plots[0];
  const NamedValue& source = settings.shared.mapped.columns.mark;
  const std::vector<double> marks = picked(data.mapped.columns.marks, plot.sample.first.rows);
  if (std::adjacent_find(marks.begin(), marks.end(), std::not_equal_to<>()) == marks.end())
    throw DataError("{} {} is {} at every point, so there is nothing to correlate; give another", source,
                    in_quotes(source.value), marks[0]);

  pairs::foretell("", 4, data.mapped, data.pairs.max_distance, report);
  const Smoother smoother = pairs::choose_smoother(settings.bandwidth, settings.kernel, data, report);
  const MarkCurves summary(*plot.window, plot.sample.first, data.mapped.columns.marks, data.pairs.max_distance,
                           data.pairs.steps, smoother, report);
  const Curves curves = summary.curves(summary.marks(), report);
  const std::size_t nulls = count_nulls(curves[1].values);
  if (nulls == data.pairs.steps)
    throw DataError("no two points are within {}; raise {}", data.unit().show(data.pairs.max_distance),
                    pairs::kMaxDistance);
  const Testing& asked = settings.shared.testing;
  const Evidence evidence = describe_marks(
      asked ? test_marks_as_asked(summary, data, settings, smoother, report) : test_marks_quickly(data, asked, report),
      data.unit(), report);

  pairs::describe_counts(pairs::Totals::of(plot), data, settings.shared, report);
  report.note(
      "Their marks have a mean of {} and a standard deviation of {}. Distances are up to {}, with a bandwidth "
      "of {}.",
      roughly(summary.mean(), 3), roughly(std::sqrt(summary.variance()), 3),
      data.unit().about(data.pairs.max_distance, 3), data.unit().about(smoother.bandwidth, 3));
  if (nulls > 0)
    report.notice("the curves are null at {} with no pair near; a greater {} fills them", counted(nulls, "distance"),
                  pairs::kBandwidth);
  if (!summary.has_correlation()) {
    report.notice("with {}, the mark correlation has no meaning and is null; the variogram alone is tested",
                  counted(static_cast<std::size_t>(
                              std::count_if(marks.begin(), marks.end(), [](double mark) { return mark < 0; })),
                          "negative mark"));
  }
  suggest_envelope(asked, report);

  const std::vector<double>& r = summary.distances();
  Table& table = report.add(kMarks.table()).add_rows(r.size()).set("r", r);
  report.result.figure.title = "Marks by distance: " + source.value;
  for (const Curve& curve : curves) {
    const bool is_variogram = curve.name == "variogram";
    CurveView view{
        .style = {"", axis_label("Distance r", data.unit()), fmt::format("Mark {}", curve.name)},
        .distances = r,
        .values = curve.values,
        .reference = std::vector(r.size(), is_variogram ? summary.variance() : summary.shuffled_correlation()),
        .reference_label = "Shuffled marks"};
    table.set(is_variogram ? "variogram" : "k_mm", curve.values);
    if (asked) {
      view.band = Band::global(named(evidence.envelopes, curve.name), asked.alpha);
      table.set(is_variogram ? "v_lo" : "lo", view.band->low).set(is_variogram ? "v_hi" : "hi", view.band->high);
    }
    if (is_variogram || summary.has_correlation()) report.result.figure.panels.push_back(view.panel());
  }
  if (summary.has_correlation()) drop_legend(report.result.figure.panels[1]);

  Table& row = report.add_summary(kMarkSummary)
                   .set("n", marks.size())
                   .set("mean", summary.mean())
                   .set("variance", summary.variance());
  row.set("bandwidth", smoother.bandwidth).set_text("unit", data.unit().name).set("p_value", evidence.p_of_curves());
  report.record(pairs::kMaxDistance, data.pairs.max_distance);
  report.record(pairs::kBandwidth, smoother.bandwidth);
  record_window(settings.shared.mapped, report);
}

}  // namespace

Analysis marks_analysis() {
  using namespace option;
  return {
      .name = "marks",
      .title = "Mark correlation and variogram",
      .description =
          "Whether points near each other are larger, smaller or more alike in some amount, such as trees in "
          "their diameter, than if the amounts were shuffled.",
      .example = "sample_data/longleaf_pines.csv marks.gpkg --window 0,0,200,200 --mark-field dbh --simulations 199",
      .question = kHowSpaced,
      .essentials = "input mark_field window simulations max_distance",
      .options = joined({MappedSettings::options(),
                         {&kMarkField, &pairs::kMaxDistance, &pairs::kSteps, &pairs::kBandwidth, &pairs::kKernel,
                          &kSimulations, &kSeed, &kAlpha}}),
      .withheld = pairs::Settings::options(),
      .layers = {kMarks, kMarkSummary},
      .unit_from = &kPoints.path,
      .prepare = prepare<MarkSettings, run_marks>};
}

}  // namespace stipple
