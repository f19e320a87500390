#include "core/analyses/surface/trace_map.h"

#include "core/analyses/shared/panels.h"
#include "geometry/base/quadrature.h"

namespace stipple::surface {

Smoother smoother_for(const Traces& traces, const Window& window, Kernel kernel) {
  // A disc of radius h meets (nπh² + 2Lh)/a of n lines that are L long in all.
  const auto n = static_cast<double>(traces.count);
  const double enough = std::max(10.0, 1.5 * std::sqrt(n));
  const double radius =
      (std::sqrt(square(traces.length) + n * kPi * enough * window.area()) - traces.length) / (n * kPi);
  const Smoother quartic{Kernel::Quartic, std::min(radius, window.bounds().diagonal() / 4)};
  return Smoother::with_planar_sd(kernel, quartic.planar_sd());
}

Pattern quadrature_of(const Traces& traces, const Smoother& smoother, const Unit& unit) {
  // The rougher the kernel's rim, the shorter the parts must be.
  constexpr std::array<double, 4> kPartsPerBandwidth{200, 32, 16, 2};
  constexpr double kMostPoints = 5e7;
  const double longest = smoother.bandwidth / kPartsPerBandwidth[static_cast<std::size_t>(smoother.kernel)];
  if (3 * traces.length / longest > kMostPoints) {
    throw DataError("a bandwidth of {} is too small for {} of line; raise {} to {} or more, or map a part",
                    unit.show(smoother.bandwidth), unit.show(traces.length), kBandwidth,
                    unit.show(1.01 * smoother.bandwidth * 3 * traces.length / longest / kMostPoints));
  }
  constexpr std::array<QuadratureNode, 1> kMiddle{{{0.5, 1}}};
  Pattern points;
  for (const auto& [segment, weight, feature] : traces.pieces) {
    const double length = segment.length();
    const double parts = std::max(1.0, steps_covering(length, longest));
    const auto nodes = length < longest / 16 ? std::span<const QuadratureNode>(kMiddle) : gauss_nodes<3>();
    for (std::size_t part = 0; part < static_cast<std::size_t>(parts); ++part) {
      for (const QuadratureNode& node : nodes) {
        points.points.push_back(segment.at((static_cast<double>(part) + node.place) / parts));
        points.weights.push_back(weight * node.weight * length / parts);
      }
    }
  }
  return points;
}

void describe(const Traces& traces, const Data& data, Report& report) {
  const bool weighted = traces.weighted_length != traces.length;
  report.note("{} with a length of {}{} in {}.", counted(traces.count, "line"), data.unit().show(traces.length),
              weighted ? fmt::format(", or {:.6g} with their weights,", traces.weighted_length) : "",
              describe_density(traces.weighted_length, data.window().area(), data.density, data.unit()));
  report.note(
      "That is length per area, in {} of line, and so is the map. Lines get no verdict: its peaks may be chance.",
      data.unit().named() ? data.unit().name : "units");
}

Series series_of(const Traces& traces) {
  constexpr std::size_t kMostPieces = 200'000;
  Series lines{Series::Kind::Traces, counted(traces.count, "line")};
  if (traces.pieces.size() > kMostPieces) return lines;
  for (const TracePiece& piece : traces.pieces) add_path(lines, {piece.segment.a, piece.segment.b});
  return lines;
}

}  // namespace stipple::surface
