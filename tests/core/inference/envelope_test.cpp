#include "core/inference/envelope.h"

#include "tests/support/test.h"

namespace stipple::test {

TEST_CASE("Extreme rank length orders curves by their most extreme ranks") {
  // The two-sided ranks are (1 1 2), (1 2 3), (2 2 2), (1 3 3) and (1 1 2), each sorted.
  const Curves curves{{5, 5, 4}, {1, 2, 3}, {2, 4, 2}, {3, 3, 1}, {4, 1, 5}};
  CHECK(worst_error(extreme_rank_length(curves).shares, {0.4, 0.6, 1, 0.8, 0.4}) < 1e-12);
  const Envelope envelope = global_envelope(curves, 0.4);
  CHECK(envelope.p_value == 0.4);
  CHECK(envelope.low == std::vector<double>{1, 2, 1});
  CHECK(envelope.high == std::vector<double>{3, 4, 3});
  CHECK(global_envelope(Curves(20, {0, kNull}), 0.05).p_value == 1);
  CHECK(simulations_needed(0.05) == 19);
  CHECK(simulations_needed(0.03) == 33);
}

}  // namespace stipple::test
