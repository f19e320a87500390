#include "core/inference/curve_test.h"

#include "tests/support/test.h"

namespace stipple::test {
namespace {

/// Two curves of noise for the data and 99 simulations. The data's second curve is shifted at its last distance.
std::vector<Curves> noise_with_shift(double shift, double sign) {
  Random random(1, Random::Use::Model, 0);
  std::vector<Curves> all(100, {{"K", std::vector<double>(3)}, {"F", std::vector<double>(3), sign}});
  for (Curves& curves : std::span(all).subspan(1)) {
    for (double& value : curves[0].values) value = random.normal();
    for (double& value : curves[1].values) value = 50 + random.normal();
  }
  all[0][1].values = {50, 50, 50 + shift};
  return all;
}

}  // namespace

TEST_CASE("One test covers several curves, and reads each by its own sign") {
  const double shift = GENERATE(-9.0, 9.0);
  const double sign = GENERATE(-1.0, 1.0);
  const CurveTest test = CurveTest::of(noise_with_shift(shift, sign), {10, 20, 30}, {99});
  // The data come first by height. Only the one curve that comes first by rank length can be ahead of them.
  CHECK(test.judgement.p_value <= 0.02);
  CHECK(test.judgement.verdict == (shift * sign > 0 ? Verdict::Clustered : Verdict::Regular));
  CHECK(test.judgement.distance == 30);
  CHECK(test.farthest == "F");
  CHECK(named(test.envelopes, "F").mean[1] == Approx(50).margin(0.4));
  CHECK(named(test.envelopes, "K").mean[1] == Approx(0).margin(0.4));
  CHECK(CurveTest::of(noise_with_shift(0, sign), {10, 20, 30}, {99}).judgement.verdict == Verdict::Random);
}

TEST_CASE("The leading curve decides the direction where it departs too") {
  std::vector<Curves> all = noise_with_shift(9, 1);
  all[0][0].values[0] = -4;
  CHECK(CurveTest::of(all, {10, 20, 30}, {99}).judgement.verdict == Verdict::Regular);
  CHECK(CurveTest::of(all, {10, 20, 30}, {99}, {}).judgement.verdict == Verdict::Clustered);
}

TEST_CASE("A test gets fewer simulations as they cost more, but never too few for its level") {
  const double alpha = GENERATE(0.05, 0.001);
  const Testing asked{9999, 7, alpha};
  std::size_t before = asked.simulations;
  for (const double work : {1e1, 1e3, 1e4, 1e5, 1e9}) {
    const Testing beside = afforded(asked, work);
    const Testing quick = afforded({0, 7, alpha}, work);
    CHECK(beside.simulations <= std::exchange(before, beside.simulations));
    CHECK(beside.simulations > simulations_needed(alpha));
    CHECK(beside.use != asked.use);
    CHECK((!quick || (quick.is_quick && quick.simulations >= simulations_needed(alpha))));
    CHECK(static_cast<bool>(quick) == (work <= (alpha == 0.05 ? 1e5 : 1e3)));
  }
  CHECK(afforded({39}, 1).simulations == 39);
}

}  // namespace stipple::test
