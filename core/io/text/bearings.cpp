#include "core/io/text/bearings.h"

#include <algorithm>

#include "core/io/text/text.h"

namespace stipple {
namespace {

std::string bare_angle(std::string_view text) {
  std::string bare = upper(trim(text));
  for (const std::string_view sign : {"\u00b0", "\u00ba", " "}) bare = replaced(bare, sign, "");
  return replaced(bare, ",", ".");
}

}  // namespace

std::optional<double> read_compass_point(std::string_view text) {
  static const std::vector<std::string> kPoints = split("N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW", " ");
  const auto point = std::find(kPoints.begin(), kPoints.end(), bare_angle(text));
  if (point == kPoints.end()) return std::nullopt;
  return 22.5 * static_cast<double>(point - kPoints.begin());
}

std::optional<double> read_quadrant(std::string_view text) {
  const std::string bare = bare_angle(text);
  if (bare.size() < 3 || (bare[0] != 'N' && bare[0] != 'S') || (bare.back() != 'E' && bare.back() != 'W'))
    return std::nullopt;
  const std::optional<double> turn = plain_number(bare.substr(1, bare.size() - 2));
  if (!turn || *turn < 0 || *turn > 90) return std::nullopt;
  const double east = bare[0] == 'N' ? *turn : 180 - *turn;
  return bare.back() == 'E' || east == 0 ? east : 360 - east;
}

std::optional<SidedAngle> read_sided_angle(std::string_view text) {
  const std::string bare = bare_angle(text);
  const std::size_t letters = std::min(bare.size(), bare.find_first_of("NESW"));
  const std::optional<double> degrees = plain_number(bare.substr(0, letters));
  const std::optional<double> side = read_compass_point(bare.substr(letters));
  if (!degrees || (letters < bare.size() && !side)) return std::nullopt;
  return SidedAngle{*degrees, side};
}

}  // namespace stipple
