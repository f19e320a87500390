#include "tests/support/networks.h"

#include "core/models/random.h"
#include "tests/support/fixtures.h"

namespace stipple::test {

Network network_from(const std::vector<Path>& lines, Junctions rule, std::vector<double> exposures) {
  constexpr double kTouching = 1e-10;
  std::vector<Track> tracks;
  for (const Path& line : lines) tracks.push_back(track_of(tracks.size(), line));
  exposures.resize(lines.size(), 1);
  return {tracks, exposures, Noding::of(tracks, rule, kTouching), kTouching};
}

std::vector<Path> town(std::uint64_t seed) {
  constexpr std::size_t kSide = 4;
  Random random(seed, Random::Use::Model, 0);
  const auto near = [&](Vec2 p) { return p + Vec2{4 * random.uniform() - 2, 4 * random.uniform() - 2}; };
  Path corners;
  for (const double y : {0, 20, 40, 60}) {
    for (const double x : {0, 20, 40, 60}) corners.push_back(near({x, y}));
  }

  std::vector<Path> lines;
  const auto street = [&](Vec2 a, Vec2 b) { lines.push_back({a, near(0.5 * (a + b)), b}); };
  for (std::size_t i = 0; i < corners.size(); ++i) {
    if (i % kSide + 1 < kSide) street(corners[i], corners[i + 1]);
    if (i + kSide < corners.size()) street(corners[i + kSide], corners[i]);
  }
  lines.push_back({corners[1], {22, -25}, {38, -25}, corners[2]});
  lines.push_back({corners[15], {70, 63}, {64, 70}, corners[15]});
  street(corners[4], {-12, 20});
  street({-25, 22}, {-12, 20});
  lines.push_back({{80, 0}, {90, 0}, {90, 8}, {80, 8}, {80, 0}});
  return lines;
}

std::vector<Stop> random_stops(const Network& network, std::size_t count, std::uint64_t seed) {
  Random random(seed, Random::Use::Model, 1);
  std::vector<Stop> stops(count);
  for (Stop& stop : stops) {
    stop.line = static_cast<std::size_t>(random.uniform() * static_cast<double>(network.lines().size()));
    stop.along = random.uniform() * network.lines()[stop.line].along.back();
  }
  return stops;
}

Places places_at(const Network& network, const std::vector<Stop>& stops, const std::vector<double>& weights) {
  std::vector<Place> places;
  for (const Stop stop : stops) places.push_back(network.place_of(stop));
  return Places::of(network, places, weights);
}

DirectDistances::DirectDistances(const std::vector<Path>& lines) {
  Path ends;
  for (const Path& line : lines) {
    lengths_.push_back(track_of(0, line).along.back());
    ends.insert(ends.end(), {line.front(), line.back()});
  }
  between_.assign(ends.size(), std::vector(ends.size(), kInfinity));
  for (std::size_t i = 0; i < ends.size(); ++i) {
    between_[i][i ^ 1U] = lengths_[i / 2];
    for (std::size_t j = 0; j < ends.size(); ++j) {
      if (ends[i] == ends[j]) between_[i][j] = 0;
    }
  }
  for (std::size_t via = 0; via < ends.size(); ++via) {
    for (std::vector<double>& row : between_) {
      for (std::size_t j = 0; j < ends.size(); ++j) row[j] = std::min(row[j], row[via] + between_[via][j]);
    }
  }
}

double DirectDistances::operator()(Stop a, Stop b) const {
  const auto to_end = [&](Stop stop, std::size_t end) {
    return end == 0 ? stop.along : lengths_[stop.line] - stop.along;
  };
  double least = a.line == b.line ? std::abs(a.along - b.along) : kInfinity;
  for (std::size_t i = 0; i < 2; ++i) {
    for (std::size_t j = 0; j < 2; ++j)
      least = std::min(least, to_end(a, i) + between_[2 * a.line + i][2 * b.line + j] + to_end(b, j));
  }
  return least;
}

std::size_t DirectDistances::places_at_distance(Stop source, double distance) const {
  std::size_t count = 0;
  for (std::size_t line = 0; line < lengths_.size(); ++line) {
    // Such a place is reached through one end of its line, or directly from the source.
    const double length = lengths_[line];
    std::vector<double> candidates{distance - (*this)(source, {line, 0}),
                                   length - distance + (*this)(source, {line, length})};
    if (line == source.line) candidates.insert(candidates.end(), {source.along - distance, source.along + distance});
    std::erase_if(candidates, [&](double along) {
      return !(along > 0 && along < length && std::abs((*this)(source, {line, along}) - distance) < 1e-9);
    });
    count += candidates.size();
  }
  return count;
}

std::vector<DirectDistances::Piece> DirectDistances::mesh(double step) const {
  std::vector<Piece> pieces;
  for (std::size_t line = 0; line < lengths_.size(); ++line) {
    const double count = std::ceil(lengths_[line] / step);
    for (int k = 0; k < count; ++k)
      pieces.push_back({{line, (k + 0.5) * lengths_[line] / count}, lengths_[line] / count});
  }
  return pieces;
}

}  // namespace stipple::test
