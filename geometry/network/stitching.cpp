#include "geometry/network/stitching.h"

#include <tuple>

#include "geometry/base/numbers.h"
#include "geometry/base/parallel.h"
#include "geometry/line/track.h"

namespace stipple {
namespace {

/// A vertex that goes into a segment, which starts at the vertex `after` of its line.
struct Stitch {
  std::size_t line;
  std::size_t after;
  double fraction;
  Vec2 vertex;

  bool operator<(const Stitch& other) const {
    return std::tie(line, after, fraction, vertex) < std::tie(other.line, other.after, other.fraction, other.vertex);
  }
};

/// Says whether a line goes on from its vertex i along a segment, for well over the reach.
bool runs_along(const Path& line, std::size_t i, const Segment& segment, double reach) {
  for (const Vec2 next : {line[i - 1], line[i + 1]}) {
    const Segment own{line[i], next};
    const auto shared = own.a == own.b ? std::nullopt : meeting(own, segment, reach);
    if (shared && shared->length() * own.length() > 10 * reach) return true;
  }
  return false;
}

}  // namespace

double decimal_step(std::span<const Path> lines) {
  double scale = 1;
  for (const Path& line : lines) {
    for (const Vec2 p : line) {
      for (const double value : {p.x, p.y}) {
        while (std::abs(value * scale - std::round(value * scale)) > rounding_at(value * scale) + kMargin) {
          scale *= 10;
          if (rounding_at(value * scale) > 1e-3) return 0;
        }
      }
    }
  }
  return 1 / scale;
}

void stitch(std::span<Path> lines) {
  std::vector<Segment> segments;
  std::vector<std::pair<std::size_t, std::size_t>> starts;
  std::vector<double> lengths;
  for (std::size_t line = 0; line < lines.size(); ++line) {
    for (std::size_t i = 0; i + 1 < lines[line].size(); ++i) {
      if (lines[line][i] == lines[line][i + 1]) continue;
      lengths.push_back(segments.emplace_back(Segment{lines[line][i], lines[line][i + 1]}).length());
      starts.emplace_back(line, i);
    }
  }
  if (segments.empty()) return;
  const SegmentIndex index(segments);
  const double step = 0.99 * std::min(decimal_step(lines), median(lengths) / 50);

  constexpr std::size_t kGrain = 4096;
  std::vector<std::vector<Stitch>> found(lines.size() / kGrain + 1);
  const auto seek = [&](std::size_t line, std::size_t i) {
    const Vec2 p = lines[line][i];
    const double noise = 4 * Box{p, p}.rounding();
    index.visit(Box{p, p}.grown(2 * step + noise), [&](std::size_t id, const Segment& segment) {
      if (p == segment.a || p == segment.b) return;
      // Rounding moves the vertex and the segment by up to half a step each, along either axis.
      const Vec2 way = segment.b - segment.a;
      const double reach = step * (std::abs(way.x) + std::abs(way.y)) / lengths[id] + noise;
      const double fraction = segment.fraction_of(p);
      if (std::min(fraction, 1 - fraction) * lengths[id] <= 2 * reach || segment.distance(p) > reach) return;
      if (i == 0 || i + 1 == lines[line].size() || runs_along(lines[line], i, segment, reach))
        found[line / kGrain].push_back({starts[id].first, starts[id].second, fraction, p});
    });
  };
  parallel_ranges(lines.size(), kGrain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t line = begin; line < end; ++line) {
      for (std::size_t i = 0; i < lines[line].size(); ++i) seek(line, i);
    }
  });

  // Going backwards leaves the indices of the earlier stitches as they are.
  std::vector<Stitch> all;
  for (const std::vector<Stitch>& some : found) all.insert(all.end(), some.begin(), some.end());
  std::sort(all.rbegin(), all.rend());
  for (const Stitch& one : all) {
    Path& line = lines[one.line];
    if (line[one.after + 1] != one.vertex)
      line.insert(line.begin() + static_cast<std::ptrdiff_t>(one.after + 1), one.vertex);
  }
}

}  // namespace stipple
