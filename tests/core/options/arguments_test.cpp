#include "core/options/arguments.h"

#include "core/inputs/lengths.h"
#include "tests/support/test.h"

namespace stipple::test {

constexpr Option kDistance{.name = "max_distance", .type = OptionType::Length, .words = "auto", .least = kAboveZero};
constexpr Option kSteps{.name = "steps", .type = OptionType::Integer, .fallback = "8", .least = 1, .most = 100};

TEST_CASE("Options are checked, and lengths converted") {
  const auto given = [](const std::string& key, const std::string& value) {
    return Arguments({&kDistance, &kSteps}, {{key, value}});
  };
  const Unit feet{"us-ft", 1200.0 / 3937};
  CHECK(length_in(given("MAX-Distance", "0.5 km").named(kDistance), {"m", 1}) == 500);
  CHECK(length_in(given("max_distance", "30ft").named(kDistance), feet) == 30);
  CHECK(*length_in(given("max_distance", "1200m").named(kDistance), feet) == Approx(3937));
  CHECK(length_in(given("max_distance", "1e3").named(kDistance), {}) == 1000);
  CHECK_FALSE(length_in(given("max_distance", "Auto").named(kDistance), {}));
  CHECK(given("max_distance", "1").count(kSteps) == 8);
  CHECK(has(failure_of([&] { length_in(given("max_distance", "5m").named(kDistance), {}); }), "--unit"));
  CHECK(has(failure_of([&] { given("max_distanse", "1"); }), "nearest is --max-distance"));
  for (const char* bad : {"0", "-1", "nan", "inf", "1e99", "1,5", "5 furlongs", ""})
    CHECK_THROWS_AS(given("max_distance", bad), UsageError);
  for (const char* bad : {"2.5", "101", "3m"}) CHECK_THROWS_AS(given("steps", bad), UsageError);
}

TEST_CASE("Reading an option that is not declared is a bug, unless it is withheld") {
  constexpr Option kOtherSteps{.name = "steps", .fallback = "256"};
  Arguments args({&kSteps}, {});
  CHECK(args.count(kOtherSteps) == 8);
  CHECK_THROWS_AS(args.text(kDistance), std::logic_error);
  CHECK_THROWS_AS(args.given(kDistance), std::logic_error);
  args.withhold({&kDistance});
  CHECK_FALSE(args.given(kDistance));
}

}  // namespace stipple::test
