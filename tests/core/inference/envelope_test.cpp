#include "core/inference/envelope.h"

#include "core/models/random.h"
#include "tests/support/test.h"

namespace stipple::test {

TEST_CASE("Extreme rank length orders curves by their most extreme ranks") {
  // The two-sided ranks are (1 1 2), (1 2 3), (2 2 2), (1 3 3) and (1 1 2), each sorted.
  const Ensemble curves{{5, 5, 4}, {1, 2, 3}, {2, 4, 2}, {3, 3, 1}, {4, 1, 5}};
  CHECK(worst_error(extreme_rank_length(curves), {0.4, 0.6, 1, 0.8, 0.4}) < 1e-12);
  CHECK(global_envelope(Ensemble(20, {0, kNull}), 0.05).p_value == 1);
  CHECK(simulations_needed(0.05) == 19);
  CHECK(simulations_needed(0.03) == 33);
}

TEST_CASE("One high point among many is found, which its rank alone does not show") {
  Random random(1, Random::Use::Model, 0);
  Ensemble curves(200, std::vector<double>(500));
  for (auto& curve : curves) std::generate(curve.begin(), curve.end(), [&] { return random.normal(); });
  // Where nearly every curve is zero, one pair must not count as a great height.
  for (std::size_t i = 0; i < curves.size(); ++i) {
    for (std::size_t k = 0; k < 30; ++k) curves[i][k] = i == k + 1 ? 1 : 0;
  }
  curves[0][250] = 8;
  CHECK(extreme_rank_length(curves)[0] > 0.2);
  const Envelope envelope = global_envelope(curves, 0.05);
  CHECK(envelope.p_value <= 0.01);
  CHECK(envelope.high[250] < 4);
}

TEST_CASE("Of exchangeable curves the share alpha is rejected, and only those leave the envelope") {
  Random random(2, Random::Use::Model, 0);
  Ensemble curves(100, std::vector<double>(40));
  for (auto& curve : curves) std::generate(curve.begin(), curve.end(), [&] { return random.exponential(); });
  int rejected = 0;
  for (std::size_t turn = 0; turn < curves.size(); ++turn) {
    std::rotate(curves.begin(), curves.begin() + 1, curves.end());
    const Envelope envelope = global_envelope(curves, 0.1);
    rejected += envelope.p_value <= 0.1 ? 1 : 0;
    for (std::size_t k = 0; k < 40 && envelope.p_value > 0.1; ++k)
      CHECK(curves[0][k] == std::clamp(curves[0][k], envelope.low[k], envelope.high[k]));
  }
  CHECK(rejected == 10);
}

}  // namespace stipple::test
