#pragma once

// The one way to describe and draw a summary's curve.

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/analyses/report.h"
#include "core/inference/envelope.h"
#include "core/io/text/units.h"

namespace stipple {

/// Where a curve would lie by chance.
struct Band {
  std::string name;   ///< A sentence calls it this, as in "the global envelope".
  std::string label;  ///< A legend calls it this.
  std::vector<double> low;
  std::vector<double> high;
  bool is_test = false;  ///< If so, leaving it anywhere is significant.

  static Band global(const Envelope& envelope, double alpha);
  /// Makes a band of two standard deviations about `centre`, but not below zero.
  static Band pointwise(const std::vector<double>& centre, const std::vector<double>& sd);
};

/// How one kind of curve is named and plotted.
struct CurveStyle {
  std::string symbol;  ///< A sentence calls it this, as in "g".
  std::string x_label;
  std::string y_label;
  /// This gives what is plotted for the value at the k-th distance, if that is not the value itself.
  std::function<double(std::size_t k, double value)> plotted{};
  bool from_zero = false;
};

/// An estimated curve beside what chance would give.
struct CurveView {
  CurveStyle style;
  std::vector<double> distances;
  std::vector<double> values;
  std::string label = "Observed";
  std::vector<double> reference{};  ///< This is the null's mean, or empty if that is not known.
  std::string reference_label = "Random";
  std::optional<Band> band{};

  /// If the curve has an envelope among these, that becomes its band and the mean of the simulations its reference.
  void take_envelope(const std::vector<Envelope>& envelopes, std::string_view name, double alpha);

  /// Says where the curve is above and below its band, which it must have, in words that agree with the
  /// verdict that the report already has.
  void describe(const Unit& unit, Report& report) const;
  /// Makes a finding of the distances at which the curve is above its band, or below it. `meaning` says what that
  /// shows. It adds none if there are no such distances.
  void add_departure(bool above, Finding::Kind kind, std::string_view meaning, const Unit& unit, Report& report) const;
  /// `others` are drawn beneath the curve.
  Panel panel(std::vector<Series> others = {}) const;
  /// Returns other values at the same distances, as they are plotted.
  std::vector<double> plotted(std::vector<double> others) const;

 private:
  std::vector<bool> beyond(bool above) const;
};

}  // namespace stipple
