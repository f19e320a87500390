#include "core/inference/types/group_test.h"

#include <map>

#include "core/inference/many_tests.h"

namespace stipple {
namespace {

struct Tallied {
  double count = 0;
  double mean = 0;
  double squares = 0;
  double variances = 0;

  void add(const Score& score) {
    if (std::isnan(score.value)) return;
    const double gap = score.value - mean;
    mean += gap / ++count;
    squares += gap * (score.value - mean);
    variances += score.variance;
  }
};

/// Welch's statistic weighs each group's mean by its precision. For two groups it is t².
GroupDifference difference_in(const std::vector<Score>& subjects, const std::vector<std::size_t>& group_of,
                              std::size_t count) {
  std::vector<Tallied> groups(count);
  Tallied all;
  for (std::size_t s = 0; s < subjects.size(); ++s) {
    groups[group_of[s]].add(subjects[s]);
    all.add(subjects[s]);
  }
  GroupDifference out;
  if (std::any_of(groups.begin(), groups.end(), [](const Tallied& group) { return group.count < 2; })) return out;
  const auto weight = [&](const Tallied& group) {
    return group.count /
           (std::max(group.squares / (group.count - 1), group.variances / group.count) + kMargin * all.squares + kTiny);
  };
  double weights = 0;
  double centre = 0;
  for (std::size_t g = 0; g < count; ++g) {
    weights += weight(groups[g]);
    centre += (groups[g].mean - centre) * weight(groups[g]) / weights;
    if (groups[g].mean > groups[out.higher].mean) out.higher = g;
    if (groups[g].mean <= groups[out.lower].mean) out.lower = g;
  }
  double doubt = 0;
  for (const Tallied& group : groups) {
    out.statistic += weight(group) * square(group.mean - centre);
    doubt += square(1 - weight(group) / weights) / (group.count - 1);
  }
  const auto k = static_cast<double>(count);
  out.statistic /= (k - 1) * (1 + 2 * (k - 2) / (k * k - 1) * doubt);
  out.means = {groups[out.lower].mean, groups[out.higher].mean};
  return out;
}

}  // namespace

double Design::least_p_value() const {
  // Groups of one size can swap their names, and give the same statistic.
  std::vector<double> sizes(groups);
  std::map<double, double> alike;
  double share = 1;
  double dealt = 0;
  for (const std::size_t group : group_of) share *= ++sizes[group] / ++dealt;
  for (const double size : sizes) share *= ++alike[size];
  return share;
}

std::vector<GroupDifference> compare_groups(const std::vector<std::vector<Score>>& scores, const Design& design,
                                            const Testing& testing, Monitor& monitor) {
  std::vector<GroupDifference> found;
  std::vector<float> observed;
  for (const std::vector<Score>& row : scores) {
    std::vector<Tallied> subjects(design.group_of.size());
    for (std::size_t plot = 0; plot < row.size(); ++plot) subjects[design.subject_of[plot]].add(row[plot]);
    std::vector<Score> means;
    means.reserve(subjects.size());
    for (const Tallied& one : subjects)
      means.push_back(one.count > 0 ? Score{one.mean, one.variances / square(one.count)} : Score{});
    found.emplace_back(difference_in(means, design.group_of, design.groups)).subjects = means;
    observed.push_back(static_cast<float>(found.back().statistic));
  }

  Testing own = testing;
  own.use = Random::Use::Thinning;
  const auto statistics = [&](const std::vector<std::size_t>& dealt, Monitor&) {
    std::vector<float> all;
    all.reserve(found.size());
    for (const GroupDifference& one : found)
      all.push_back(static_cast<float>(difference_in(one.subjects, dealt, design.groups).statistic));
    return all;
  };
  const ManyTests many =
      ManyTests::of(observed, simulate(shuffled(design.group_of), own, "groups", monitor, statistics), testing);
  for (std::size_t i = 0; i < found.size(); ++i)
    found[i].p_value = std::isnan(found[i].means.from) ? kNull : many.p_values[i];
  return found;
}

}  // namespace stipple
