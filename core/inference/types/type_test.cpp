#include "core/inference/types/type_test.h"

#include "core/inference/excess.h"
#include "core/inference/many_tests.h"

namespace stipple {
namespace {

constexpr std::size_t kPilots = TypeTest::kPilots;
using Cells = std::vector<double>;

void add_to(Cells& total, const Cells& more, double factor = 1) {
  total.resize(more.size());
  for (std::size_t i = 0; i < more.size(); ++i) total[i] += factor * more[i];
}

/// Returns for each row the total over the distances of its sums, each over its distance, so that the long ones do not
/// outweigh the rest.
Cells totals_of(const Cells& sums, std::size_t steps) {
  Cells totals(sums.size() / steps);
  for (std::size_t cell = 0; cell < sums.size(); ++cell)
    totals[cell / steps] += sums[cell] / static_cast<double>(cell % steps + 1);
  return totals;
}

/// The means of one plot's totals_of() and of their squares, over some patterns of the null.
struct PlotMoments {
  Cells mean;
  Cells squares;

  void add(const PlotMoments& more, double factor) {
    add_to(mean, more.mean, factor);
    add_to(squares, more.squares, factor);
  }
  static PlotMoments of(const Cells& totals) {
    PlotMoments one{totals, totals};
    for (double& value : one.squares) value *= value;
    return one;
  }
  Score score(std::size_t row, double total) const {
    return mean[row] > 0 ? Score{total / mean[row], std::max(0.0, squares[row] / square(mean[row]) - 1)} : Score{};
  }
};

/// Returns how many of the first steps lie within a spacing that all points keep, as cells do by their size. That is
/// so if like and unlike types both have under half the density of pairs there that they have farther out. It ends
/// where that density is at four fifths.
std::size_t spaced_steps(const Cells& sums, const TypeTable& table) {
  std::array<Cells, 2> densities{Cells(table.steps), Cells(table.steps)};
  for (std::size_t b = 0, cell = 0; b < table.types; ++b) {
    for (std::size_t a = 0; a <= b; ++a) {
      for (std::size_t k = 0; k < table.steps; ++k, ++cell)
        densities[a == b ? 1 : 0][k] += (sums[cell] - (k > 0 ? sums[cell - 1] : 0)) / static_cast<double>(2 * k + 1);
    }
  }
  const auto usual = [](const Cells& some) {
    const auto outer = std::span(some).subspan(some.size() / 2);
    return std::accumulate(outer.begin(), outer.end(), 0.0) / static_cast<double>(outer.size());
  };
  constexpr double kFewestPairs = 20;
  for (const Cells& some : densities) {
    if (usual(some) < kFewestPairs || 2 * some[0] > usual(some)) return 0;
  }
  add_to(densities[0], densities[1]);
  std::size_t count = 0;
  while (count < table.steps / 2 && densities[0][count] < 0.8 * usual(densities[0])) ++count;
  return count;
}

/// Gives a pattern of the null the pairs that the data has within the first `spaced` steps, in place of its own.
void keep_spacing(Cells& sums, const Cells& observed, std::size_t steps, std::size_t spaced) {
  for (std::size_t first = 0; spaced > 0 && first < sums.size(); first += steps) {
    const double gap = observed[first + spaced - 1] - sums[first + spaced - 1];
    for (std::size_t k = 0; k < steps; ++k) sums[first + k] = k < spaced ? observed[first + k] : sums[first + k] + gap;
  }
}

/// Draws patterns of the null in blocks, each of which shares one search for the pairs.
class Drawer {
 public:
  Drawer(const std::vector<TypedPlot>& plots, bool shifts, std::uint64_t seed, Monitor& monitor)
      : plots_(plots), shifts_(shifts), seed_(seed), monitor_(monitor) {}

  /// Calls take(i, sums) with the sums over all plots of each pattern, from many threads. With `moments` it also gives
  /// those of each plot.
  void draw(std::size_t count, Random::Use use, const std::function<void(std::size_t, Cells&)>& take,
            std::vector<PlotMoments>* moments = nullptr) const {
    constexpr std::size_t kMostCells = std::size_t{1} << 22;
    const auto [types, steps] = plots_[0].table();
    const std::size_t most = std::min((count + 1) / 2 + TypePairs::kLanes - 1, kMostCells / (steps * types * types));
    const std::size_t size = shifts_ ? 8 : TypePairs::kLanes * std::clamp<std::size_t>(most / TypePairs::kLanes, 1, 8);
    std::vector parts((count + size - 1) / size, std::vector<PlotMoments>(moments != nullptr ? plots_.size() : 0));
    Muted quiet(&monitor_);
    Progress progress(monitor_, moments != nullptr ? "preparing the test" : "simulations",
                      parts.size() * plots_.size());
    parallel_for(parts.size(), [&](std::size_t block) {
      std::vector<Cells> pooled(std::min(size, count - block * size));
      for (std::size_t p = 0; p < plots_.size(); ++p) {
        std::vector<Random> streams;
        while (streams.size() < pooled.size())
          streams.emplace_back(seed_, use, (std::uint64_t{p} << 32) + block * size + streams.size());
        const std::vector<Cells> own = shifts_ ? plots_[p].shifted(streams, quiet) : plots_[p].shuffled(streams, quiet);
        for (std::size_t i = 0; i < own.size(); ++i) {
          add_to(pooled[i], own[i]);
          if (moments != nullptr) parts[block][p].add(PlotMoments::of(totals_of(own[i], plots_[p].table().steps)), 1);
        }
        progress.advance();
      }
      for (std::size_t i = 0; i < pooled.size(); ++i) take(block * size + i, pooled[i]);
    });
    for (std::size_t p = 0; moments != nullptr && p < plots_.size(); ++p) {
      for (const std::vector<PlotMoments>& part : parts) (*moments)[p].add(part[p], 1 / static_cast<double>(count));
    }
  }

 private:
  const std::vector<TypedPlot>& plots_;
  bool shifts_;
  std::uint64_t seed_;
  Monitor& monitor_;
};

/// The mean and the variance of each sum under the null.
struct Moments {
  Cells mean;
  Cells per_sum;  ///< A sum times this is a count whose variance is its mean.
  Cells counts;   ///< That count has this mean.

  /// `exact` replaces the mean unless it is empty.
  Moments(const std::vector<Cells>& pilots, Cells exact) : mean(std::move(exact)) {
    if (mean.empty()) {
      for (const Cells& pilot : pilots) add_to(mean, pilot, 1.0 / kPilots);
    }
    // What the pilots never saw is taken to happen in half of one. What they seldom saw varies as a Poisson count does.
    for (std::size_t cell = 0; cell < mean.size(); ++cell) {
      double variance = 0;
      for (const Cells& pilot : pilots) variance += square(pilot[cell] - mean[cell]) / kPilots;
      const double floored = std::max(mean[cell], 0.5 / kPilots);
      counts.push_back(floored * per_sum.emplace_back(floored / std::max(variance, std::min(floored, 16.0 / kPilots))));
    }
  }

  double count_of(std::size_t cell, double sum) const {
    return std::max(0.0, counts[cell] + (sum - mean[cell]) * per_sum[cell]);
  }
  double sum_at(std::size_t cell, double z) const {
    const double count = count_at_excess(z, counts[cell]);
    return count > 0 ? std::max(0.0, mean[cell] + (count - counts[cell]) / per_sum[cell]) : 0;
  }
};

/// With all types shuffled, each pair of them has on average the K of all points.
void add_shuffled_mean(const TypedPlot& plot, const Cells& sums, Cells& mean) {
  const std::size_t steps = plot.table().steps;
  const double all = std::accumulate(plot.scales().begin(), plot.scales().end(), 0.0);
  Cells k(steps);
  for (std::size_t cell = 0; cell < sums.size(); ++cell) k[cell % steps] += sums[cell] / all;
  mean.resize(sums.size());
  for (std::size_t cell = 0; cell < sums.size(); ++cell) mean[cell] += plot.scales()[cell / steps] * k[cell % steps];
}

}  // namespace

TypeTest TypeTest::of(const std::vector<TypedPlot>& plots, std::size_t compared, bool shifts, const Testing& testing,
                      Monitor& monitor) {
  assert(!plots.empty() && testing && compared <= plots[0].table().types);
  const std::size_t steps = plots[0].table().steps;
  const bool is_plain = !shifts && std::none_of(plots.begin(), plots.end(), std::mem_fn(&TypedPlot::has_compartments));
  TypeTest test;
  Cells observed;
  Cells scales;
  Cells exact;
  std::vector<Cells> totals;
  for (const TypedPlot& plot : plots) {
    const auto [tables, capped] = plot.observed(monitor);
    add_to(observed, tables[0]);
    add_to(scales, plot.scales());
    if (is_plain) add_shuffled_mean(plot, tables[0], exact);
    totals.push_back(totals_of(tables[0], steps));
    test.capped += capped;
  }

  if (shifts) test.spaced = spaced_steps(observed, plots[0].table());

  const Drawer drawer(plots, shifts, testing.seed, monitor);
  std::vector<Cells> pilots(kPilots);
  std::vector<PlotMoments> of_plots(plots.size());
  drawer.draw(
      kPilots, Random::Use::SecondEnvelope,
      [&](std::size_t i, Cells& sums) {
        keep_spacing(sums, observed, steps, test.spaced);
        pilots[i] = std::move(sums);
      },
      &of_plots);
  const Moments moments(std::exchange(pilots, {}), std::move(exact));

  std::vector<std::size_t> tested;
  for (std::size_t b = 0; b < compared; ++b) {
    for (std::size_t a = 0; a <= b; ++a) {
      const std::size_t row = test.pairs.size();
      Pair& pair =
          test.pairs.emplace_back(Pair{a, b, {}, Cells(steps, kNull), Cells(steps, kNull), Cells(steps, kNull)});
      for (std::size_t k = 0; k < steps; ++k)
        pair.k.push_back(scales[row] > 0 ? observed[row * steps + k] / scales[row] : kNull);
      const auto varies = [&](const TypedPlot& plot) {
        return plot.scales()[row] > 0 && (shifts ? a != b : plot.is_shuffled(a) || plot.is_shuffled(b));
      };
      if (std::any_of(plots.begin(), plots.end(), varies))
        tested.push_back(row);
      else if (!shifts && scales[row] > 0)
        ++test.fixed;
    }
  }
  const auto greatest_of = [&](const Cells& sums) {
    std::vector<float> greatest;
    for (const std::size_t row : tested) {
      double z = 0;
      for (std::size_t cell = row * steps + test.spaced; cell < (row + 1) * steps; ++cell)
        z = greater_excess(z, moments.count_of(cell, sums[cell]), moments.counts[cell]);
      greatest.push_back(static_cast<float>(z));
    }
    return greatest;
  };
  std::vector<std::vector<float>> simulated(testing.simulations);
  drawer.draw(testing.simulations, testing.use, [&](std::size_t i, Cells& sums) {
    keep_spacing(sums, observed, steps, test.spaced);
    simulated[i] = greatest_of(sums);
  });
  const ManyTests many = ManyTests::of(greatest_of(observed), simulated, testing);

  for (std::size_t t = 0; t < tested.size(); ++t) {
    const std::size_t row = tested[t];
    Pair& pair = test.pairs[row];
    pair.p_value = many.p_values[t];
    for (std::size_t k = 0, cell = row * steps; k < steps; ++k, ++cell) {
      pair.expected[k] = moments.mean[cell] / scales[row];
      if (k < test.spaced) continue;
      pair.low[k] = moments.sum_at(cell, -many.critical) / scales[row];
      pair.high[k] = moments.sum_at(cell, many.critical) / scales[row];
      const double z = standardised_excess(moments.count_of(cell, observed[cell]), moments.counts[cell]);
      if (!(std::abs(z) <= std::abs(pair.z))) std::tie(pair.z, pair.step) = std::pair(z, k);
    }
    for (std::size_t p = 0; p < plots.size(); ++p) pair.scores.push_back(of_plots[p].score(row, totals[p][row]));
  }
  return test;
}

}  // namespace stipple
