// Pairs per second of the pair loop, beside its two halves and a plain scalar loop.

#include <chrono>
#include <cstdio>
#include <numeric>

#include "core/estimators/pairs/pair_batch.h"
#include "core/estimators/pairs/pair_correlation.h"
#include "core/models/processes.h"
#include "geometry/base/numbers.h"
#include "geometry/base/parallel.h"

namespace stipple {
namespace {

constexpr std::size_t kPoints = 1'000'000;
constexpr double kSide = 1000;
constexpr double kReach = 20;
constexpr std::size_t kSteps = 256;
constexpr std::size_t kChunks = 256;

/// Runs `make_visitor()(i, begin, end)` over the runs that the product's loop visits; a visitor returns its pairs.
template <class MakeVisitor>
double over_runs(const PointStrips& points, MakeVisitor make_visitor) {
  std::vector<double> pairs(kChunks);
  parallel_for(kChunks, [&](std::size_t chunk) {
    auto visit = make_visitor();
    NeighbourSweep sweep(points, kReach, true);
    std::size_t count = 0;
    for (std::size_t i = kPoints * chunk / kChunks; i < kPoints * (chunk + 1) / kChunks; ++i) {
      for (const auto& run : sweep.near(points.point(i))) count += visit(i, std::max(run.begin, i + 1), run.end);
    }
    pairs[chunk] = static_cast<double>(count);
  });
  return std::accumulate(pairs.begin(), pairs.end(), 0.0);
}

double distances_only(const PointStrips& points) {
  return over_runs(points, [&] {
    return [&points, batch = PairBatch(false, false)](std::size_t i, std::size_t begin, std::size_t end) mutable {
      batch.size = 0;
      if (begin < end) batch.collect(points.point(i), 1, points, begin, end, -1, kReach * kReach);
      return batch.size;
    };
  });
}

/// Adds as many distances to bins, each time those of one point in the middle.
void bins_only(const PointStrips& points, const Lattice& lattice, double pairs) {
  const Vec2 middle{kSide / 2, kSide / 2};
  PairBatch batch(false, false);
  points.visit(Box{middle, middle}.grown(kReach), [&](std::size_t begin, std::size_t end) {
    batch.collect(middle, 1, points, begin, end, -1, kReach * kReach);
  });
  parallel_for(kChunks, [&](std::size_t) {
    DistanceBins bins(lattice);
    for (std::size_t done = 0; done < static_cast<std::size_t>(pairs) / kChunks; done += batch.size)
      bins.add(batch.d.data(), nullptr, batch.size);
  });
}

double scalar_loop(const PointStrips& points) {
  return over_runs(points, [&] {
    return [&points, sums = std::vector<double>(3 * (kSteps + 1))](std::size_t i, std::size_t begin,
                                                                   std::size_t end) mutable {
      std::size_t count = 0;
      for (std::size_t j = begin; j < end; ++j) {
        const Vec2 shift = points.point(j) - points.point(i);
        if (dot(shift, shift) > kReach * kReach) continue;
        const double position = norm(shift) * (kSteps / kReach);
        const auto bin = static_cast<std::size_t>(position);
        const double s = position - static_cast<double>(bin);
        sums[3 * bin] += 1;
        sums[3 * bin + 1] += s;
        sums[3 * bin + 2] += s * s;
        ++count;
      }
      return count;
    };
  });
}

void report(const char* name, double pairs, const std::function<void()>& work) {
  std::array<std::vector<double>, 2> seconds;
  for (int round = 0; round < 10; ++round) {
    const auto start = std::chrono::steady_clock::now();
    with_threads(1 + round % 2, work);
    seconds[round % 2].push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  const double one = pairs / median(seconds[0]) / 1e6;
  const double two = pairs / median(seconds[1]) / 1e6;
  std::printf("| %s | %.0f | %.0f | %.2f |\n", name, one, two, two / one);
}

void benchmark() {
  Monitor monitor;
  const Window window(dissolve({outline({{0, 0}, {kSide, kSide}})}));
  Random random(1, Random::Use::Model, 0);
  const Sample sample{{points_at(scatter(kPoints, WindowDomain(window), random, monitor))}};
  const PointStrips points(sample.first, 0, strip_height(kReach, kPoints / window.area()));
  const Smoother smoother{Kernel::Epanechnikov, 0.1 * std::sqrt(5.0)};
  const PairCorrelation estimator(window, {.max_distance = kReach - smoother.bandwidth}, {smoother}, monitor);
  const double pairs = distances_only(points);

  std::printf("| Million pairs a second, of %.0f million | 1 thread | 2 threads | Gain |\n|---|---|---|---|\n",
              pairs / 1e6);
  report("Ohser's pcf, sorting included", pairs, [&] { estimator.estimate(sample, monitor); });
  report("The same distances alone, with SIMD", pairs, [&] { distances_only(points); });
  report("Adding as many to their bins alone", pairs, [&] { bins_only(points, estimator.search().lattice, pairs); });
  report("A plain scalar loop with the same strips and sums", pairs, [&] { scalar_loop(points); });
}

}  // namespace
}  // namespace stipple

int main() {
  try {
    stipple::benchmark();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
