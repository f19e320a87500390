#pragma once

#include <optional>
#include <vector>

#include "core/estimators/network/network_intensity.h"
#include "core/estimators/trend/exposure.h"
#include "core/inference/network/rounding.h"

namespace stipple {

/// What is known of how events came to their places on a network.
struct Practice {
  std::optional<NetworkRounding> rounding{};
  bool fits_power = false;  ///< If so, the power of the exposure was fitted to these events.

  double coarse_step() const { return rounding ? rounding->coarse_step() : 0; }
};

/// What the null keeps of the events on a network: their number and weights, how many are recorded at junctions, and
/// their rounding.
class NetworkRecording {
 public:
  /// The network must outlive it. Events that were rounded must have been NetworkRounding::settled().
  NetworkRecording(const Network& network, const Places& events, Practice practice = {});

  /// A place this near to a junction is at it, unless rounding is coarse and events are no likelier there than
  /// elsewhere.
  static double junction_reach(const Network& network) {
    return network.length() / static_cast<double>(network.edges().size()) / 1000;
  }

  const Network& network() const { return network_; }
  const Practice& practice() const { return practice_; }
  std::optional<std::size_t> junction_at(Place place) const;
  /// Moves the events beside a junction onto it if they are too many for chance. It returns all, and how many it moved.
  std::pair<Places, std::size_t> onto_junctions(const Places& events) const;
  /// Returns the part of an edge that is at no junction.
  Interval between_junctions(std::size_t edge) const;
  /// Returns the edges and the junctions, with the weights of some events on them in units of dispersion().
  /// It leaves out the lines within `margin` of a junction, where an event may well lie on the wrong one.
  std::vector<std::vector<Exposed>> exposed(const Places& events, double margin) const;
  /// Sums the logarithm of the exposure over the weights of some events, on which alone a fitted power depends.
  double log_exposure(const Places& events) const;
  /// Returns that sum for the data if the power was fitted, and else null.
  double fitted_to() const { return fitted_to_; }

  /// These are the weights of the events at junctions, and of the others, in rising order.
  const std::vector<double>& at_junctions() const { return at_junctions_; }
  const std::vector<double>& along_lines() const { return along_lines_; }
  const Baseline& baseline() const { return baseline_; }
  /// Returns Σw²/Σw, by which weights widen the variance.
  double dispersion() const { return dispersion_; }
  /// Returns the standardised excess of a kernel sum, or 0 where nothing is expected.
  double excess(double count, double expected, double variance) const;

 private:
  const Network& network_;
  Practice practice_;
  double near_;
  std::vector<double> at_junctions_;
  std::vector<double> along_lines_;
  Baseline baseline_;
  double dispersion_ = 0;
  double fitted_to_ = kNull;
};

}  // namespace stipple
