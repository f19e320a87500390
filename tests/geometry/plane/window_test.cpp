#include "core/models/random.h"
#include "geometry/plane/circle_shares.h"
#include "geometry/plane/covariance_sweep.h"
#include "geometry/plane/cover.h"
#include "geometry/plane/set_covariance.h"
#include "tests/support/test.h"

namespace stipple::test {
namespace {

Window disc(double radius, int vertices) {
  Path ring;
  for (int i = 0; i <= vertices; ++i) ring.push_back(radius * heading(2 * kPi * (i % vertices) / vertices));
  return Window(dissolve({{ring}}));
}

double overlay_share(const Window& window, Vec2 shift) {
  return overlap_areas(window.polygons(), {&shift, 1})[0] / window.area();
}

double share_at(const SetCovariance& covariance, Vec2 shift) {
  const std::array<double, 16> dx{shift.x};
  const std::array<double, 16> dy{shift.y};
  const std::array<double, 16> d{norm(shift)};
  std::array<double, 16> out{};
  covariance.shares(dx.data(), dy.data(), d.data(), 1, out.data());
  return out[0];
}

}  // namespace

TEST_CASE("Overlapping, touching, nested and lone parts dissolve into the cells that they cover") {
  constexpr int kSide = 30;
  Random random(GENERATE(range(0, 20)), Random::Use::Model, 0);
  const auto whole = [&](int below) { return static_cast<int>(below * random.uniform()); };
  std::array<std::array<bool, kSide + 8>, kSide + 8> covered{};
  std::vector<Polygon> parts;
  for (int count = 2 + whole(60); count > 0; --count) {
    const int left = 1 + whole(kSide);
    const int bottom = 1 + whole(kSide);
    const int right = left + 1 + whole(6);
    const int top = bottom + 1 + whole(6);
    parts.push_back(outline({{1.0 * left, 1.0 * bottom}, {1.0 * right, 1.0 * top}}));
    for (int x = left; x < right; ++x) std::fill(&covered[x][bottom], &covered[x][top], true);
  }
  int cells = 0;
  int sides = 0;
  for (std::size_t x = 1; x < covered.size(); ++x) {
    for (std::size_t y = 1; y < covered.size(); ++y) {
      cells += covered[x][y] ? 1 : 0;
      sides += (covered[x][y] != covered[x - 1][y] ? 1 : 0) + (covered[x][y] != covered[x][y - 1] ? 1 : 0);
    }
  }
  const Region region = dissolve(parts);
  CHECK(region.area == cells);
  CHECK(region.perimeter == sides);
  CHECK(dissolve(region.polygons).repaired == 0);
}

TEST_CASE("Windows as digitised are repaired and dissolved") {
  CHECK(window_of("POLYGON((0 0, 2 2, 2 0, 0 2, 0 0))").area() == Approx(2));
  CHECK(window_of("POLYGON((0 0, 0 2, 2 2, 2 0, 0 0))").area() == Approx(4));
  CHECK(window_of("POLYGON((0 0, 2 0, 2 2, 0 2))").area() == Approx(4));
  const Window overlapping = window_of("MULTIPOLYGON(((0 0, 2 0, 2 2, 0 2, 0 0)), ((1 0, 3 0, 3 2, 1 2, 1 0)))");
  CHECK(overlapping.area() == Approx(6));
  CHECK(overlapping.perimeter() == Approx(10));
  CHECK(overlapping.rectangle().has_value());
  CHECK_FALSE(window_of("POLYGON((0 0, 3 0, 3 2, 0.001 2, 0 0))").rectangle().has_value());
  CHECK_THROWS_AS(window_of("POLYGON((0 0, 1 1, 2 2, 0 0))"), DataError);
}

TEST_CASE("A window contains its boundary and not its hole") {
  const Window window = window_of(kPlot, kUtm);
  Random random(1, Random::Use::Model, 0);
  int wrong = 0;
  for (int i = 0; i < 20000; ++i) {
    const Vec2 p = kUtm + Vec2{140 * random.uniform() - 15, 110 * random.uniform() - 10};
    wrong += window.contains(p) != direct::inside(window, p) ? 1 : 0;
  }
  for (const Segment& edge : window.index().segments()) {
    for (const double fraction : {0.0, 0.1, 1.0 / 3, 0.77}) wrong += window.contains(edge.at(fraction)) ? 0 : 1;
  }
  CHECK(wrong == 0);
  CHECK_FALSE(window.contains(kUtm + Vec2{30, 35}));
  CHECK_FALSE(window.contains({kNull, kNull}));
}

TEST_CASE("The nearest edge is the one that a full search finds") {
  const Window window = disc(10, 300);
  for (const Vec2 p : uniform_points(window_of("POLYGON((-20 -20, 20 -20, 20 20, -20 20, -20 -20))"), 200, 1).points) {
    double least = kInfinity;
    for (const Segment& edge : window.index().segments()) least = std::min(least, edge.distance(p));
    CHECK(window.index().nearest(p)->distance == least);
    CHECK_FALSE(window.index().nearest(p, 0.99 * least));
  }
}

TEST_CASE("The cover of a thin diagonal strip is not much larger than the strip") {
  const Window strip = window_of("POLYGON((0 0, 1 0, 10001 10000, 10000 10000, 0 0))");
  CHECK(Cover(strip).area() >= strip.area());
  CHECK(Cover(strip).area() <= 3 * strip.area());
}

TEST_CASE("The set covariance of a rectangle has its closed form at any angle") {
  Log log;
  const Window turned = window_of("POLYGON((0 0, 12 9, 6 17, -6 8, 0 0))", kUtm);  // 15 by 10.
  const auto covariance = fast_covariance(turned, 20, true, log);
  for (const double t : {0.0, 1.0, 4.5, 10.0})
    CHECK(150 * covariance->mean(t) == Approx(150 - 50 * t / kPi + t * t / kPi).epsilon(1e-9));
  for (const double t : {12.0, 16.0, 19.0}) {
    double mean = 0;
    for (int k = 0; k < 500; ++k) mean += overlay_share(turned, t * heading(kPi * (k + 0.5) / 500)) / 500;
    CHECK(covariance->mean(t) == Approx(mean).margin(2e-6));
  }
  on_every_simd_target([&](const char* target) {
    INFO(target);
    CHECK(share_at(*covariance, {3, -4}) == Approx(0.5));
    CHECK(share_at(*covariance, {-4, -3}) == Approx(2.0 / 3));
  });
}

TEST_CASE("The set covariance of a disc has its closed form") {
  Log log;
  const Window window = disc(5, 4000);
  const auto covariance = fast_covariance(window, 9, false, log);
  for (const double t : {0.3, 2.0, 5.0, 8.0}) {
    CHECK(window.area() * covariance->mean(t) ==
          Approx(50 * std::acos(t / 10) - t / 2 * std::sqrt(100 - t * t)).epsilon(1e-5));
  }
}

TEST_CASE("The sweep along a direction equals GEOS overlay") {
  const Window window =
      window_of(GENERATE(as<std::string>(), kPlot,
                         std::string("POLYGON((0 0, 90 0, 90 9, 30 9, 30 20, 90 20, 90 70, 0 70, 0 0))")),
                kUtm);
  for (const double angle : {0.0, 0.3, kPi / 2, 2.0, 3.1}) {
    on_every_simd_target([&](const char* target) {
      INFO(target);
      const std::vector<double> shares = covariance_along(window, angle, 2.5, 60);
      for (const std::size_t k : {0, 1, 7, 20, 33, 60}) {
        CHECK(shares[k] == Approx(overlay_share(window, 2.5 * static_cast<double>(k) * heading(angle))).margin(1e-10));
      }
    });
  }
}

TEST_CASE("The covariance table agrees with GEOS overlay in a holed window of two parts") {
  Log log;
  const Window window = window_of(kPlot, kUtm);
  const auto table = fast_covariance(window, 30, true, log);
  on_every_simd_target([&](const char* target) {
    INFO(target);
    for (const Vec2 shift : Path{{0, 0}, {7, 0}, {-7, 0}, {0, 9}, {0.1, -0.2}, {-20, 13}, {11, 27}, {-29, -1e-9}}) {
      CHECK(share_at(*table, shift) == Approx(overlay_share(window, shift)).epsilon(1e-4));
    }
  });
  const auto overlay = overlay_covariance(window, 30, 0.625, log);
  for (const double r : {0.625, 10.0, 17.3, 30.0}) CHECK(table->mean(r) == Approx(overlay->mean(r)).epsilon(2e-5));
  CHECK(log.text.empty());
}

TEST_CASE("Circle shares are exact inside, on an edge and on a vertex") {
  const Window window = window_of(kPlot, kUtm);
  Path centres = uniform_points(window, 30, 2).points;
  centres.insert(centres.end(), {kUtm, kUtm + Vec2{40, -3}, kUtm + Vec2{60, 38}, kUtm + Vec2{20, 20}});
  std::vector<double> radii(45);
  for (std::size_t i = 0; i < radii.size(); ++i) radii[i] = std::fmod(0.37 + 17.1 * static_cast<double>(i), 60);
  on_every_simd_target([&](const char* target) {
    INFO(target);
    BoundaryView view(window);
    CircleShares circles;
    std::vector<double> shares(radii.size());
    double worst = 0;
    for (const Vec2 centre : centres) {
      view.centre_on(centre, 60);
      circles.compute(view, radii, shares.data());
      for (std::size_t i = 0; i < radii.size(); ++i)
        worst = std::max(worst, std::abs(shares[i] - direct::circle_share(window, centre, radii[i])));
    }
    CHECK(worst < 1e-8);
  });
}

}  // namespace stipple::test
