#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "core/estimators/line/line_pairs.h"
#include "geometry/base/monitor.h"
#include "geometry/line/track.h"
#include "geometry/plane/window.h"

namespace stipple::test {

/// Keeps what is said.
struct Log : Monitor {
  std::string text;
  void say(Tone /*tone*/, const std::string& line) override { text += line + '\n'; }
};

/// Runs the body once for each instruction set that this processor has and the library was built for.
void on_every_simd_target(const std::function<void(const char* target)>& body);

Window window_of(const std::string& wkt, Vec2 shift = {}, double scale = 1);
/// Concave, with a hole and an island, about 100 across.
inline const std::string kPlot =
    "MULTIPOLYGON(((0 0, 80 -6, 105 30, 60 38, 95 80, 25 90, -8 45, 0 0), (20 20, 42 26, 38 50, 18 44, 20 20)),"
    "((100 50, 115 52, 108 66, 100 50)))";
inline constexpr Vec2 kUtm{500'000, 6'000'000};

Pattern uniform_points(const Window& window, std::size_t count, std::uint64_t seed);
Pattern clustered_points(const Window& window, double parents, double size, double sigma, std::uint64_t seed);
/// Gives each point a weight between 0.2 and 3.
Pattern with_weights(Pattern pattern, std::uint64_t seed);
Stretch clustered_stretch(double length, std::uint64_t seed);
/// Returns the line as a track whose distances start at 0.
Track track_of(std::size_t transect, const Path& line);

/// The greatest relative error, where values under 1% of the greatest are judged against that 1%. Infinite if the
/// sizes differ, or if one side alone is null.
double worst_error(const std::vector<double>& got, const std::vector<double>& wanted);

/// The message of what the body throws; empty if it throws nothing.
std::string failure_of(const std::function<void()>& body);
inline bool has(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

}  // namespace stipple::test
