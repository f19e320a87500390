#include "core/estimators/trend/kernel_trend.h"
#include "tests/support/test.h"

namespace stipple::test {

TEST_CASE("A lone point takes the trend that one neighbour would give") {
  Log log;
  const Window window = window_of("POLYGON((0 0, 100 0, 100 100, 0 100, 0 0))");
  const std::vector<double> trend = KernelTrend(window, 2, 0).at_points({{50, 50}, {52, 50}, {50, 52}, {90, 10}}, log);
  CHECK(trend[0] == Approx(2 * std::exp(-0.5) / (8 * kPi)));
  CHECK(trend[3] == Approx(1 / (8 * kPi)));
}

}  // namespace stipple::test
