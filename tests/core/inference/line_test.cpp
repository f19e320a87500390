#include <numeric>

#include "core/inference/excess.h"
#include "core/inference/line/scanner.h"
#include "core/inference/nulls/line_nulls.h"
#include "tests/support/test.h"

namespace stipple::test {
namespace {

Stretch uniform_stretch(double length, std::size_t count, std::uint64_t seed) {
  Random random(seed, Random::Use::Model, 0);
  return {length, random.sorted_uniforms(count, length), {}, rounding_at(length)};
}

/// A row at the start of each unit interval.
Stretch counts_per_interval(std::size_t intervals, double mean, std::uint64_t seed) {
  Random random(seed, Random::Use::Model, 0);
  Stretch stretch{static_cast<double>(intervals), {}, {}, rounding_at(static_cast<double>(intervals))};
  for (std::size_t k = 0; k < intervals; ++k) {
    stretch.x.push_back(static_cast<double>(k));
    stretch.w.push_back(static_cast<double>(random.poisson(mean)));
  }
  return stretch;
}

}  // namespace

TEST_CASE("The standardised excess has its formula, and can be turned back into a count") {
  CHECK(standardised_excess(30, 0.2) == Approx(std::sqrt(2 * (30 * std::log(150) - 29.8))));
  CHECK(standardised_excess(0, 8) == Approx(-4));
  CHECK(standardised_excess(1e12 + 2e6, 1e12) == Approx(2).epsilon(1e-5));
  const double expected = GENERATE(1e-4, 0.3, 7.0, 1e6);
  for (const double z : {-3.7, -0.01, 0.5, 4.2}) {
    const double count = count_at_excess(z, expected);
    CHECK(standardised_excess(count, expected) == Approx(std::max(z, -std::sqrt(2 * expected))).epsilon(1e-7));
  }
}

TEST_CASE("z along a stretch equals the direct sums, with weights, exposure and both ends") {
  Stretches stretches{clustered_stretch(1, 1), uniform_stretch(2, 50, 2)};
  for (Stretch& stretch : stretches) stretch.w = with_weights({Path(stretch.x.size())}, 3).weights;
  stretches[0].exposure = 3;
  const Stretch& first = stretches[0];
  const Smoother smoother{GENERATE(Kernel::Uniform, Kernel::Epanechnikov, Kernel::Quartic, Kernel::Gaussian),
                          GENERATE(0.04, 0.7)};
  double total = 0;
  double squares = 0;
  for (const Stretch& stretch : stretches) {
    for (const double w : stretch.w) {
      total += w;
      squares += w * w;
    }
  }
  const Pieces pieces{1, 0.03};
  const ExcessProfile profile(first, 0, LineRecording::of(stretches), pieces, smoother);
  std::vector<double> got;
  std::vector<double> wanted;
  for (std::size_t k = 0; k < pieces.size(); ++k) {
    constexpr int kPanels = 4000;
    const double at = pieces.middle(k);
    const double from = std::max(0.0, at - smoother.reach());
    const double width = (std::min(1.0, at + smoother.reach()) - from) / kPanels;
    double c = 0;
    double e = 0;
    double v = 0;
    for (std::size_t i = 0; i < first.x.size(); ++i) c += first.w[i] * direct::kernel(smoother, at - first.x[i]);
    for (int i = 0; i < kPanels; ++i) {
      const double kernel = direct::kernel(smoother, at - from - (i + 0.5) * width);
      e += kernel * total * 3 / 5 * width;
      v += kernel * kernel * total * 3 / 5 * width * squares / total;
    }
    wanted.push_back(standardised_excess(c * e / v, e * e / v));
    got.push_back(profile.z(k, direct::line_intensity(first, smoother, at)));
  }
  CHECK(worst_error(got, wanted) < 1e-4);
  std::vector<double> space;
  const auto [low, high] = std::minmax_element(wanted.begin(), wanted.end());
  CHECK(profile.greatest(first, 0, space) == Approx(std::max(-*low, *high)).epsilon(1e-5));
}

TEST_CASE("The profile leaves its envelope exactly when the test rejects") {
  Log log;
  int rejected = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Stretches data{uniform_stretch(10, 60, seed)};
    data[0].w = with_weights({Path(60)}, seed).weights;
    const LineRecording recording = LineRecording::of(data);
    const LineRung scan{{Kernel::Quartic, 1.5}, {Pieces::evenly(10, 0.2)}};
    const HotspotTest test = find_hotspots(
        *line_scanner(data, recording, scattered_events(data, recording), {scan}, log), {39, seed, 0.25}, log);
    const ExcessProfile profile(data[0], 0, recording, scan.pieces[0], scan.smoother);
    const std::vector<double> values = profile.profiler().intensity(data[0], log);
    bool above = false;
    bool below = false;
    for (std::size_t k = 0; k < values.size(); ++k) {
      above = above || values[k] > profile.intensity_at(k, test.critical);
      below = below || values[k] < profile.intensity_at(k, -test.critical);
    }
    CHECK((above || below) == (test.judgement.p_value <= 0.25));
    INFO("seed " << seed << ", with z = " << test.judgement.z);
    CHECK((test.judgement.z > test.critical) <= !test.hotspots.empty());
    CHECK((above || below) >= !test.hotspots.empty());
    rejected += above || below ? 1 : 0;
  }
  CHECK(rejected == Approx(50).margin(15));
}

TEST_CASE("The step that positions were rounded to is found far from the origin, and no step where there is none") {
  const double step = GENERATE(0.01, 0.25, 100.0);
  const double origin = GENERATE(0.0, 6'000'000.5);
  std::vector<double> positions = uniform_stretch(GENERATE(30, 20'000) * step, 200, 1).x;
  const double rounding = rounding_at(origin + positions.back());
  for (double& x : positions) x += origin;
  CHECK_FALSE(Ruler::of(positions, rounding));
  for (double& x : positions) x = origin + step * std::round((x - origin) / step);
  const std::optional<Ruler> ruler = Ruler::of(positions, rounding);
  REQUIRE(ruler);
  CHECK(ruler->step == Approx(step).epsilon(1e-6));
}

TEST_CASE("A few positions that were noted more exactly do not hide the rounding of the rest") {
  std::vector<double> positions = uniform_stretch(100, 300, 1).x;
  const std::size_t strays = GENERATE(1, 14, 40);
  const double finer = GENERATE(0.5, 0.123456789);
  for (double& x : positions) x = std::round(x);
  for (std::size_t i = 0; i < strays; ++i) positions[i] = static_cast<double>(2 * i) + finer;
  const std::optional<Ruler> ruler = Ruler::of(positions, rounding_at(100));
  CHECK((ruler ? ruler->step : 0) == Approx(strays <= 15 ? 1 : finer == 0.5 ? 0.5 : 0));
}

TEST_CASE("Rounded events, counts per interval and a regular row are told apart") {
  Stretch rounded = uniform_stretch(50, 2000, 1);
  for (double& x : rounded.x) x = std::floor(x);
  const LineRecording cut_down = LineRecording::of({rounded});
  CHECK_FALSE(cut_down.intervals);
  CHECK(cut_down.ticks[0].first_share == 1);
  CHECK(cut_down.ticks[0].last_share == 0);
  rounded = uniform_stretch(50, 2000, 1);
  for (double& x : rounded.x) x = std::round(x);
  CHECK(LineRecording::of({rounded}).ticks[0].last_share == 0.5);

  Stretch table = counts_per_interval(40, 3, 1);
  CHECK(LineRecording::of({table}).intervals == Intervals::Counts);
  table.w[3] = 0.5;
  CHECK(LineRecording::of({table}).intervals == Intervals::Values);
  table.w.clear();
  CHECK_FALSE(LineRecording::of({table}).ruler);
}

TEST_CASE("Scattered counts keep their total, and follow the exposure") {
  Stretches data{counts_per_interval(30, 5, 1), counts_per_interval(30, 5, 2)};
  data[1].exposure = 4;
  const LineRecording recording = LineRecording::of(data);
  const auto first_share = [&](const Stretches& drawn, Monitor& /*monitor*/) {
    const auto total = [](const Stretch& stretch) { return std::accumulate(stretch.w.begin(), stretch.w.end(), 0.0); };
    return total(drawn[0]) + total(drawn[1]) == recording.weight ? total(drawn[0]) / recording.weight : kNull;
  };
  Log log;
  const std::vector<double> shares = simulate(scattered_events(data, recording), {400}, "", log, first_share);
  CHECK(std::accumulate(shares.begin(), shares.end(), 0.0) / 400 == Approx(0.2).margin(0.005));
}

}  // namespace stipple::test
