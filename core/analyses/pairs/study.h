#pragma once

#include <optional>
#include <vector>

#include "core/analyses/analysis.h"
#include "core/analyses/pairs/options.h"
#include "core/estimators/pairs/pcf_variance.h"
#include "core/inference/envelope.h"
#include "core/inputs/points/mapped_points.h"

namespace stipple::pairs {

inline constexpr LayerSpec kSummary{"summary", "Counts, the window's size, and the settings used"};
inline constexpr LayerSpec kStudyArea{"study_area", "The window as it was used", "outline"};

/// The estimate for one plot, or the pooled one. What does not hold for it is left empty or null.
struct Curve {
  const Plot* plot = nullptr;  ///< Null when pooled.
  std::vector<double> values{};
  double lambda2 = kNull;
  std::size_t repeats = 0;
  double trend_bandwidth = kNull;
  std::vector<double> set_covariance{};
  std::vector<double> heuristic{};
  PcfDeviations deviations{};
  std::vector<double> between{};  ///< When pooled, the standard deviation between plots.
  std::optional<Envelope> envelope{};
};

/// Everything that pcf or kfunction finds.
struct Study {
  /// `smoothed` gives g, else K.
  Study(bool smoothed, Job& job);
  Study(const Study&) = delete;
  Study& operator=(const Study&) = delete;

  const Unit& unit() const { return mapped.frame.unit(); }

  std::optional<Testing> testing;
  bool cross;
  MappedPoints mapped;
  Density density;
  SecondOrderSettings settings;
  std::vector<double> distances;
  std::vector<Curve> curves;  ///< One per plot; under --by, then the pooled one.

 private:
  void choose_settings(bool smoothed, Job& job);
  /// Also gives the observed and simulated values, if there is a test.
  Curve estimate(const Plot& plot, Curves& simulated, Job& job);

  std::size_t capped_ = 0;
};

Options shared_options();

/// Describes the study and makes its layers and figure. `set_curve` adds the fields of one curve to the main layer.
Result report(const Study& study, const LayerSpec& main, void (*set_curve)(Table&, const Curve&, const Job&),
              const Wishes& wishes, Job& job);

void describe(const Study& study, Job& job);
Figure draw(const Study& study);

/// L = √(K/π).
std::vector<double> l_function(std::vector<double> k);
/// The mean of the estimate for random points, at each distance; empty if that is not known.
std::vector<double> random_values(const Study& study, const Curve& curve);

}  // namespace stipple::pairs
