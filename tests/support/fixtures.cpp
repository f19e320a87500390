#include "tests/support/fixtures.h"

#include <hwy/targets.h>

#include <sstream>

#include "core/models/processes.h"

namespace stipple::test {

void on_every_simd_target(const std::function<void(const char*)>& body) {
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    hwy::GetChosenTarget().Update(target);
    body(hwy::TargetName(target));
  }
  hwy::SetSupportedTargetsForTest(0);
}

// The numeric tests also run where there is no GDAL to read this.
Window window_of(const std::string& wkt, Vec2 shift, double scale) {
  const int ring_depth = wkt.starts_with("MULTI") ? 3 : 2;
  std::vector<Polygon> polygons;
  std::istringstream text(wkt);
  int depth = 0;
  for (char mark = 0; text >> mark;) {
    depth += mark == '(' ? 1 : mark == ')' ? -1 : 0;
    if (mark == '(' && depth == ring_depth - 1) polygons.emplace_back();
    if (mark == '(' && depth == ring_depth) polygons.back().emplace_back();
    if (Vec2 p; depth == ring_depth && text >> p.x >> p.y) polygons.back().back().push_back(scale * p + shift);
  }
  return Window(dissolve(polygons));
}

Pattern uniform_points(const Window& window, std::size_t count, std::uint64_t seed) {
  Random random(seed, Random::Use::Model, 0);
  return {points_at(scatter(count, WindowDomain(window), random, Monitor()))};
}

Pattern clustered_points(const Window& window, double parents, double size, double sigma, std::uint64_t seed) {
  Random random(seed, Random::Use::Model, 0);
  const Model model{Process::Thomas, parents / window.area(), size, sigma};
  return {points_at(realise(model, WindowDomain(window, model.margin()), random, Monitor()))};
}

Pattern with_weights(Pattern pattern, std::uint64_t seed) {
  Random random(seed, Random::Use::Model, 1);
  pattern.weights.resize(pattern.size());
  for (double& weight : pattern.weights) weight = 0.2 + 2.8 * random.uniform();
  return pattern;
}

Stretch clustered_stretch(double length, std::uint64_t seed) {
  Random random(seed, Random::Use::Model, 0);
  const Model model{Process::Thomas, 20, 8, 0.025};
  Stretch stretch{length, {}, {}, rounding_at(length)};
  for (const Vec2 p : points_at(realise(model, LineDomain({{{0, length}}}, model.margin()), random, Monitor())))
    stretch.x.push_back(p.x);
  std::sort(stretch.x.begin(), stretch.x.end());
  return stretch;
}

Track track_of(std::size_t transect, const Path& line) {
  Track track{transect, line, {0}};
  for (std::size_t i = 1; i < line.size(); ++i) track.along.push_back(track.along.back() + norm(line[i] - line[i - 1]));
  return track;
}

double worst_error(const std::vector<double>& got, const std::vector<double>& wanted) {
  if (got.size() != wanted.size() || got.empty()) return kInfinity;
  double floor = 1e-300;
  for (const double value : wanted) floor = std::fmax(floor, 0.01 * std::abs(value));
  double worst = 0;
  for (std::size_t i = 0; i < got.size(); ++i) {
    if (std::isnan(got[i]) != std::isnan(wanted[i])) return kInfinity;
    worst = std::fmax(worst, std::abs(got[i] - wanted[i]) / std::max(std::abs(wanted[i]), floor));
  }
  return worst;
}

std::string failure_of(const std::function<void()>& body) {
  try {
    body();
  } catch (const std::exception& error) {
    return error.what();
  }
  return "";
}

}  // namespace stipple::test
