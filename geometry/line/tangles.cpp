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

}  // namespace

double tangled_length(const Path& line, double reach) {
  constexpr std::size_t kFewestSegments = 8;
  double total = 0;
  for (std::size_t first = 0; first + kFewestSegments < line.size();) {
    std::size_t last = first;
    double length = 0;
    for (; last + 1 < line.size() && norm(line[last + 1] - line[first]) <= reach; ++last)
      length += norm(line[last + 1] - line[last]);
    const std::span<const Vec2> run = std::span(line).subspan(first, last + 1 - first);
    const double width = Box::around(run).diagonal();
    if (run.size() > kFewestSegments && length > 3 * width && crosses_itself(run)) total += length - width;
    first = std::max(last, first + 1);
  }
  return total;
}

}  // namespace stipple
