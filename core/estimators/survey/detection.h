#pragma once

// Distance sampling along lines (Buckland and others 2001). An animal at the offset x from the line is seen with the
// chance g(x), which is 1 on the line. So each sighting stands for one over the mean of g across the strip.

#include <vector>

#include "geometry/base/monitor.h"
#include "geometry/base/primitives.h"

namespace stipple {

struct Detection {
  enum class Key { HalfNormal, HazardRate };

  Key key = Key::HalfNormal;
  double scale = 1;
  double shape = kNull;  ///< Only the hazard-rate has one, which is above 1.

  int parameters() const { return key == Key::HalfNormal ? 1 : 2; }
  /// Returns g: exp(−x²/2σ²), or 1 − exp(−(x/σ)^−b).
  double operator()(double offset) const;
  /// Returns the integral of g in closed form.
  double integral(Interval offsets) const;
};

/// The offsets of the sightings in a strip on one side of the line.
struct Offsets {
  Interval strip;
  std::vector<double> values;  ///< They are in rising order, and in the strip.
  /// If the offsets are known only by band, these are the bands' edges, from one side of the strip to the other.
  std::vector<double> bands{};

  /// Returns how many lie from each edge up to the next. The last bar includes its upper edge.
  std::vector<double> counts(const std::vector<double>& edges) const;
  /// Returns the edges of a histogram: the bands, or else round ones that do not cut through a heap of equal offsets.
  std::vector<double> bars() const;
};

struct DetectionFit {
  Detection g;
  double aic = 0;
  double half_width = 0;  ///< This is μ, the integral of g over the strip.
  double cv = 0;          ///< This is that of μ, with the outer product of the scores as the information.
  /// If so, the hazard-rate has run to a spike on the line, where its likelihood has no sound maximum.
  bool is_spike = false;

  /// Maximises the likelihood of g(x)/μ, or of the counts in the bands. There must be offsets, and more bands than
  /// parameters if there are any.
  static DetectionFit of(const Offsets& offsets, Detection::Key key, const Monitor& monitor);

  /// Returns the p-value of χ² over the bars, joined until each expects five. It is null if too few are left.
  double p_of_fit(const Offsets& offsets) const;
};

/// A squared coefficient of variation, with its degrees of freedom.
struct Variation {
  double cv2 = 0;
  double freedom = 1;

  /// Returns that of the rate of sightings, from how it differs between lines. With one line the count is taken as
  /// Poisson's.
  static Variation of_rate(const std::vector<double>& counts, const std::vector<double>& lengths);
  static Variation of_mean(const std::vector<double>& values);
  /// Returns that of a product of independent estimates, with Satterthwaite's degrees of freedom.
  static Variation of_product(const std::vector<Variation>& parts);

  /// Returns C of the lognormal interval from D/C to D·C, which misses with the chance alpha.
  double factor(double alpha) const;
};

}  // namespace stipple
