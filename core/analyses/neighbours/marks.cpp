#include "core/analyses/pairs/steps.h"
#include "core/analyses/shared/panels.h"
#include "core/analyses/shared/testing.h"
#include "core/analyses/shared/wording.h"
#include "core/estimators/pairs/mark_curves.h"
#include "core/inference/nulls/shuffled_marks.h"
#include "core/io/text/text.h"
#include "geometry/index/neighbours.h"

namespace stipple {
namespace {

constexpr Option kMarkField{.name = "mark_field",
                            .type = OptionType::Field,
                            .label = "Mark field",
                            .help = "A size or other amount for each point, such as a tree's diameter.",
                            .parent = "input",
                            .required = true};
constexpr LayerSpec kMarks{"marks", "The mark correlation and the mark variogram"};
constexpr LayerSpec kMarkSummary{"summary", "The marks' mean and variance, and the test"};

struct MarkSettings {
  pairs::Settings shared;
  NamedValue bandwidth;
  Kernel kernel;

  static MarkSettings from(const Arguments& args) {
    MarkSettings settings{pairs::Settings::from(args), args.named(pairs::kBandwidth),
                          static_cast<Kernel>(args.choice(pairs::kKernel))};
    settings.shared.mapped.weight_field = {kMarkField.flag(), args.text(kMarkField)};
    settings.shared.mapped.weights_are_marks = true;
    return settings;
  }
};

struct MarkTest {
  Testing testing;
  Envelope envelope;
  Judgement judgement;
  bool by_variogram = false;
};

/// One test of both curves. Large marks together and like marks together are both called clustered.
MarkTest test_marks(const MarkCurves& curves, const Testing& testing, Monitor& monitor) {
  const Curves all =
      simulate_curves(ShuffledMarks(curves.marks()), curves, curves.curve(curves.marks(), monitor), testing, monitor);
  const std::vector<double>& r = curves.distances();
  const Deviation greatest = greatest_deviations(all)[0];
  MarkTest test{testing, global_envelope(all, testing.alpha), {}, greatest.point >= r.size()};
  test.judgement = {Verdict::Random, test.envelope.p_value, r[greatest.point % r.size()],
                    test.by_variogram ? -greatest.z : greatest.z};
  if (testing.rejects(test.envelope.p_value))
    test.judgement.verdict = test.judgement.z > 0 ? Verdict::Clustered : Verdict::Regular;
  return test;
}

/// Of the nearest few dozen neighbours.
std::optional<MarkTest> test_marks_quickly(const Pattern& marked, const pairs::Data& data, const MarkSettings& settings,
                                           Monitor& monitor) {
  constexpr std::size_t kSteps = 16;
  const double reach = std::min(data.pairs.max_distance, 4 * data.spacing);
  const double work = static_cast<double>(marked.size()) * (1 + mean_neighbours(PointStrips(marked), reach) / 30);
  const auto testing = quick_testing(work, settings.shared.seed, settings.shared.alpha);
  if (!testing) return std::nullopt;
  const Smoother smoother{Kernel::Epanechnikov, reach / kSteps};
  return test_marks(MarkCurves(*data.mapped.plots[0].window, marked, reach, kSteps, smoother, monitor), *testing,
                    monitor);
}

void describe_marks(const std::optional<MarkTest>& test, const MarkSettings& settings, const Unit& unit,
                    Monitor& monitor) {
  if (!test) return say_no_verdict(monitor);
  const Judgement& judgement = test->judgement;
  const std::string_view how =
      test->by_variogram ? (judgement.z > 0 ? "more alike" : "less alike") : (judgement.z > 0 ? "larger" : "smaller");
  const std::string finding = judgement.verdict == Verdict::Random
                                  ? "The marks cannot be told from shuffled ones"
                                  : fmt::format("Points {} apart have marks that are {} than shuffled ones",
                                                unit.show(judgement.distance), how);
  say_verdict(judgement.verdict,
              fmt::format("{} ({}{}).", finding, settings.shared.testing ? "" : "a quick test, ",
                          ground_of(judgement, test->testing)),
              monitor);
}

Result run_marks(const MarkSettings& settings, const Wanted& /*wanted*/, Monitor& monitor) {
  // The distances follow the points alone.
  MappedPoints mapped = MappedPoints::read(settings.shared.mapped, monitor);
  const Pattern marked = mapped.plots[0].sample.first;
  mapped.plots[0].sample.first.weights.clear();
  const pairs::Data data = pairs::prepare_data(std::move(mapped), settings.shared, monitor);
  const NamedValue& field = settings.shared.mapped.weight_field;
  if (std::adjacent_find(marked.weights.begin(), marked.weights.end(), std::not_equal_to<>()) == marked.weights.end())
    throw DataError("{} {} is {} at every point, so there is nothing to correlate; give another", field,
                    in_quotes(field.value), marked.weights[0]);
  const Smoother smoother = pairs::choose_smoother(settings.bandwidth, settings.kernel, data, monitor);

  const MarkCurves curves(*data.mapped.plots[0].window, marked, data.pairs.max_distance, data.pairs.steps, smoother,
                          monitor);
  const std::vector<double> values = curves.curve(curves.marks(), monitor);
  const auto nulls =
      static_cast<std::size_t>(std::count_if(values.begin(), values.end(), [](double v) { return std::isnan(v); }) / 2);
  if (nulls == data.pairs.steps)
    throw DataError("no two points are within {}; raise {}", data.unit().show(data.pairs.max_distance),
                    pairs::kMaxDistance);
  const std::optional<Testing>& asked = settings.shared.testing;
  const std::optional<MarkTest> test =
      asked ? test_marks(curves, *asked, monitor) : test_marks_quickly(marked, data, settings, monitor);

  describe_marks(test, settings, data.unit(), monitor);
  pairs::describe_counts(pairs::Totals::of(data.mapped.plots[0]), data, settings.shared, monitor);
  monitor.summary(
      "Their marks have a mean of {:.4g} and a standard deviation of {:.4g}. Distances are up to {}, with a bandwidth "
      "of {}.",
      curves.mean(), std::sqrt(curves.variance()), data.unit().show(data.pairs.max_distance),
      data.unit().show(smoother.bandwidth));
  if (nulls > 0)
    monitor.notice("the curves are null at {} with no pair near; a greater {} fills them", counted(nulls, "distance"),
                   pairs::kBandwidth);
  if (!asked) monitor.summary("For a global envelope and its p-value, add {} 999.", option::kSimulations);

  Result result{{Table(kMarks.name), Table(kMarkSummary.name)}};
  const std::vector<double>& r = curves.distances();
  Table& table = result.tables[0].add_rows(r.size()).set("r", r);
  result.figure.title = "Marks by distance: " + field.value;
  for (const std::size_t first : {std::size_t{0}, r.size()}) {
    const auto half = [&](const std::vector<double>& both) {
      return std::vector(both.data() + first, both.data() + first + r.size());
    };
    CurveView view{.style = {.symbol = "",
                             .x_label = axis_label("Distance r", data.unit()),
                             .y_label = first == 0 ? "Mark correlation" : "Mark variogram"},
                   .distances = r,
                   .values = half(values),
                   .reference = half(curves.random_values()),
                   .reference_label = "Shuffled marks"};
    table.set(first == 0 ? "k_mm" : "variogram", view.values);
    if (asked) {
      view.band =
          Band::global({half(test->envelope.low), half(test->envelope.high), {}, test->envelope.p_value}, *asked);
      table.set(first == 0 ? "lo" : "v_lo", view.band->low).set(first == 0 ? "hi" : "v_hi", view.band->high);
    }
    result.figure.panels.push_back(view.panel());
  }
  drop_legend(result.figure.panels[1]);

  if (test) result.verdict = test->judgement.verdict;
  Table& summary = result.tables[1].add_rows(1).set_count("n", marked.size());
  summary.set("mean", curves.mean()).set("variance", curves.variance()).set("bandwidth", smoother.bandwidth);
  summary.set_text("unit", data.unit().name)
      .set("p_value", asked ? test->envelope.p_value : kNull)
      .set_text("verdict", result.verdict_name());
  result.note(pairs::kMaxDistance, data.pairs.max_distance);
  result.note(pairs::kBandwidth, smoother.bandwidth);
  note_window(settings.shared.mapped, result);
  return result;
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
      .layers = {kMarks, kMarkSummary},
      .unit_from = &kPoints.path,
      .prepare = prepare<MarkSettings, run_marks>};
}

}  // namespace stipple
