#pragma once

#include <string_view>
#include <vector>

#include "core/inference/monte_carlo.h"
#include "geometry/base/primitives.h"

namespace stipple {

enum class Verdict { Random, Clustered, Regular };

/// The value of the `verdict` field.
std::string_view name_of(Verdict verdict);

/// A verdict, with its ground: the greatest standardised departure from the null.
struct Judgement {
  Verdict verdict = Verdict::Random;
  double p_value = 1;       ///< Without simulations, a rough one.
  double distance = kNull;  ///< Null if the departure is between whole transects.
  double z = 0;
  /// Whether there are too many pairs at some distance, even if the greatest departure is the other way.
  bool has_excess = false;
};

/// A count of pairs, with its first three cumulants under the null. Those of independent plots add up.
struct Count {
  double observed = 0;
  double mean = 0;
  double variance = 0;
  double third = 0;

  void operator+=(const Count& other);
  /// A normal score that allows for the count's skewness. 0 if it cannot vary.
  double score() const;
};

struct Departure {
  double distance = kNull;
  double z = 0;
};

/// The verdict without simulations, from the scores at a ladder of distances. Patterns of the null pass its threshold
/// somewhat less than alpha of the time.
Judgement judge(const std::vector<Departure>& ladder, double alpha);

/// The verdict of a test that gave `p_value`. It follows the greatest departure of K, since a peak of g just past a
/// hard core belongs to a regular pattern; or that of the `tested` curves, where K shows nothing.
Judgement judge(const Curves& k, const Curves& tested, const std::vector<double>& distances, double p_value,
                const Testing& testing);

/// One verdict from a scan for hotspots and a test of pairs. Its p-value allows for having looked twice (Hochberg).
Judgement judge_both(double p_of_scan, bool has_hotspots, const Judgement& pairs, const Testing& testing);

}  // namespace stipple
