#include "core/inputs/transects/terzaghi.h"

#include "core/estimators/survey/joint_sets.h"

namespace stipple {
namespace {

std::string blind_spot(const Headings& headings, bool of_traces) {
  if (const std::optional<Vec3> common = headings.common()) {
    const Heading down = Heading::of(common->z > 0 ? Vec3{} - *common : *common);
    const double axis = wrapped(std::round(down.azimuth), 180);
    if (of_traces)
      return fmt::format("traces within 15 degrees of the azimuth {:.0f} are partly missed, and those along it wholly",
                         axis);
    if (down.plunge > 90 - kBlindAngle / 3)
      return "planes that dip more than 75 degrees are partly missed, and vertical ones wholly";
    return fmt::format(
        "planes within 15 degrees of the line are partly missed, and those that hold it wholly, such as vertical ones "
        "that strike {:.0f} and {}",
        axis,
        down.plunge < 0.5
            ? "level ones"
            : fmt::format("those that dip {:.0f} towards {:.0f}", down.plunge, wrapped(std::round(down.azimuth))));
  }
  const Vec3 hidden = principal_axes(headings.directions, headings.lengths)[2];
  if (of_traces || headings.sine_to(hidden) > least_sine()) return "";
  const Attitude plane = Attitude::of(hidden);
  return fmt::format("the lines lie nearly in one plane, so they partly miss planes that {}",
                     plane.dip < kBlindAngle / 3
                         ? "are nearly level"
                         : fmt::format("dip about {:.0f} towards {:.0f}", plane.dip, plane.azimuth));
}

}  // namespace

Headings Headings::of(const Survey& survey) {
  Headings headings;
  // Pieces that agree to about a tenth of a degree are taken together.
  std::map<std::array<long, 3>, std::size_t> known;
  for (const Survey::Part& stretch : survey.stretches) {
    const Track& track = survey.tracks[stretch.track];
    for (auto next = std::upper_bound(track.along.begin() + 1, track.along.end(), stretch.span.from);
         next != track.along.end() && next[-1] < stretch.span.to; ++next) {
      const Interval piece{std::max(next[-1], stretch.span.from), std::min(*next, stretch.span.to)};
      if (!(piece.length() > 0)) continue;
      const Vec3 way = survey.heading_at(track, (piece.from + piece.to) / 2);
      const auto [place, is_new] = known.emplace(
          std::array{std::lround(500 * way.x), std::lround(500 * way.y), std::lround(500 * way.z)}, known.size());
      if (is_new) headings.directions.push_back(way);
      headings.lengths.resize(known.size());
      headings.lengths[place->second] += piece.length();
    }
  }
  return headings;
}

double Headings::sine_to(Vec3 pole) const {
  double met = 0;
  double all = 0;
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    met += lengths[i] * std::abs(dot(pole, directions[i]));
    all += lengths[i];
  }
  return met / all;
}

std::optional<Vec3> Headings::common() const {
  const Vec3 mean = principal_axes(directions, lengths)[0];
  return spread_about(mean, directions, lengths) < kBlindAngle / 2 ? std::optional(mean) : std::nullopt;
}

void weigh_by_angle(TransectEvents& placed, const std::vector<Vec3>& poles, bool pooled, Monitor& monitor) {
  const Headings headings = Headings::of(placed.survey);
  std::size_t used = 0;
  std::size_t capped = 0;
  placed.weights.resize(placed.events.size(), 1);
  for (std::size_t i = 0; i < placed.events.size(); ++i) {
    const Event& event = placed.events[i];
    if (!poles.empty()) {
      const Vec3 pole = placed.poles.emplace_back(poles[event.record]);
      placed.sines.push_back(
          event.track == Event::kNone || std::isnan(pole.x)
              ? 1
              : std::abs(dot(pole, placed.survey.heading_at(placed.survey.tracks[event.track], event.distance))));
    }
    if (i % 1024 == 0) monitor.check();
    if (pooled && event.status == EventStatus::Used) placed.sines[i] = headings.sine_to(placed.poles[i]);
    placed.weights[i] *= 1 / std::max(placed.sines[i], least_sine());
    used += event.status == EventStatus::Used ? 1 : 0;
    capped += event.status == EventStatus::Used && placed.sines[i] < least_sine() ? 1 : 0;
  }
  if (used == 0) return;
  const std::string blind = blind_spot(headings, poles.empty());
  const std::string_view to = pooled && !headings.common() ? " to the lines on average" : "";
  if (capped > 0) {
    monitor.notice("{} at under 15 degrees{}, of {}: each has the weight of 15 degrees, which is 3.9",
                   counted(capped, "crossing"), to, used);
  } else {
    monitor.notice("no crossing is at under 15 degrees{}, so no weight is capped", to);
  }
  if (!blind.empty()) {
    monitor.notice("{}; only a line in another direction can show them", blind);
  } else {
    monitor.notice("the lines run in several directions, so {}",
                   pooled ? "each makes up for what another misses, and a weight is by the angles to all"
                          : "each partly misses other planes: those within 15 degrees of its own");
  }
  const std::vector<std::optional<Heading>>& given = placed.survey.headings;
  const auto rising = std::count_if(given.begin(), given.end(),
                                    [](const std::optional<Heading>& one) { return one && one->plunge < 0; });
  if (rising > 0)
    monitor.warning("a negative plunge in {} is taken to rise, on {}; for a hole that goes down, give a positive one",
                    option::kHeading, counted(static_cast<std::size_t>(rising), "line"));
}

}  // namespace stipple
