#include "core/inference/many_tests.h"

#include "core/inference/excess.h"
#include "geometry/base/columns.h"

namespace stipple {

ManyTests ManyTests::of(const std::vector<float>& observed, const std::vector<std::vector<float>>& simulated,
                        const Testing& testing) {
  Rows rising = all_rows(observed.size());
  std::stable_sort(rising.begin(), rising.end(),
                   [&](std::size_t a, std::size_t b) { return observed[a] < observed[b]; });
  const auto maxima_of = [&](std::size_t weakest, const auto& each) {
    std::vector<double> maxima(simulated.size());
    for (const std::size_t test : std::span(rising).first(weakest)) {
      for (std::size_t i = 0; i < maxima.size(); ++i) maxima[i] = std::max<double>(maxima[i], simulated[i][test]);
      each(test, maxima);
    }
    return maxima;
  };

  // Each test is held against the greatest of itself and the weaker ones. Single precision blurs ties a little.
  ManyTests out{std::vector<double>(observed.size())};
  maxima_of(rising.size(), [&](std::size_t test, const std::vector<double>& maxima) {
    const auto as_great =
        std::count_if(maxima.begin(), maxima.end(), [&](double one) { return one >= observed[test] * (1 - 1e-5); });
    out.p_values[test] = static_cast<double>(as_great + 1) / static_cast<double>(maxima.size() + 1);
  });
  std::size_t kept = rising.size();
  double least = 0;
  for (std::size_t k = rising.size(); k-- > 0;) {
    least = out.p_values[rising[k]] = std::max(least, out.p_values[rising[k]]);
    if (testing.rejects(least)) kept = k;
  }
  out.critical = Maxima(maxima_of(std::min(std::max<std::size_t>(kept, 1), rising.size()), [](auto, const auto&) {
                 })).critical(testing.alpha);
  return out;
}

}  // namespace stipple
