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

/// A verdict, with its ground: the greatest standardised departure from the null.
struct Judgement {
  Verdict verdict = Verdict::Random;
  double p_value = 1;       ///< Without simulations it is only a rough bound.
  double distance = kNull;  ///< It is null if the departure is of a place, or between whole transects.
  double z = 0;
  /// This says whether there are too many pairs at some distance, even if the greatest departure is the other way.
  bool has_excess = false;
  Testing testing{};  ///< It has no simulations if the verdict is by a formula.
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

struct Departure {
  double distance = kNull;
  double z = 0;
};

/// Gives the verdict without simulations, from the scores at a ladder of distances. Patterns of the null pass its
/// threshold somewhat less than alpha of the time.
Judgement judge(const std::vector<Departure>& ladder, double alpha);

/// Gives one verdict from a scan for hotspots and a test of pairs. Its p-value allows for having looked twice, by
/// Hochberg's rule. It keeps the departure of the pairs only if they, and no hotspot, decide it.
Judgement judge_both(const Judgement& scan, bool has_hotspots, const Judgement& pairs);

}  // namespace stipple
