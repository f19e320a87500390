#include "core/analyses/shared/testing.h"

namespace stipple {

std::optional<Testing> testing_from(const Arguments& args) {
  using namespace option;
  if (!args.given(kSimulations)) return std::nullopt;
  const Testing testing{args.count(kSimulations), args.count(kSeed), args.number(kAlpha)};
  if (testing.simulations < simulations_needed(testing.alpha)) {
    throw UsageError("{} {} is too few for {} {}; at least {} are needed", kSimulations, testing.simulations, kAlpha,
                     testing.alpha, simulations_needed(testing.alpha));
  }
  return testing;
}

void check_curves_fit(const Testing& testing, double points, const Option& remedy) {
  constexpr double kMostValues = 2e8;
  if (points * static_cast<double>(testing.simulations) > kMostValues) {
    throw UsageError("{} {} on curves of {:.0f} points is over the limit of {:.0f} values; use fewer, or change {}",
                     option::kSimulations, testing.simulations, points, kMostValues, remedy);
  }
}

std::string describe_test(const Testing& testing, double p_value) {
  return fmt::format("p = {:.3g} from {} simulations, which is {} at the {:g}% level", p_value, testing.simulations,
                     testing.rejects(p_value) ? "more than chance" : "within chance", 100 * testing.alpha);
}

}  // namespace stipple
