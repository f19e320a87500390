#pragma once

#include <cstdint>
#include <vector>

#include "core/inference/network/recording.h"
#include "core/inference/scanner.h"

namespace stipple {

/// The excess at one bandwidth, quick enough for thousands of patterns. Events are gathered at sites, which are the
/// middles of short cells and the junctions, and the kernel between any two sites is kept. Data and simulations are
/// gathered alike, so a test stays exact. It is safe to use from many threads.
class NetworkScan {
 public:
  /// The recording must outlive it. Throws DataError if the kernels would not fit in memory.
  NetworkScan(const NetworkRecording& recording, const Smoother& smoother, Monitor& monitor);

  /// The cells are the first sites, and have their lengths as weights. A site for each node follows them.
  const Places& cells() const { return cells_; }
  std::size_t cell_of(Place place) const { return cell_holding(cells_, place); }
  /// Returns the junction that the place is at, or else its cell.
  std::size_t site_of(Place place) const;
  /// Returns the weight that the null puts at a site.
  double share(std::size_t site) const;

  /// Returns the kernel sum at each site.
  std::vector<double> counts(const Places& events) const;
  double excess(std::size_t site, double count) const {
    return recording_.excess(count, sums_[site].expected, sums_[site].variance);
  }
  /// Returns z at each site, if the sites had these tallies.
  std::vector<double> excess_of(const std::vector<Tally>& sites) const;
  double intensity(std::size_t site, double count) const { return count > 0 ? count / sums_[site].mass : 0; }
  /// Returns the greatest |z| of a pattern, or `least` if that is more.
  double greatest(const Places& events, double least) const;

 private:
  struct Neighbour {
    std::uint32_t site;
    float height;
  };

  const NetworkRecording& recording_;
  Places cells_;
  std::vector<std::vector<Neighbour>> neighbours_;
  std::vector<KernelSums> sums_;
};

}  // namespace stipple
