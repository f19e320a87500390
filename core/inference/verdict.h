#pragma once

#include <string_view>
#include <vector>

#include "core/inference/monte_carlo.h"
#include "geometry/base/primitives.h"

namespace stipple {

enum class Verdict { Random, Clustered, Regular };

/// Returns the word for the `verdict` field.
std::string_view name_of(Verdict verdict);
/// More pairs than chance are called clustered, and fewer regular.
inline Verdict verdict_of_sign(double z) { return z > 0 ? Verdict::Clustered : Verdict::Regular; }

/// Distances at which there are more pairs than chance, or fewer.
struct Range {
  Interval distances;
  double ratio = 1;  ///< There are so many times as many pairs as the null has.
};

/// A verdict, with its ground: the greatest standardised departure from the null.
struct Judgement {
  Verdict verdict = Verdict::Random;
  double p_value = 1;       ///< Without simulations it is only a rough bound.
  double distance = kNull;  ///< It is null if the departure is of a place, or between whole transects.
  double z = 0;
  Testing testing{};            ///< It has no simulations if the verdict is by a formula.
  double reach = kNull;         ///< The pairs were examined as far as this.
  std::vector<Range> ranges{};  ///< They are in rising order, and may have either sign whatever the verdict is.
};

/// A count of pairs, with its first three cumulants under the null. Those of independent plots add up.
struct Count {
  double observed = 0;
  double mean = 0;
  double variance = 0;
  double third = 0;

  void operator+=(const Count& other);
  /// Returns a normal score that allows for the count's skewness, or 0 if the count cannot vary.
  double score() const;
};

/// The score of the pairs within a distance.
struct Departure {
  double distance = kNull;
  double z = 0;
  // The rest is known only on a ladder of counts.
  double ring_z = kNull;  ///< This is the score of the pairs beyond the rung below.
  double observed = 0;
  double expected = 0;
};

/// Returns the scores of counts within the rising distances of a ladder.
std::vector<Departure> departures_of(const std::vector<Count>& counts, const std::vector<double>& ladder);

/// Returns the ranges that depart. `counts` says whether a score is significant.
///
/// A count within a distance carries an effect on, so the rings between the rungs tell where it starts and ends. A
/// range is a run of rings on one side of chance. It counts only where all pairs within it depart to the same side,
/// since what is missing at one distance must gather at another: the ring just past a hard core is no cluster.
///
/// Clusters make far rings vary much more than the null does, and no score allows for that. So only the first run of
/// each sign counts, it ends where its effect falls below a fifth of the strongest, and what is left of it is a range
/// of its own only with half as many pairs again as chance.
std::vector<Range> ranges_of(const std::vector<Departure>& ladder, const std::function<bool(double z)>& counts);

/// Gives the verdict without simulations, from the scores at a ladder of distances. Patterns of the null pass its
/// threshold somewhat less than alpha of the time.
Judgement judge(const std::vector<Departure>& ladder, double alpha);

/// Gives one verdict from a scan for hotspots and a test of pairs. Its p-value allows for having looked twice, by
/// Hochberg's rule. It keeps the departure of the pairs only if they, and no hotspot, decide it.
Judgement judge_both(const Judgement& scan, bool has_hotspots, const Judgement& pairs);

}  // namespace stipple
