#include "core/inference/profile_test.h"

#include "core/estimators/line/line_curves.h"
#include "tests/support/test.h"

namespace stipple::test {

TEST_CASE("The profile leaves its envelope exactly when the test rejects") {
  Log log;
  const bool chosen = GENERATE(false, true);
  int rejected = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Random random(seed, Random::Use::Model, 0);
    const std::vector<Stretch> data{{10, random.sorted_uniforms(60, 10), with_weights({Path(60)}, 1).weights}};
    const Criterion criterion = line_criterion(data, {}, log);
    const ProfileRecipe recipe{Smoother::like_interval(Kernel::Quartic, chosen ? criterion.t[criterion.lowest()] : 1),
                               [](double length, const Smoother&) { return Pieces::evenly(length, 0.2); }, chosen};
    const Envelope envelope = test_profile(data, recipe, {39, seed, 0.25}, log).envelope;
    const std::vector<double> profile = Profiler({10, 0.2}, recipe.smoother, 60, 0).intensity(data[0], log);
    bool leaves = false;
    for (std::size_t k = 0; k < profile.size(); ++k)
      leaves = leaves || profile[k] > envelope.high[k] * (1 + 1e-9) || profile[k] < envelope.low[k] * (1 - 1e-9);
    CHECK(leaves == (envelope.p_value <= 0.25));
    rejected += leaves ? 1 : 0;
  }
  CHECK((rejected >= 6 && rejected <= 24));
}

}  // namespace stipple::test
