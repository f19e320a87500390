#pragma once

#include "core/estimators/pairs/pair_summary.h"
#include "core/estimators/trend/trend.h"
#include "core/inference/line/recording.h"
#include "core/inference/null.h"
#include "core/inference/plane/recording.h"

namespace stipple {

/// All that a fit needs to know of one pattern.
struct Observation {
  double count = 0;
  std::vector<double> k{};
  std::vector<double> coefficients{};  ///< These are of a trend that was fitted to it.
};

/// Two or more events in their domain, with the way that they were recorded and are summarised. Models are fitted to it
/// and simulated in its stead.
struct ObservedPattern {
  using Observer = std::function<Observation(const Positions&, Monitor&)>;

  int dimensions = 2;
  double size = 0;      ///< This is the length or the area that was observed.
  double rounding = 0;  ///< The positions were rounded to this step, if it is not 0.
  Positions events;
  /// This makes the domain, with the margin that a model needs.
  std::function<std::shared_ptr<const Domain>(double margin)> domain{};
  /// This gives a position as it would have been written down, or nothing if that would fall outside.
  std::function<std::optional<Position>(Position)> recorded{};
  /// This prepares to estimate K at distances that are geometric_steps(), allowing for any trend.
  std::function<Observer(const std::vector<double>& r, Monitor&)> observer{};
  /// If there is a trend, this gives it with a mean of 1.
  std::function<Surface(Monitor&)> trend{};

  /// `global` chooses the reweighting for the trend.
  static ObservedPattern in_window(const std::shared_ptr<const Window>& window, const std::vector<Vec2>& points,
                                   const PlanarRecording& recording, Correction correction = Correction::Ohser,
                                   const std::shared_ptr<const Trend>& trend = nullptr, bool global = false);
  /// The stretches share one model, and have no weights.
  static ObservedPattern on_lines(const Stretches& stretches, const LineRecording& recording);

  double count() const { return static_cast<double>(events.size()); }
  /// Returns a null of the model's patterns, each with at least two events and thinned to the trend.
  Null<Positions> patterns_of(Model model, Monitor& monitor) const;
};

}  // namespace stipple
