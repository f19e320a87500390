#pragma once

#include <optional>
#include <vector>

#include "core/estimators/network/network_intensity.h"

namespace stipple {

/// What the null keeps of the events on a network: their number and weights, and how many are recorded at junctions.
class NetworkRecording {
 public:
  /// The network must outlive it.
  NetworkRecording(const Network& network, const Places& events);

  const Network& network() const { return network_; }
  /// A place is recorded at a junction if it is within a thousandth of the mean edge of it, which allows for rounding.
  std::optional<std::size_t> junction_at(Place place) const;
  /// Moves the events beside a junction onto it if they are too many for chance. It returns all, and how many it moved.
  std::pair<Places, std::size_t> onto_junctions(const Places& events) const;
  /// Returns the part of an edge that is at no junction.
  Interval between_junctions(std::size_t edge) const;
  /// A junction has the mean exposure of its lines, and any other node has 0.
  double exposure_of(std::size_t node) const;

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
  double near_;
  std::vector<double> at_junctions_;
  std::vector<double> along_lines_;
  Baseline baseline_;
  double dispersion_ = 0;
};

}  // namespace stipple
