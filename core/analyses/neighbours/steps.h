#pragma once

#include <array>

#include "core/analyses/pairs/steps.h"
#include "core/estimators/neighbours/nearest_curves.h"

namespace stipple::neighbours {

/// The places of G, F and J in what follows.
enum Function : std::size_t { kG, kF, kJ };

struct Curve {
  std::vector<double> values;
  std::vector<double> random;       ///< For a Poisson process.
  std::vector<double> reference{};  ///< The mean under the null, if it was simulated.
  std::vector<double> low{};
  std::vector<double> high{};
};

struct Estimates {
  std::vector<double> r;
  std::array<Curve, 3> curves;
  double mean_distance = 0;
  double clark_evans = 0;
  std::size_t repeats = 0;
  double rounding = 0;
  std::string null_name{};
  std::optional<Testing> testing{};  ///< As asked for, or a quick one.
  std::size_t tested = 0;            ///< How many of the distances it looked at.
  std::optional<Judgement> judgement{};
  double p_clark_evans = kNull;
};

Estimates compute(const pairs::Data& data, const pairs::Settings& settings, Monitor& monitor);

}  // namespace stipple::neighbours
