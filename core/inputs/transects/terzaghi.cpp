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
  if (of_traces || headings.recovered(hidden) > 0.5)
    return "the lines run in several directions, and each partly misses what lies within 15 degrees of its own";
  const Attitude plane = Attitude::of(hidden);
  return fmt::format("the lines lie nearly in one plane, so they miss those that {}",
                     plane.dip < kBlindAngle / 3
                         ? "are nearly level"
                         : fmt::format("dip about {:.0f} towards {:.0f}", plane.dip, plane.azimuth));
}

}  // namespace

Headings Headings::of(const Survey& survey) {
  Headings headings;
  for (const Survey::Part& stretch : survey.stretches) {
    const Track& track = survey.tracks[stretch.track];
    for (auto next = std::upper_bound(track.along.begin() + 1, track.along.end(), stretch.span.from);
         next != track.along.end() && next[-1] < stretch.span.to; ++next) {
      const Interval piece{std::max(next[-1], stretch.span.from), std::min(*next, stretch.span.to)};
      if (!(piece.length() > 0)) continue;
      headings.directions.push_back(survey.heading_at(track, (piece.from + piece.to) / 2));
      headings.lengths.push_back(piece.length());
    }
  }
  return headings;
}

double Headings::recovered(Vec3 pole) const {
  double seen = 0;
  double all = 0;
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    seen += lengths[i] * std::min(1.0, std::abs(dot(pole, directions[i])) / least_sine());
    all += lengths[i];
  }
  return seen / all;
}

std::optional<Vec3> Headings::common() const {
  const Vec3 mean = principal_axes(directions, lengths)[0];
  return spread_about(mean, directions, lengths) < kBlindAngle / 2 ? std::optional(mean) : std::nullopt;
}

void weigh_by_angle(TransectEvents& placed, const std::vector<Vec3>& poles, Monitor& monitor) {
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
    placed.weights[i] *= 1 / std::max(placed.sines[i], least_sine());
    used += event.status == EventStatus::Used ? 1 : 0;
    capped += event.status == EventStatus::Used && placed.sines[i] < least_sine() ? 1 : 0;
  }
  if (used == 0) return;
  if (capped > 0) {
    monitor.notice("{} at under 15 degrees, of {}: each has the weight of 15 degrees, which is 3.9",
                   counted(capped, "crossing"), used);
  } else {
    monitor.notice("no crossing is at under 15 degrees, so no weight is capped");
  }
  monitor.notice("{}; only a line in another direction can show them",
                 blind_spot(Headings::of(placed.survey), poles.empty()));
}

}  // namespace stipple
