#include "core/models/contrast.h"

#include "geometry/base/numbers.h"
#include "tests/support/test.h"

namespace stipple::test {
namespace {

Contrast contrast_for(const ClusterK& truth) {
  const std::vector<double> r = geometric_steps(0.01, 50, 150);
  return {{truth.dimensions, truth.spread}, r, std::vector(r.size(), 1.0), {0.01, 1e4}, {0.005, 25}};
}

ContrastFit fit_to(const ClusterK& truth, std::size_t scales) {
  const Contrast contrast = contrast_for(truth);
  std::vector<double> k;
  for (const double r : contrast.r) k.push_back(truth(r));
  return contrast.minimise(k, scales);
}

}  // namespace

TEST_CASE("A model's K is the mean number of pairs in its own clusters") {
  const int dimensions = GENERATE(1, 2);
  const ClusterK k{dimensions, GENERATE(Spread::Normal, Spread::Uniform), {{7, 1.5}}};
  const Model model = k.model(1);
  const Window window = window_of(kPlot);
  const WindowDomain plane(window);
  const LineDomain line({{{0, 1}}}, 0);
  const Domain& domain = dimensions == 1 ? static_cast<const Domain&>(line) : plane;
  Random random(1, Random::Use::Model, 0);
  constexpr int kPairs = 40'000;
  const std::vector<double> r{1, 2, 4, 12};
  std::vector<double> shares(r.size());
  for (int i = 0; i < kPairs; ++i) {
    const Vec2 one = domain.near({}, k.spread, model.scale, random).at;
    const double d = norm(one - domain.near({}, k.spread, model.scale, random).at);
    for (std::size_t j = 0; j < r.size(); ++j) shares[j] += d <= r[j] ? 1.0 / kPairs : 0;
  }
  for (std::size_t j = 0; j < r.size(); ++j)
    CHECK((k(r[j]) - ClusterK{dimensions}(r[j])) * model.intensity == Approx(shares[j]).margin(0.008));
}

TEST_CASE("Minimum contrast recovers a model from its own K") {
  ClusterK truth{GENERATE(1, 2), Spread::Normal, {{3, GENERATE(0.03, 0.4)}}};
  const int kind = GENERATE(0, 1, 2);
  if (kind == 1) truth.spread = Spread::Uniform;
  if (kind == 2) truth.scales.push_back({40, 4});
  const ContrastFit fit = fit_to(truth, truth.scales.size());
  CHECK(fit.bound == Bound::None);
  for (std::size_t j = 0; j < truth.scales.size(); ++j) {
    CHECK(fit.k.scales[j].excess == Approx(truth.scales[j].excess).epsilon(1e-6));
    CHECK(fit.k.scales[j].sd == Approx(truth.scales[j].sd).epsilon(1e-6));
  }
}

TEST_CASE("A fit says which bound it ran to") {
  CHECK(fit_to({1, Spread::Normal, {{1e-4, 1}}}, 1).bound == Bound::Weak);
  CHECK(fit_to({1, Spread::Normal, {{3, 1e-4}}}, 1).bound == Bound::Tight);
  CHECK(fit_to({2, Spread::Normal, {{5000, 60}}}, 1).bound == Bound::Wide);
  CHECK(fit_to({2, Spread::Normal, {{3e4, 5}}}, 1).bound == Bound::OneCluster);
  CHECK(fit_to({2, Spread::Normal, {{3, 1}}}, 2).bound != Bound::None);
}

}  // namespace stipple::test
