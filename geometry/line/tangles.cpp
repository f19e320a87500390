#include "geometry/line/tangles.h"

#include "geometry/line/track.h"

namespace stipple {
namespace {

bool crosses_itself(std::span<const Vec2> run) {
  constexpr std::size_t kLongestLoop = 50;
  for (std::size_t i = 3; i < run.size(); ++i) {
    for (std::size_t k = i - std::min(i - 1, kLongestLoop); k + 1 < i; ++k) {
      if (run[i - 1] != run[i] && run[k - 1] != run[k] && meeting({run[i - 1], run[i]}, {run[k - 1], run[k]}, 0))
        return true;
    }
  }
  return false;
}

/// Returns the length that the line would save by passing over each vertex at which it turns back between two short
/// segments. It is 0 unless there are many such vertices and the line crosses itself at one.
double detours(const Path& line, double reach) {
  constexpr std::size_t kFewest = 10;
  std::size_t count = 0;
  double total = 0;
  bool crosses = false;
  for (std::size_t i = 1; i + 1 < line.size(); ++i) {
    const Vec2 in = line[i] - line[i - 1];
    const Vec2 out = line[i + 1] - line[i];
    if (dot(in, out) >= 0 || norm(in) > reach || norm(out) > reach || dot(in, out) > -0.1 * norm(in) * norm(out))
      continue;
    ++count;
    // Each segment has two ends, and so may be part of two detours.
    total += (norm(in) + norm(out) - norm(in + out)) / 2;
    crosses =
        crosses || crosses_itself(std::span(line).subspan(i - 1).first(std::min<std::size_t>(6, line.size() - i + 1)));
  }
  return crosses && count >= kFewest ? total : 0;
}

}  // namespace

double tangled_length(const Path& line, double reach) {
  constexpr std::size_t kFewestSegments = 4;
  double total = 0;
  for (std::size_t first = 0; first + kFewestSegments < line.size();) {
    std::size_t last = first;
    double length = 0;
    for (; last + 1 < line.size() && norm(line[last + 1] - line[first]) <= reach; ++last)
      length += norm(line[last + 1] - line[last]);
    const std::span<const Vec2> run = std::span(line).subspan(first, last + 1 - first);
    const double width = Box::around(run).diagonal();
    if (run.size() > kFewestSegments && length > 2.4 * width && crosses_itself(run)) total += length - width;
    first = std::max(last, first + 1);
  }
  return std::max(total, detours(line, reach));
}

}  // namespace stipple
