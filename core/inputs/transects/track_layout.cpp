#include "core/inputs/transects/track_layout.h"

#include "core/inputs/lengths.h"
#include "core/inputs/transects/logs.h"
#include "core/inputs/transects/measures.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

using Transect = TransectRecords::Transect;

/// The track was joined from some of the parts, and each of its segments has the exposure of the part that it lies on.
std::vector<Survey::Part> sections_of(std::size_t index, const Track& track, const std::vector<Path3>& parts,
                                      const Transect& transect) {
  const std::vector<double>& exposures = transect.exposures;
  if (!transect.exposure_varies()) return {{index, track.span(), exposures.empty() ? 1 : exposures[0]}};
  std::vector<Segment3> segments;
  std::vector<double> exposure_of;
  for (std::size_t p = 0; p < parts.size(); ++p) {
    for (std::size_t i = 1; i < parts[p].size(); ++i) {
      if (parts[p][i - 1] == parts[p][i]) continue;
      segments.push_back({parts[p][i - 1], parts[p][i]});
      exposure_of.push_back(exposures[p]);
    }
  }

  const SlopeIndex nearby(std::move(segments));
  std::vector<Survey::Part> sections;
  for (std::size_t i = 1; i < track.vertices.size(); ++i) {
    const double exposure = exposure_of[nearby.nearest(Segment3{track.vertex(i - 1), track.vertex(i)}.at(0.5))];
    if (i == 1 || sections.back().exposure != exposure) sections.push_back({index, {track.along[i - 1], 0}, exposure});
    sections.back().span.to = track.along[i];
  }
  return sections;
}

class TrackLayout {
 public:
  TrackLayout(Survey& survey, const TransectRecords& records, const Crs& crs, const SurveySettings& settings,
              Monitor& monitor)
      : survey_(survey),
        records_(records),
        settings_(settings),
        monitor_(monitor),
        import_(survey.frame, crs, records.name),
        slack_(survey.frame.slack(crs)),
        per_height_(survey.frame.per_height(crs)),
        start_(length_in(settings.start, survey.unit).value_or(0)),
        given_length_(length_in(settings.length, survey.unit)),
        per_length_(scale_to(survey.unit, records.length_unit, "the lengths in " + records.name, monitor)),
        straightening_(length_in(settings.simplify, survey.unit)) {
    if (given_length_ && settings.length_is_end) *given_length_ -= start_;
    if (given_length_ && !(*given_length_ > 0))
      throw DataError("{} is not after {}; check both", settings.length, settings.start);
    const bool in_metres = records.has_chainages && !records.log_unit && survey.unit.is_long();
    per_log_ =
        scale_to(survey.unit, in_metres ? unit_named("m") : records.log_unit, "the logs in " + records.name, monitor);
  }

  void add(const Transect& transect) {
    std::vector<Track>& tracks = survey_.tracks;
    const std::size_t first = tracks.size();
    std::vector<Path3> parts = parts_of(transect);
    double rounding = 0;
    for (const Path3& part : parts) {
      for (const Vec3 p : part) rounding = std::max({rounding, rounding_at(p.x), rounding_at(p.y), rounding_at(p.z)});
    }
    const double touch = 4 * rounding + slack_;

    if (settings_.measures) {
      for (Track& track : measured_tracks(transect, survey_.ids.size(), import_, survey_.frame, touch))
        tracks.push_back(std::move(track));
    } else {
      add_joined(transect, parts, touch);
    }
    if (tracks.size() == first) {
      throw DataError("transect {} of {} has no length{}; remove it", in_quotes(transect.id), records_.name,
                      settings_.measures ? " in its measures" : "");
    }
    const std::vector<Interval> logged = set_distances(transect, std::span(tracks).subspan(first));

    for (std::size_t t = first; t < tracks.size(); ++t) {
      const std::size_t count = tracks[t].vertices.size();
      closed_ += count > 0 && norm(tracks[t].vertex(count - 1) - tracks[t].vertex(0)) <= touch ? 1 : 0;
      for (const Survey::Part& section : sections_of(t, tracks[t], parts, transect)) {
        for (const Interval log : logged) {
          const Interval both{std::max(log.from, section.span.from), std::min(log.to, section.span.to)};
          if (both.length() > 0) sections_.push_back({t, both, section.exposure});
        }
      }
    }
    broken_ += tracks.size() - first > 1 ? 1 : 0;
    survey_.tolerance = std::max(survey_.tolerance, touch);
    survey_.rounding =
        std::max({survey_.rounding, rounding,
                  rounding_at(std::abs(tracks[first].along.front()) + std::abs(tracks.back().along.back()))});
    survey_.ids.push_back(transect.id);
    survey_.headings.push_back(transect.heading ? transect.heading : settings_.heading);
    if (settings_.is_network) survey_.roads.push_back(transect.road);
  }

  std::vector<Survey::Part> finish() {
    if (settings_.measures) survey_.unit = unit_of_measures(survey_.tracks, survey_.frame, monitor_);
    if (!settings_.is_network) describe();
    return std::move(sections_);
  }

 private:
  /// Returns the transect's parts in the frame, and adds up their lengths for describe(). They keep their heights only
  /// if lengths are to be true.
  std::vector<Path3> parts_of(const Transect& transect) {
    std::vector<Path3> parts;
    double in_plan = 0;
    double true_length = 0;
    double steady = 0;  // This is the true length without small ups and downs.
    for (std::size_t p = 0; p < transect.parts.size(); ++p) {
      const bool has_heights = p < transect.heights.size() && !transect.heights[p].empty();
      std::vector<std::size_t> kept;
      Path3& part = parts.emplace_back(level(import_.line(transect.parts[p], has_heights ? &kept : nullptr)));
      if (!has_heights) continue;

      // The vertices that the import added are evenly spaced between the line's own.
      const std::vector<double>& heights = transect.heights[p];
      for (std::size_t i = 1; i < kept.size(); ++i) {
        for (std::size_t k = kept[i - 1]; k <= kept[i]; ++k) {
          const double fraction = static_cast<double>(k - kept[i - 1]) / static_cast<double>(kept[i] - kept[i - 1]);
          part[k].z = per_height_ * std::lerp(heights[i - 1], heights[i], fraction);
        }
      }

      // Noise in the heights adds length too. Simplifying by a hundredth of the length in plan takes that out, and the
      // slope that is left counts as steady.
      const auto lengths = [&](const Path3& line) {
        return std::pair(distances_along(line).back(), survey_.frame.distances_along(plan_of(line)).back());
      };
      const auto [sloping, flat] = lengths(part);
      const auto [coarse, coarse_flat] = lengths(simplified(part, flat / 100));
      true_length += sloping;
      in_plan += flat;
      steady += coarse_flat > 0 ? std::min(sloping, flat * coarse / coarse_flat) : sloping;
      if (!settings_.true_length) part = level(plan_of(part));
    }

    in_plan_ += in_plan;
    true_length_ += true_length;
    constexpr double kSlopeMatters = 1.02;
    steady_ += steady;
    if (steady > kSlopeMatters * in_plan && sloping_++ == 0) {
      first_sloping_ = fmt::format("{} is {} long in plan but {} along its slope", in_quotes(transect.id),
                                   survey_.unit.show(in_plan), survey_.unit.show(true_length));
    }
    return parts;
  }

  /// Returns the distance along the slope at each vertex: that in plan, and what each rise or fall adds to it.
  std::vector<double> distances_along(const Path3& line) const {
    const std::vector<double> in_plan = survey_.frame.distances_along(plan_of(line));
    std::vector<double> along = in_plan;
    double extra = 0;
    for (std::size_t i = 1; i < line.size(); ++i) {
      const double step = in_plan[i] - in_plan[i - 1];
      if (line[i].z != line[i - 1].z) extra += std::hypot(step, line[i].z - line[i - 1].z) - step;
      along[i] += extra;
    }
    return along;
  }

  void straighten(Path3& line) {
    if (!straightening_) return;
    monitor_.check();
    const double before = distances_along(line).back();
    line = simplified(line, *straightening_);
    straightened_ += before - distances_along(line).back();
  }

  /// Adds the tracks of one transect, with their distances as drawn. One that has no line gets a length of 1.
  void add_joined(const Transect& transect, std::vector<Path3>& parts, double touch) {
    std::vector<Track>& tracks = survey_.tracks;
    const std::size_t first = tracks.size();
    if (parts.empty()) return tracks.push_back({survey_.ids.size(), {}, {0, 1}});

    // The vertices at which the exposure changes must stay.
    if (transect.exposure_varies()) std::for_each(parts.begin(), parts.end(), [&](Path3& part) { straighten(part); });
    double length = 0;
    for (Path3& line : join_parts(parts, touch)) {
      if (!transect.exposure_varies()) straighten(line);
      if (line.size() == 2 && line[0] == line[1]) continue;
      Track& track = tracks.emplace_back(Track{survey_.ids.size(), plan_of(line), distances_along(line)});
      for (double& distance : track.along) distance += length;
      length = track.along.back();
      for (std::size_t i = 0; settings_.true_length && i < line.size(); ++i) track.heights.push_back(line[i].z);
    }

    if (length > 0) return;
    tracks.resize(first);
    if (straightening_) {
      throw DataError("{} {} leaves nothing of transect {}; check its unit", settings_.simplify,
                      settings_.simplify.value, in_quotes(transect.id));
    }
  }

  /// Shifts and stretches the distances to those that the user gives, and returns the intervals that were logged.
  std::vector<Interval> set_distances(const Transect& transect, std::span<Track> tracks) {
    std::vector<Interval> logged{{-kInfinity, kInfinity}};
    if (settings_.measures) return logged;
    const double drawn = tracks.back().along.back();
    const double stated = given_length_.value_or(transect.length * per_length_);
    double start = start_;
    double length = stated > 0 ? stated : drawn;
    if (!transect.logs.empty()) {
      std::vector<Interval> logs = transect.logs;
      for (Interval& log : logs) {
        log = {log.from * per_log_, log.to * per_log_};
        if (!settings_.end_field && stated > 0) log.to = log.from + stated;
      }
      const LogLayout layout =
          LogLayout::of(logs, start, transect.parts.empty() ? kNull : length, transect.id, survey_.unit);
      start = layout.whole.from;
      length = layout.whole.length();
      logged = layout.logged;
      lines_of_logs_ += layout.line_is_log ? 1 : 0;
    }

    for (Track& track : tracks) {
      for (double& distance : track.along)
        distance = start + (stated > 0 || length != drawn ? distance / drawn * length : distance);
    }
    return logged;
  }

  void describe() const {
    const Unit& unit = survey_.unit;
    if (settings_.true_length) {
      monitor_.notice("the transects are {} long along their slope, and {} in plan", unit.show(true_length_),
                      unit.show(in_plan_));
      if (true_length_ > 1.05 * steady_ && !straightening_) {
        monitor_.warning(
            "{} of the transects' length comes from small ups and downs; if those are a GPS receiver's "
            "noise, add {}",
            unit.show(true_length_ - steady_), settings_.simplify);
      }
    } else if (sloping_ > 0 && !settings_.length_field && !settings_.measures) {
      monitor_.warning("transect {}{}; distances are measured in plan, so for a borehole or a climb add {}",
                       first_sloping_, sloping_ > 1 ? fmt::format(" (one of {} that slope)", sloping_) : "",
                       settings_.true_length);
    }
    if (straightening_) monitor_.notice("{} takes {} off the transects", settings_.simplify, unit.show(straightened_));
    if (lines_of_logs_ > 0) {
      monitor_.notice("{} drawn only for the logged part, to judge by length: distances start at the log's start",
                      counted(lines_of_logs_, "transect"));
    }
    if (broken_ > 0) {
      monitor_.notice("{} with gaps: each part has its own end correction, and {}", counted(broken_, "transect"),
                      settings_.measures ? "keeps its measures" : "distance runs on without the gaps");
    }
    if (closed_ > 0) monitor_.notice("{}: each is opened at its first vertex", counted(closed_, "closed line"));
  }

  Survey& survey_;
  const TransectRecords& records_;
  const SurveySettings& settings_;
  Monitor& monitor_;
  ShapeImport import_;
  double slack_;
  double per_height_;
  double start_;
  std::optional<double> given_length_;
  double per_length_;
  double per_log_ = 1;
  std::optional<double> straightening_;
  std::vector<Survey::Part> sections_;

  // describe() reports these at the end.
  double in_plan_ = 0;
  double true_length_ = 0;
  double steady_ = 0;
  double straightened_ = 0;
  std::string first_sloping_;
  std::size_t sloping_ = 0;
  std::size_t lines_of_logs_ = 0;
  std::size_t broken_ = 0;
  std::size_t closed_ = 0;
};

}  // namespace

std::vector<Survey::Part> lay_tracks(Survey& survey, const TransectRecords& records, const Crs& crs,
                                     const SurveySettings& settings, Monitor& monitor) {
  TrackLayout layout(survey, records, crs, settings, monitor);
  for (const Transect& transect : records.transects) layout.add(transect);
  return layout.finish();
}

}  // namespace stipple
