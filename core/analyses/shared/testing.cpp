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

std::string ground_of(const Judgement& judgement, const std::optional<Testing>& testing) {
  if (testing) return fmt::format("p = {:.3g} from {} simulations", judgement.p_value, testing->simulations);
  return fmt::format("z = {:.1f}{}", judgement.z, judgement.verdict == Verdict::Random ? " at the farthest" : "");
}

std::string describe_pairs(const Judgement& judgement, std::string_view pairs, std::string_view null,
                           const Unit& unit) {
  if (judgement.verdict == Verdict::Random) return fmt::format("The pattern cannot be told from {}", null);
  return fmt::format("There are {} {} than with {}, most clearly within {}", judgement.z > 0 ? "more" : "fewer", pairs,
                     null, unit.show(judgement.distance));
}

void say_verdict(Verdict verdict, const std::string& reason, Monitor& monitor) {
  monitor.summary("Verdict: {}. {}", name_of(verdict), reason);
}

}  // namespace stipple
