#include "plugin/plot/axis.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/io/text/text.h"
#include "geometry/base/tolerance.h"

namespace stipple::plot {
namespace {

std::string label_of(double value) { return replaced(fmt::format("{:.10g}", value), "-", "\u2212"); }

}  // namespace

double Axis::place(double value) const {
  const double fraction = logarithmic ? std::log(value / low) / std::log(high / low) : (value - low) / (high - low);
  // Cairo's fixed-point coordinates overflow far off the page.
  return start + std::clamp(fraction, -50.0, 50.0) * (end - start);
}

std::vector<Axis::Tick> Axis::ticks(double count) const {
  std::vector<Tick> out;
  if (logarithmic && high > 8 * low) {
    const bool crowded = 3 * std::log10(high / low) > 1.5 * count;
    for (auto power = static_cast<int>(std::floor(std::log10(low))); power <= std::log10(high); ++power) {
      for (const double digit : {1, 2, 5}) {
        const double value = digit * std::pow(10, power);
        if (value >= low && value <= high && (digit == 1 || !crowded)) out.push_back({value, label_of(value)});
      }
    }
    return out;
  }

  const double rough = (high - low) / count;
  const double decade = std::pow(10, std::floor(std::log10(rough)));
  const double step = decade * (rough > 7 * decade ? 10 : rough > 3.2 * decade ? 5 : rough > 1.4 * decade ? 2 : 1);
  const double first = steps_covering(low, step);
  for (int k = 0; (first + k) * step <= high + kMargin * step && k < 4 * count; ++k) {
    const double value = (first + k) * step + 0.0;
    out.push_back({value, label_of(value)});
  }
  return out;
}

}  // namespace stipple::plot
