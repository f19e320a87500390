#include "core/analyses/shared/wording.h"
#include "core/analyses/types/steps.h"

namespace stipple::types {
namespace {

using enum Finding::Kind;
using Pair = TypeTest::Pair;

std::string names_of(const Pair& pair, const Data& data) {
  return in_quotes(data.names[pair.a]) + (pair.a == pair.b ? " with itself" : " and " + in_quotes(data.names[pair.b]));
}

/// Returns the pairs of different types, or of a type with itself, that have a relation.
std::vector<const Pair*> pairs_with(Finding::Kind relation, bool is_own, const Computed& computed) {
  std::vector<const Pair*> found = computed.estimates.ranked;
  std::erase_if(
      found, [&](const Pair* pair) { return computed.relation(*pair) != relation || (pair->a == pair->b) != is_own; });
  return found;
}

void give_verdict(const Computed& computed, Report& report) {
  const auto& [settings, data, estimates] = computed;
  const Pair& top = *estimates.ranked[0];
  const std::string_view null = computed.null_name();
  const std::string ground = fmt::format("p = {:.3g} from {} simulations", top.p_value, settings.testing.simulations);
  Judgement judgement{Verdict::Random, top.p_value,      data.distance(top.step),
                      top.z,           settings.testing, data.pairs.max_distance};
  if (computed.relation(top) == Note)
    return report.give_verdict(judgement,
                               fmt::format("Within {}, no pair of types can be told from types that are {} ({}).",
                                           data.unit().about(data.pairs.max_distance), null, ground));

  const std::size_t together = pairs_with(Together, false, computed).size();
  const std::size_t apart = pairs_with(Apart, false, computed).size();
  const std::size_t own = pairs_with(Together, true, computed).size();
  const std::size_t all = data.names.size() * (data.names.size() - 1) / 2;
  judgement.verdict = together + own > 0 ? Verdict::Clustered : Verdict::Regular;
  const std::string pairs =
      all == 1 ? (together > 0 ? "the two go together"
                  : apart > 0  ? "the two keep apart"
                               : "the two show no relation")
               : fmt::format("{} of the {} pairs of different types {} together and {} {} apart", together, all,
                             together == 1 ? "goes" : "go", apart, apart == 1 ? "keeps" : "keep");
  const std::string selves =
      fmt::format("; {} {}", counted(own, "type"), own == 1 ? "keeps to itself" : "keep to themselves");
  report.give_verdict(judgement,
                      fmt::format("Against types that are {}, {}{} ({}).", null, pairs, own > 0 ? selves : "", ground));
}

/// A pair may keep apart at one distance and go together at another. This tells of the weaker side, or is empty.
std::string other_side(const Pair& pair, const Data& data) {
  std::optional<std::size_t> step;
  double farthest = 0;
  for (std::size_t k = 0; k < pair.k.size(); ++k) {
    const double limit = pair.z > 0 ? pair.low[k] : pair.high[k];
    if (const double beyond = (pair.k[k] - limit) / (limit - pair.expected[k]);
        beyond > farthest && limit != pair.expected[k])
      std::tie(step, farthest) = std::pair(k, beyond);
  }
  return step ? fmt::format(" But within {} there are {}.", data.unit().about(data.distance(*step)),
                            against_chance(pair.k[*step] / pair.expected[*step], "such pairs"))
              : "";
}

void describe_pairs(Finding::Kind relation, bool is_own, const Computed& computed, Report& report) {
  const Data& data = computed.data;
  const std::vector<const Pair*> found = pairs_with(relation, is_own, computed);
  for (const Pair* pair : std::span(found).first(std::min<std::size_t>(found.size(), is_own ? 2 : 3))) {
    const std::string what =
        is_own ? in_quotes(data.names[pair->a]) +
                     (relation == Together ? " keeps to itself" : " has less than its share of close pairs")
               : names_of(*pair, data) + (relation == Together ? " go together" : " keep apart");
    const double r = data.distance(pair->step);
    report.add({relation,
                fmt::format("{}: within {} there are {} (p = {:.3g}).{}", what, data.unit().about(r),
                            against_chance(pair->ratio(), "such pairs"), pair->p_value, other_side(*pair, data)),
                pair->p_value,
                {0, r}});
  }
}

void describe_question(const Computed& computed, Report& report) {
  const Settings& settings = computed.settings;
  if (const std::size_t spaced = computed.estimates.test.spaced; spaced > 0) {
    report.note(
        "Points of all types are seldom within {} of each other, as if by their size, so only farther pairs are "
        "tested.",
        computed.data.unit().about(computed.data.distance(spaced - 1)));
  }
  if (settings.shifts) return report.note("{}", kShiftQuestion);
  const bool is_within = static_cast<bool>(settings.mapped.columns.compartment);
  report.note("{}", is_within
                        ? "The test asks whether the types are dealt at random among the places in each compartment."
                        : kLabelQuestion);
  if (report.has_verdict(Verdict::Random)) return;
  report.note(
      "So one pair that goes together, or one type that keeps to itself, makes others seem apart or together too. {}{} "
      "shift "
      "asks whether the types are independent.",
      is_within ? "" : fmt::format("{} allows for habitats, and ", kWithinField), pairs::kCrossNull);
}

void describe_groups(const Computed& computed, Report& report) {
  const auto& [settings, data, estimates] = computed;
  const Rows ranked = computed.ranked_differences();
  const auto p_of = [&differences = estimates.differences](std::size_t i) { return differences[i].p_value; };
  const auto count = static_cast<std::size_t>(std::count_if(
      ranked.begin(), ranked.end(), [&](std::size_t i) { return computed.settings.testing.rejects(p_of(i)); }));
  const auto tested = static_cast<std::size_t>(
      std::count_if(ranked.begin(), ranked.end(), [&](std::size_t i) { return !std::isnan(p_of(i)); }));
  if (tested == 0)
    return report.warning("no pair of types occurs in two subjects of every group, so the groups cannot be compared");
  const std::string design = fmt::format("{} of {}", counted(data.groups.size(), "group"),
                                         counted(data.design.value().group_of.size(), "subject"));
  report.add({count > 0 ? Differs : Note,
              count > 0 ? fmt::format("The {} in all differ in {} of {} of types (p = {:.3g}).", design, count,
                                      counted(tested, "pair"), p_of(ranked[0]))
                        : fmt::format("The {} in all cannot be told apart in any of {} of types (p = {:.3g}).", design,
                                      counted(tested, "pair"), p_of(ranked[0])),
              p_of(ranked[0])});
  for (const std::size_t i : std::span(ranked).first(std::min<std::size_t>(count, 3))) {
    const GroupDifference& one = estimates.differences[i];
    report.add(
        {Differs,
         fmt::format(
             "For {}, there are {} times as many close pairs as by chance in {}, against {} in {} (p = {:.3g}).",
             names_of(estimates.test.pairs[i], data), roughly(one.means.to, 3), in_quotes(data.groups[one.higher]),
             roughly(one.means.from, 3), in_quotes(data.groups[one.lower]), one.p_value),
         one.p_value,
         {0, data.pairs.max_distance}});
  }
  if (count > 1 && !settings.shifts)
    report.note(
        "A difference in one pair moves the chance of all others, so the weaker ones may only follow from it; "
        "{} shift takes each pair alone.",
        pairs::kCrossNull);
  const auto lacking = std::count_if(ranked.begin(), ranked.end(), [&](std::size_t i) {
    return std::isnan(p_of(i)) && !std::isnan(computed.estimates.test.pairs[i].z);
  });
  if (lacking > 0)
    report.notice(
        "the groups are not compared in {} of types, which fewer than two subjects of some group have; the layer "
        "groups "
        "has them last",
        counted(static_cast<std::size_t>(lacking), "pair"));
}

}  // namespace

Rows Computed::ranked_differences() const {
  const std::vector<GroupDifference>& all = estimates.differences;
  Rows order = all_rows(all.size());
  const auto key = [&](std::size_t i) { return std::isnan(all[i].p_value) ? -1 : all[i].statistic; };
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return key(a) > key(b); });
  return order;
}

void describe(const Computed& computed, Report& report) {
  const auto& [settings, data, estimates] = computed;
  if (estimates.test.capped > 0) {
    report.warning("{} had to be capped at {:g}, so K is too low at long distances; lower {}",
                   counted(estimates.test.capped, "edge weight"), 1 / kLeastShare, kMaxDistance);
  }
  if (estimates.test.fixed > 0)
    report.warning("{} of types cannot be tested, as no shuffle moves a type that is alone in its {}",
                   counted(estimates.test.fixed, "pair"), settings.mapped.columns.compartment ? "compartment" : "plot");
  give_verdict(computed, report);
  for (const bool is_own : {false, true}) {
    for (const Finding::Kind relation : {Together, Apart}) describe_pairs(relation, is_own, computed, report);
  }
  describe_question(computed, report);
  if (data.design) describe_groups(computed, report);
  const std::size_t plots = data.mapped.plots.size();
  report.note(
      "{} of {}{}. The p-values allow for all pairs of types and for {} up to {}.", counted(data.points, "point"),
      counted(data.names.size(), data.has_rest ? "compared type" : "type"),
      plots > 1 ? fmt::format(" in {}, which are pooled, so the verdict is of these plots and not of others like them",
                              counted(plots, "plot"))
                : "",
      counted(data.pairs.steps, "distance"), data.unit().about(data.pairs.max_distance, 3));
}

}  // namespace stipple::types
