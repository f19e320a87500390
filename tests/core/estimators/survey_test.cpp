#include "core/estimators/survey/detection.h"
#include "core/estimators/survey/joint_sets.h"
#include "core/io/text/bearings.h"
#include "core/models/random.h"
#include "tests/support/test.h"

namespace stipple::test {
namespace {

using Key = Detection::Key;

double summed(const Detection& g, Interval offsets) {
  constexpr int kSteps = 20'000;
  double sum = 0;
  for (int k = 0; k < kSteps; ++k) sum += g(std::lerp(offsets.from, offsets.to, (k + 0.5) / kSteps));
  return sum * offsets.length() / kSteps;
}

Offsets seen_by(const Detection& g, Interval strip, std::size_t count) {
  Random random(1, Random::Use::Thinning, 0);
  Offsets offsets{strip, {}};
  while (offsets.values.size() < count) {
    const double offset = std::lerp(strip.from, strip.to, random.uniform());
    if (random.uniform() < g(offset)) offsets.values.push_back(offset);
  }
  std::sort(offsets.values.begin(), offsets.values.end());
  return offsets;
}

double log_likelihood(const Detection& g, const Offsets& offsets) {
  const double whole = summed(g, offsets.strip);
  double sum = 0;
  for (const double x : offsets.values) {
    const auto end = std::upper_bound(offsets.bands.begin(), offsets.bands.end(), x);
    sum += std::log((offsets.bands.empty() ? g(x) : g.integral({end[-1], *end})) / whole);
  }
  return sum;
}

Poles two_sets(std::uint64_t seed) {
  Random random(seed, Random::Use::Thinning, 0);
  Poles poles;
  for (int i = 0; i < 90; ++i) {
    const Attitude mean = i % 3 == 0 ? Attitude{30, 100} : Attitude{88, 355};
    poles.axes.push_back(
        Attitude{mean.dip + 12 * random.uniform() - 6, mean.azimuth + 12 * random.uniform() - 6}.pole());
    poles.weights.push_back(1 + random.uniform());
  }
  return poles;
}

}  // namespace

TEST_CASE("the integral of a detection function equals its sum") {
  for (const Detection g : {Detection{Key::HalfNormal, 30},
                            {Key::HazardRate, 30, 1.01},
                            {Key::HazardRate, 30, 3},
                            {Key::HazardRate, 200, 20}}) {
    for (const Interval part : {Interval{0, 100}, {20, 45}})
      CHECK(g.integral(part) == Approx(summed(g, part)).epsilon(1e-7));
  }
}

TEST_CASE("a detection function is fitted where its likelihood is greatest") {
  const Detection truth = GENERATE(Detection{Key::HalfNormal, 40}, Detection{Key::HazardRate, 40, 3});
  Offsets offsets = seen_by(truth, {GENERATE(0.0, 10.0), 120}, 400);
  if (GENERATE(false, true)) offsets.bands = {offsets.strip.from, 25, 40, 60, 90, 120};
  const DetectionFit fit = DetectionFit::of(offsets, truth.key, Monitor());
  const double best = log_likelihood(fit.g, offsets);
  CHECK(fit.aic == Approx(2 * truth.parameters() - 2 * best).epsilon(1e-7));
  for (const double scale : {0.999, 1.001}) {
    for (const double shape : {0.999, 1.0, 1.001})
      CHECK(log_likelihood({truth.key, scale * fit.g.scale, shape * fit.g.shape}, offsets) < best);
  }
  CHECK(std::abs(fit.half_width / truth.integral(offsets.strip) - 1) < 3 * fit.cv);

  offsets.strip = {1000 * offsets.strip.from, 1000 * offsets.strip.to};
  for (std::vector<double>* lengths : {&offsets.values, &offsets.bands}) {
    for (double& length : *lengths) length *= 1000;
  }
  const DetectionFit scaled = DetectionFit::of(offsets, truth.key, Monitor());
  CHECK(scaled.half_width == Approx(1000 * fit.half_width).epsilon(1e-5));
  CHECK(scaled.cv == Approx(fit.cv).epsilon(1e-4));
}

TEST_CASE("in a wide strip the half-normal's scale is the root mean square") {
  const Offsets offsets{{0, 1000}, {1, 2, 2, 4, 10}};
  const DetectionFit fit = DetectionFit::of(offsets, Key::HalfNormal, Monitor());
  CHECK(fit.g.scale == Approx(5).epsilon(1e-6));
  // Each score is x²/σ² − 1, and μ grows as σ.
  CHECK(fit.cv == Approx(1 / std::sqrt(square(0.96) + 2 * square(0.84) + square(0.36) + 9)).epsilon(1e-5));
}

TEST_CASE("the parts of a density's variance combine as Buckland has them") {
  const Variation rate = Variation::of_rate({1, 7, 4}, {1, 2, 3});
  CHECK(rate.cv2 == Approx(1.5 * (1 + 9 + 4) / 144));
  CHECK(Variation::of_mean({1, 3}).cv2 == Approx(0.25));
  CHECK(Variation::of_product({{0.01, 10}, {0.01, 10}, {}}).freedom == Approx(20));
  CHECK(Variation{0.04, 10}.factor(0.05) == Approx(std::exp(2.228139 * std::sqrt(std::log(1.04)))).epsilon(1e-6));
}

TEST_CASE("sets survive turning, reordering and reversing their poles") {
  const Poles poles = two_sets(GENERATE(1U, 2U, 3U));
  const JointSets found = JointSets::find(poles, std::nullopt, Monitor());
  REQUIRE(found.sets.size() == 2);
  CHECK(found.sets[0].count == 60);
  CHECK(angle_between(found.sets[0].pole, Attitude{88, 355}.pole()) < 2);
  CHECK(angle_between(found.sets[1].pole, Attitude{30, 100}.pole()) < 2);

  Poles other{{}, {poles.weights.rbegin(), poles.weights.rend()}};
  const auto turned = [](Vec3 v) { return Vec3{v.z, v.x, v.y}; };
  for (std::size_t i = poles.axes.size(); i-- > 0;)
    other.axes.push_back(turned(i % 2 == 0 ? poles.axes[i] : Vec3{} - poles.axes[i]));
  const JointSets again = JointSets::find(other, std::nullopt, Monitor());
  REQUIRE(again.labels == std::vector(found.labels.rbegin(), found.labels.rend()));
  CHECK(angle_between(again.sets[0].pole, turned(found.sets[0].pole)) < 1e-5);
  CHECK(again.sets[1].spread == Approx(found.sets[1].spread));
}

TEST_CASE("bearings are read as they are written in the field") {
  CHECK(read_quadrant("N30E") == 30);
  CHECK(read_quadrant("s 45\u00b0 w") == 225);
  CHECK(read_quadrant("N10,5W") == 349.5);
  CHECK(read_quadrant("S10E") == 170);
  for (const char* other : {"N91E", "NE", "30E", "N30", ""}) CHECK_FALSE(read_quadrant(other));
  CHECK(read_sided_angle("45 SE").value_or(SidedAngle{}).side == 135);
  CHECK_FALSE(read_sided_angle("45SN"));
}

}  // namespace stipple::test
