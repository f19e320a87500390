#pragma once

#include "core/analyses/pairs/steps.h"

namespace stipple::neighbours {

struct Estimates {
  std::vector<double> r;
  Curves curves;               ///< These are G, F and J.
  std::vector<double> random;  ///< A Poisson process has this G and F.
  double mean_distance = 0;
  double clark_evans = 0;
  std::size_t repeats = 0;
  double rounding = 0;
  Evidence evidence{};
  std::vector<Envelope> simulated{};  ///< These are the curves' envelopes, even if the test was only a quick one.
  std::size_t tested = 0;             ///< The test looked at so many of the distances.
  double p_clark_evans = kNull;
};

Estimates compute(const pairs::Data& data, const pairs::Settings& settings, Monitor& monitor);

}  // namespace stipple::neighbours
