#pragma once

// How far a hotspot or an empty patch reaches.
//
// The contour of z at the critical value joins the centres of kernels, not the events under them: it is too small for a
// weak hotspot, and too large for a strong one. So the sites around a peak are listed in the order in which a falling
// contour would take them in, and the list is cut by what the sites themselves hold.

#include <functional>
#include <queue>
#include <unordered_set>

#include "core/inference/scanner.h"

namespace stipple {

class Patch {
 public:
  /// Gives the height of a site, or null where the patch may not go. It is called once for each site that is met.
  using Heights = std::function<double(std::size_t site)>;
  /// Scores a count against its expectation.
  using Score = std::function<double(double count, double expected)>;

  /// Lists the sites above the critical value that are connected to a peak.
  Patch(std::size_t peak, double height, double critical, const Scanner& scanner, Heights heights);

  /// Goes on from there downhill, for as long as the heights are above 0.
  void descend();

  /// The sites from the first to any other are connected.
  const Scanner::Sites& sites() const { return sites_; }

  /// Returns how many sites to keep: those with the best score together, and more halfway to the next event. The cut is
  /// always along a contour. `held` gives what a site holds.
  std::size_t cut(const Score& score, const std::function<Holding(std::size_t site)>& held) const;

 private:
  /// Lists the highest site on the front, and puts its neighbours there.
  void advance(bool may_climb);

  const Scanner& scanner_;
  Heights heights_;
  Scanner::Sites sites_;
  std::vector<double> levels_;  ///< Each site is taken in when the contour falls to this.
  std::unordered_set<std::size_t> met_;
  std::priority_queue<std::pair<double, std::size_t>> front_;
};

}  // namespace stipple
