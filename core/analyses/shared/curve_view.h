#pragma once

// The one way to describe and draw a summary's curve.

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/analyses/figure.h"
#include "core/inference/verdict.h"
#include "core/io/text/units.h"

namespace stipple {

/// Where a curve would lie by chance.
struct Band {
  std::string name;   ///< In a sentence: "the global envelope".
  std::string label;  ///< In a legend.
  std::vector<double> low;
  std::vector<double> high;
  bool is_test = false;  ///< Whether leaving it anywhere is significant.

  static Band global(const Envelope& envelope, const Testing& testing);
  /// Two standard deviations about `centre`, but not below zero.
  static Band pointwise(const std::vector<double>& centre, const std::vector<double>& sd);
};

/// How one kind of curve is named and plotted.
struct CurveStyle {
  std::string symbol;  ///< In a sentence: "g".
  std::string x_label;
  std::string y_label;
  /// What is plotted for the value at the k-th distance, if not the value itself.
  std::function<double(std::size_t k, double value)> plotted{};
  bool from_zero = false;
};

/// An estimated curve beside what chance would give.
struct CurveView {
  CurveStyle style;
  std::vector<double> distances;
  std::vector<double> values;
  std::string label = "Observed";
  std::vector<double> reference{};  ///< The null's mean; empty if that is not known.
  std::string reference_label = "Random";
  std::optional<Band> band{};

  /// Says where the curve is above and below its band, which it must have, in words that agree with the verdict.
  void describe(Verdict verdict, const Unit& unit, Monitor& monitor) const;
  /// `others` are drawn beneath the curve.
  Panel panel(std::vector<Series> others = {}) const;
  /// Other values at the same distances, as they are plotted.
  std::vector<double> plotted(std::vector<double> others) const;
};

}  // namespace stipple
