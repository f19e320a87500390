#include "core/analyses/shared/testing.h"

namespace stipple {

std::optional<Testing> testing_from(const Arguments& args, const Option& simulations) {
  using namespace option;
  if (args.count(simulations) == 0) return std::nullopt;
  const Testing testing{args.count(simulations), args.count(kSeed), args.number(kAlpha)};
  if (testing.simulations < simulations_needed(testing.alpha)) {
    throw UsageError("{} {} is too few for {} {}; at least {} are needed", kSimulations, testing.simulations, kAlpha,
                     testing.alpha, simulations_needed(testing.alpha));
  }
  return testing;
}

// All data sets share the default seed. With few simulations its luck then sets the level for all of them: by 2% either
// way with 99, and by 0.7% with 999. So there are many where they cost next to nothing.
std::optional<Testing> quick_testing(double work, std::uint64_t seed, double alpha) {
  constexpr double kFixedWork = 200;
  const std::size_t least = simulations_needed(alpha) + 1;
  for (const std::size_t rounds : {50, 25, 10, 5, 2, 1}) {
    const double most = rounds > 5 ? 5e5 : 4e6;
    if ((work + kFixedWork) * static_cast<double>(rounds * least) <= most)
      return Testing{rounds * least - 1, seed, alpha};
  }
  return std::nullopt;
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

void say_no_verdict(Monitor& monitor) {
  monitor.summary("No verdict: it takes simulations, which for this data are too slow to run unasked.");
}

void say_verdict(Verdict verdict, const std::string& reason, Monitor& monitor) {
  monitor.summary("Verdict: {}. {}", name_of(verdict), reason);
}

}  // namespace stipple
