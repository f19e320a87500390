#include "core/io/read/stand_ins.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "geometry/base/primitives.h"

namespace stipple {
namespace {

constexpr std::size_t kKept = 4;  // This many values are kept at each end.

/// Returns whether programs use the value for no data: it is all nines, huge, or at the end of an integer type.
bool is_customary(double value) {
  constexpr std::array<double, 10> kEndsOfTypes{-128,  255,           -32768,        -32767,       32767,
                                                65535, -2147483648.0, -2147483647.0, 2147483647.0, 4294967295.0};
  const std::string digits = fmt::format("{:.7g}", std::abs(value));
  const bool all_nines =
      digits.starts_with(value < 0 ? "99" : "999") && digits.find_first_not_of("9.") == std::string::npos;
  return all_nines || std::abs(value) > kLargest || std::count(kEndsOfTypes.begin(), kEndsOfTypes.end(), value) > 0;
}

}  // namespace

void StandIns::add(double value) {
  ++cells_;
  if (!std::isfinite(value) || (value > inner_low_ && value < inner_high_)) return;
  ++extremes_[value];
  if (extremes_.size() <= 2 * kKept) return;
  const auto above = extremes_.erase(std::next(extremes_.begin(), kKept));
  inner_low_ = std::prev(above)->first;
  inner_high_ = above->first;
}

std::vector<double> StandIns::ordinary() const {
  std::vector<double> values;
  for (const auto& [value, cells] : extremes_) {
    if (!is_customary(value)) values.push_back(value);
  }
  return values;
}

std::vector<double> StandIns::find(const std::string& name, bool declares_another, Monitor& monitor) const {
  const std::vector<double> rest = ordinary();
  std::vector<double> found;
  if (rest.empty()) return found;

  // Only a customary value can lie outside the range of the ordinary ones. A low one is a stand-in if it lies below
  // them by more than a quarter of their range or half its own size, and a high one if it lies above them by more than
  // their whole range.
  const double range = rest.back() - rest.front();
  for (const auto& [value, cells] : extremes_) {
    // A high value may be real: it is often the "yes" of a mask, or one crowded cell among counts.
    const bool is_small = value < 1000;
    const bool may_be_real = is_small ? declares_another || rest.size() == 1 || cells == 1 || 2 * cells > cells_
                                      : range == 0 && rest[0] == 0;
    if (value < rest.front() - std::min(range / 4, std::abs(value) / 2) ||
        (value > rest.back() + range && !may_be_real)) {
      found.push_back(value);
      monitor.warning(
          "{} has the value {:.7g} in {}, far from its others ({:.4g} to {:.4g}); it is taken as nodata, though the "
          "file "
          "does not declare it so",
          name, value, counted(cells, "cell"), rest.front(), rest.back());
    } else if (value < std::min(rest.front(), 0.0) && cells > 1) {
      monitor.warning(
          "{} has the value {:.7g} in {}, and is used as it is; if that stood for no data before the raster was "
          "resampled, declare it in the original and resample again",
          name, value, counted(cells, "cell"));
    }
  }
  return found;
}

bool StandIns::zero_stands_apart() const {
  const std::vector<double> rest = ordinary();
  return rest.size() > kKept && rest[0] == 0 && rest[1] > rest.back() - rest[1];
}

}  // namespace stipple
