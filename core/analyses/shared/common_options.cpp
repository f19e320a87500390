#include "core/analyses/shared/common_options.h"

#include "core/inference/envelope.h"

namespace stipple {

Density Density::of(const Job& job, const Unit& unit, bool planar) {
  using option::kPer;
  const std::string name = job.args.text(kPer);
  if (name.empty()) return {1, planar ? unit.name + "2" : unit.name};
  if (name == "ha" && !planar) throw UsageError("{} ha is an area; along a line choose a length, such as km", kPer);
  if (unit.metres == 0) {
    throw DataError("{} {} needs to know the data's unit of length; give that with {} or {}", kPer, name, option::kUnit,
                    option::kInputCrs);
  }
  const double side = unit.count_in(unit_named(name).value_or(Unit{name, 100}).metres);
  return {planar ? side * side : side, planar && name != "ha" ? name + "2" : name};
}

std::optional<Testing> Testing::of(const Job& job) {
  using namespace option;
  if (!job.args.given(kSimulations)) return std::nullopt;
  const Testing testing{job.args.count(kSimulations), job.args.count(kSeed), job.args.number(kAlpha)};
  if (testing.simulations < simulations_needed(testing.alpha)) {
    throw UsageError("{} {} is too few for {} {}; at least {} are needed", kSimulations, testing.simulations, kAlpha,
                     testing.alpha, simulations_needed(testing.alpha));
  }
  return testing;
}

void Testing::check_size(double points, const Option& remedy) const {
  constexpr double kMostValues = 2e8;
  if (points * static_cast<double>(simulations) > kMostValues) {
    throw UsageError("{} {} on curves of {:.0f} points is over the limit of {:.0f} values; use fewer, or change {}",
                     option::kSimulations, simulations, points, kMostValues, remedy);
  }
}

std::string Testing::verdict(double p_value) const {
  return fmt::format("p = {:.3g} from {} simulations, which is {} at the {:g}% level", p_value, simulations,
                     p_value <= alpha * (1 + 1e-12) ? "more than chance" : "within chance", 100 * alpha);
}

std::optional<double> plausible_length(const Option& option, double least, double greatest, const Unit& unit,
                                       Job& job) {
  const std::optional<double> length = job.args.length(option, unit);
  if (!length) return length;
  const std::string hint = unit.metres > 0
                               ? fmt::format("a plain number is in {}, or add a unit as in 500m or 2km", unit.name)
                               : "it is in the same unit as the data";
  if (*length > greatest) {
    throw DataError("{} {} is too large for this survey, where it can be at most {}; check the unit: {}", option,
                    job.args.text(option), unit.show(greatest), hint);
  }
  if (*length < least) {
    job.monitor.warning("{} {} is tiny beside the spacing of the data; check the unit: {}", option,
                        job.args.text(option), hint);
  }
  return length;
}

}  // namespace stipple
