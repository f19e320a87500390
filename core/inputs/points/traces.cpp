#include "core/inputs/points/traces.h"

#include <cassert>

#include "geometry/line/track.h"

namespace stipple {

TraceRecords TraceRecords::read(Source& source, std::optional<std::size_t> weight, Monitor& monitor) {
  TraceRecords records;
  std::size_t shapeless = 0;
  std::size_t weightless = 0;
  source.scan(present({weight}), [&](const Row& row) {
    const Shapes& shapes = row.shapes();
    const double own = weight ? read_weight(row, *weight) : 1;
    if (shapes.lines.empty() || !shapes.vertices_are_numbers()) {
      ++shapeless;
    } else if (std::isnan(own)) {
      ++weightless;
    } else {
      records.features.push_back(shapes.lines);
      records.weights.push_back(own);
    }
  });

  if (shapeless > 0) monitor.warning("{}: skipped {} without a line", source.name, counted(shapeless, "feature"));
  if (weightless > 0) monitor.warning("{}: skipped {} with a blank weight", source.name, counted(weightless, "line"));
  return records;
}

Path TraceRecords::vertices() const {
  Path all;
  for (const std::vector<Path>& feature : features) {
    for (const Path& part : feature) all.insert(all.end(), part.begin(), part.end());
  }
  return all;
}

Traces TraceRecords::within(const Window& window, const Frame& frame, const Crs& crs, const std::string& name,
                            Monitor& monitor) const {
  assert(weights.size() == features.size());
  const ShapeImport import(frame, crs, name);
  Traces traces;
  double whole = 0;
  for (std::size_t f = 0; f < features.size(); ++f) {
    monitor.check();
    const std::size_t before = traces.pieces.size();
    for (const Path& part : features[f]) {
      Track track{.vertices = import.line(part), .along = {0}};
      Path& vertices = track.vertices;
      vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
      for (std::size_t i = 1; i < vertices.size(); ++i)
        track.along.push_back(track.along.back() + norm(vertices[i] - vertices[i - 1]));
      whole += track.along.back();

      for (const Interval inside : intervals_inside(track, window)) {
        const Path kept = track.between(inside);
        for (std::size_t i = 1; i < kept.size(); ++i) traces.pieces.push_back({{kept[i - 1], kept[i]}, weights[f], f});
        traces.length += inside.length();
        traces.weighted_length += weights[f] * inside.length();
      }
    }
    traces.count += traces.pieces.size() > before ? 1 : 0;
  }

  if (traces.count > 0 && whole - traces.length > 1e-6 * whole) {
    const std::size_t lost = features.size() - traces.count;
    monitor.warning("{}: dropped {} of line outside the window{}", name, frame.unit().show(whole - traces.length),
                    lost > 0 ? ", and with it " + counted(lost, "whole line") : "");
  }
  return traces;
}

}  // namespace stipple
