#include "core/inference/time/knox_test.h"

#include "core/inference/excess.h"
#include "core/inference/many_tests.h"

namespace stipple {
namespace {

/// Returns the table followed by its sums.
std::vector<double> with_sums(std::vector<double> table, std::size_t lags) {
  const std::size_t size = table.size();
  double row = 0;
  for (std::size_t cell = 0; cell < size; ++cell) {
    row = table[cell] + (cell % lags > 0 ? row : 0);
    table.push_back(row + (cell >= lags ? table[size + cell - lags] : 0));
  }
  return table;
}

}  // namespace

KnoxTest KnoxTest::of(const ClosePairs& pairs, std::size_t lags, const Periods& periods, const Null<Periods>& null,
                      bool is_plain, const Testing& testing, Monitor& monitor) {
  // The data comes first, and then each shuffle.
  std::vector<std::vector<double>> tables(testing.simulations + 1);
  Muted quiet(&monitor);
  Progress progress(monitor, "simulations", tables.size());
  parallel_ranges(tables.size(), ClosePairs::kLanes, [&](std::size_t begin, std::size_t end) {
    std::vector<Periods> sets;
    for (std::size_t i = begin; i < end; ++i) {
      Random random(testing.seed, testing.use, i);
      sets.push_back(i == 0 ? periods : null.draw(random, quiet));
    }
    for (std::vector<double>& table : pairs.counts(sets, quiet)) tables[begin++] = with_sums(std::move(table), lags);
    progress.advance(sets.size());
  });

  const std::vector<double> exact = with_sums(pairs.expected(periods), lags);
  const auto count = static_cast<double>(tables.size());
  std::vector<Cell> all;
  std::vector<std::vector<float>> scores(tables.size());
  for (std::size_t cell = 0; cell < exact.size(); ++cell) {
    double total = 0;
    for (const std::vector<double>& table : tables) total += table[cell];
    const double mean = is_plain ? exact[cell] : total / count;
    std::vector<double> z;
    double variance = 0;
    for (const std::vector<double>& table : tables)
      variance += square(z.emplace_back(mean > 0 ? standardised_excess(table[cell], mean) : 0)) / count;
    for (std::size_t i = 0; i < z.size(); ++i)
      scores[i].push_back(static_cast<float>(std::abs(z[i]) / std::sqrt(std::max(variance, 1.0))));
    all.push_back({tables[0][cell], is_plain ? mean : (total - tables[0][cell]) / (count - 1), z[0]});
  }

  const ManyTests many = ManyTests::of(scores[0], {scores.begin() + 1, scores.end()}, testing);
  for (std::size_t cell = 0; cell < all.size(); ++cell) all[cell].p_value = many.p_values[cell];
  const auto middle = all.begin() + std::ssize(all) / 2;
  return {{all.begin(), middle}, {middle, all.end()}};
}

}  // namespace stipple
