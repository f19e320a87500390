#pragma once

#include "core/inference/monte_carlo.h"
#include "core/inference/types/group_test.h"
#include "core/inference/types/typed_plot.h"

namespace stipple {

/// Tests every pair of types at every distance, in all plots together.
///
/// A first set of 128 patterns of the null gives each sum its mean and its variance. Any other pattern, the data too,
/// is then scored by the signed root deviance of a count with those moments, so that one chance pair of two rare types
/// does not outweigh all else. Each pair of types keeps its greatest |z|, and those go to ManyTests. So no simulated
/// curve is kept, and the test is exact.
struct TypeTest {
  /// So many more patterns of the null give the means and the variances.
  static constexpr std::size_t kPilots = 128;

  struct Pair {
    std::size_t a = 0;
    std::size_t b = 0;
    /// These are K, its mean under the null, and its limits there. A value is null where it is not defined or tested.
    std::vector<double> k{};
    std::vector<double> expected{};
    std::vector<double> low{};
    std::vector<double> high{};
    std::size_t step = 0;  ///< It departs most at this distance.
    double z = kNull;
    double p_value = kNull;
    /// Each plot has its pairs as a multiple of chance, over all the distances.
    std::vector<Score> scores{};

    double ratio() const { return expected[step] > 0 ? k[step] / expected[step] : kNull; }
  };

  std::vector<Pair> pairs;  ///< They are in the order of the table's rows.
  std::size_t capped = 0;
  std::size_t fixed = 0;  ///< So many pairs of types are not tested, since no shuffle can change them.
  /// So many of the first steps lie within a spacing that all points keep. Shifts would break that, and so find every
  /// pair apart. They are left the data's own pairs there.
  std::size_t spaced = 0;

  /// Only the first `compared` types are tested, and any others are just places to shuffle among.
  static TypeTest of(const std::vector<TypedPlot>& plots, std::size_t compared, bool shifts, const Testing& testing,
                     Monitor& monitor);
};

}  // namespace stipple
