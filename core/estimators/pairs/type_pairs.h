#pragma once

// The close pairs between every two of many types, from one pass over the pairs.

#include <memory>

#include "core/estimators/pairs/pair_summary.h"

namespace stipple {

/// Each point's type, from 0.
using TypeLabels = std::vector<std::uint8_t>;

/// The layout of a table that has a row for each two types a ≤ b, and in it a value for each distance.
struct TypeTable {
  std::size_t types = 0;
  std::size_t steps = 0;

  std::size_t rows() const { return types * (types + 1) / 2; }
  std::size_t size() const { return rows() * steps; }
  static std::size_t row_of(std::size_t a, std::size_t b) {
    return std::max(a, b) * (std::max(a, b) + 1) / 2 + std::min(a, b);
  }
};

/// Sums the edge weights of the pairs within each distance, by the types of their two points. Such a sum over the
/// number of possible pairs, times the window's area, is the cross-type K. A pair at exactly a distance is within it.
/// Each weight is good to 1e-9.
///
/// Many labellings of the same points share one search for the pairs. Those are held a few thousand at a time, sorted
/// by distance, and each is added to 16 tables in turn, whose parts for that distance stay in the first-level cache. So
/// the memory follows the points and the tables, and not the pairs. It is safe to use from many threads.
class TypePairs {
 public:
  /// Labellings are counted so many at a time.
  static constexpr std::size_t kLanes = 16;

  /// The window must outlive this.
  TypePairs(const Window& window, const PairSettings& settings, std::size_t types, Monitor& monitor);

  const TypeTable& table() const { return table_; }
  /// Returns the points in the order that labels follow.
  PointStrips sorted(const Pattern& points) const { return numbered_strips(points, window_, reach_); }

  struct Sums {
    std::vector<std::vector<double>> tables;
    std::size_t capped = 0;
  };
  /// Returns a table for each of `count` labellings, which labels_of() gives by their number.
  Sums within(const PointStrips& points, std::size_t count, const std::function<TypeLabels(std::size_t)>& labels_of,
              const Monitor& monitor) const;
  /// Returns the table of pairs whose lower type is in the first set, and whose higher type is in the second. Each
  /// point has the label at its row.
  std::vector<double> across(const Sample& sample, const TypeLabels& labels, const Monitor& monitor) const;

 private:
  PairSearch search() const { return {window_, covariance_.get(), settings_.correction, reach_, {}}; }
  std::size_t step_of(double distance) const;
  void accumulate(std::vector<double>& sums) const;

  const Window& window_;
  PairSettings settings_;
  TypeTable table_;
  double tolerance_;
  double reach_;
  double per_distance_;
  std::unique_ptr<SetCovariance> covariance_;
};

}  // namespace stipple
