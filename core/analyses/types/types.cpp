#include <map>

#include "core/analyses/pairs/steps.h"
#include "core/analyses/shared/panels.h"
#include "core/analyses/types/steps.h"
#include "geometry/base/numbers.h"

namespace stipple {
namespace types {
namespace {

using field::real, field::whole, field::words;

constexpr auto kTwoTypes = words("type_a type_b", "Two types, or one type twice");
constexpr LayerSpec kPairs(
    "pairs", "Every pair of types, ranked by how far it departs from chance",
    {kTwoTypes, whole("n_a n_b", "Their numbers of points"), real("r", "The distance within which they depart most"),
     real("ratio z", "Their pairs within that as a multiple of chance, and as a standardised excess"),
     real("p_value",
          "Its p-value, which allows for all pairs of types and all distances. It is null for a pair that was not "
          "tested"),
     words("relation", "`together`, `apart` or `none`")},
    {.listed = "type_a type_b relation ratio r p_value"});
constexpr LayerSpec kCurves(
    "kfunction", "The cross-type K of every pair of types",
    {kTwoTypes, field::kR, real("k expected", "K, and its mean under the null"),
     real("lo hi", "One envelope for all pairs and distances. Just the pairs with a relation leave it")});
constexpr LayerSpec kGroups(
    "groups", "How the groups differ in every pair of types, the clearest first",
    {kTwoTypes, words("higher lower", "The groups in which the two lie closest together, and least so"),
     real("ratio_hi ratio_lo difference",
          "The mean `ratio` of the subjects in each of those, and the first less the second"),
     real("p_value",
          "Its p-value, which allows for all pairs of types. It is null unless each group has two subjects with both "
          "types")},
    {.listed = "type_a type_b higher lower difference p_value"}, {.needs = &kGroupField});
constexpr LayerSpec kSubjects("subjects", "What the groups are compared in",
                              {kTwoTypes, words("subject group", "A subject that has both types, and its group"),
                               real("ratio", "Its close pairs as a multiple of chance, over all the distances")},
                              {}, {.needs = &kGroupField});
constexpr LayerSpec kSummary(
    "summary", "One row on the points and the test",
    {field::kN, whole("n_types n_plots", "The numbers of types that were compared, and of plots"),
     real("r_max", "The greatest distance"), field::kUnit,
     words("verdict", "`clustered` if any pair goes together, else `regular` if any keeps apart, else `random`"),
     field::kPVerdict});

Estimates compute(const Data& data, const Settings& settings, Monitor& monitor) {
  std::map<const Window*, std::shared_ptr<const TypePairs>> searches;
  std::vector<TypedPlot> plots;
  plots.reserve(data.mapped.plots.size());
  for (const Plot& plot : data.mapped.plots) {
    auto& search = searches[plot.window.get()];
    if (!search)
      search =
          std::make_shared<TypePairs>(*plot.window, data.pairs, data.names.size() + (data.has_rest ? 1 : 0), monitor);
    plots.emplace_back(*plot.window, search, data.pairs, plot.sample.first, data.labels,
                       data.mapped.columns.compartments.codes);
  }
  Estimates estimates{TypeTest::of(plots, data.names.size(), settings.shifts, settings.testing, monitor)};
  std::vector<std::vector<Score>> scores;
  for (const TypeTest::Pair& pair : estimates.test.pairs) {
    estimates.ranked.push_back(&pair);
    if (data.design) scores.push_back(pair.scores);
  }
  const auto key = [](const TypeTest::Pair* pair) { return std::isnan(pair->z) ? -1 : std::abs(pair->z); };
  std::stable_sort(estimates.ranked.begin(), estimates.ranked.end(), [&](auto* a, auto* b) { return key(a) > key(b); });
  if (key(estimates.ranked[0]) < 0)
    throw DataError("no {} holds two types, so there is nothing to {}; check {} and {}",
                    settings.mapped.columns.compartment ? "compartment" : "plot", settings.shifts ? "shift" : "shuffle",
                    kTypeField, settings.mapped.columns.compartment ? kWithinField : kBy);
  if (data.design) estimates.differences = compare_groups(scores, *data.design, settings.testing, monitor);
  return estimates;
}

void add_layers(const Computed& computed, Report& report) {
  const auto& [settings, data, estimates] = computed;
  const auto start = [&names = data.names](Table& table, std::size_t rows, const TypeTest::Pair& pair) -> Table& {
    return table.add_rows(rows).set_text("type_a", names[pair.a]).set_text("type_b", names[pair.b]);
  };
  Table pairs = kPairs.table();
  for (const TypeTest::Pair* pair : estimates.ranked) {
    start(pairs, 1, *pair).set("n_a", data.counts[pair->a]).set("n_b", data.counts[pair->b]);
    const Finding finding{computed.relation(*pair), ""};
    pairs.set_text("relation", finding.kind == Finding::Kind::Note ? "none" : finding.kind_name());
    if (std::isnan(pair->z)) continue;
    pairs.set("r", data.distance(pair->step))
        .set("ratio", pair->ratio())
        .set("z", pair->z)
        .set("p_value", pair->p_value);
  }
  Table curves = kCurves.table();
  for (const TypeTest::Pair& pair : estimates.test.pairs) {
    start(curves, data.pairs.steps, pair).set("r", even_steps(data.pairs.max_distance, data.pairs.steps));
    curves.set("k", pair.k).set("expected", pair.expected).set("lo", pair.low).set("hi", pair.high);
  }
  Table groups = kGroups.table();
  Table subjects = kSubjects.table();
  for (const std::size_t i : computed.ranked_differences()) {
    const GroupDifference& one = estimates.differences[i];
    start(groups, 1, estimates.test.pairs[i]).set("ratio_hi", one.means.to).set("ratio_lo", one.means.from);
    groups.set("difference", one.means.length()).set("p_value", one.p_value);
    if (!std::isnan(one.p_value))
      groups.set_text("higher", data.groups[one.higher]).set_text("lower", data.groups[one.lower]);
    for (std::size_t s = 0; s < one.subjects.size(); ++s) {
      if (std::isnan(one.subjects[s].value)) continue;
      start(subjects, 1, estimates.test.pairs[i])
          .set_text("subject", data.subjects[s])
          .set("ratio", one.subjects[s].value);
      subjects.set_text("group", data.groups[data.design.value().group_of[s]]);
    }
  }
  for (Table* table : {&pairs, &curves, &groups, &subjects}) report.add(std::move(*table));
  Table& summary = report.add_summary(kSummary).set("n", data.points).set("n_types", data.names.size());
  summary.set("n_plots", data.mapped.plots.size())
      .set("r_max", data.pairs.max_distance)
      .set_text("unit", data.unit().name);
}

void run(const Settings& settings, Report& report) {
  const Data data = load(settings, report);
  // A shuffle takes half as long as a pass that finds the pairs.
  pairs::foretell("simulations", static_cast<double>(settings.testing.simulations + TypeTest::kPilots) / 2, data.mapped,
                  data.pairs.max_distance, report);
  const Estimates estimates = compute(data, settings, report);
  const Computed computed{settings, data, estimates};
  describe(computed, report);
  add_layers(computed, report);
  if (report.wants_figure) report.result.figure = draw(computed);
  report.record(kMaxDistance, data.pairs.max_distance);
  record_window(settings.mapped, report);
}

}  // namespace
}  // namespace types

Analysis types_analysis() {
  using namespace option;
  return {.name = "types",
          .title = "Many types at once",
          .description =
              "Which of many types, such as species or kinds of cell, go together or keep apart, at what distance and "
              "by how much. It also compares groups of plots or images.",
          .example = "sample_data/lansing_trees.csv types.gpkg --type-field species --window 0,0,924,924",
          .question = kHowSpaced,
          .essentials = "input type_field window within_field max_distance simulations",
          .options = joined({MappedSettings::options(),
                             {&types::kTypeField, &types::kWithinField, &pairs::kCrossNull, &types::kBy,
                              &types::kGroupField, &types::kSubjectField, &types::kMaxDistance, &types::kSteps,
                              &pairs::kCorrection, &kRounds, &kSeed, &kAlpha}}),
          .withheld = {&kWeightField},
          .layers = {types::kPairs, types::kCurves, types::kGroups, types::kSubjects, types::kSummary},
          .unit_from = &kPoints.path,
          .prepare = prepare<types::Settings, types::run>};
}

}  // namespace stipple
