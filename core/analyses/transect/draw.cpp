#include "core/analyses/shared/curve_view.h"
#include "core/analyses/shared/panels.h"
#include "core/analyses/transect/steps.h"

namespace stipple::transect {
namespace {

using Kind = Series::Kind;

constexpr std::size_t kMostCurves = 40;

/// Several transects are laid end to end, each with its own distances. Returns where each stretch starts on that axis.
std::vector<double> lay_out(const Survey& survey, std::vector<Section>& sections) {
  std::vector<double> starts;
  for (const Survey::Part& part : survey.stretches) {
    const std::size_t transect = survey.transect_of(part);
    if (starts.empty() || transect != survey.transect_of(survey.stretches[starts.size() - 1])) {
      const double from = starts.empty() ? part.span.from : sections.back().place.to;
      sections.push_back({survey.ids[transect], {from, from}, part.span.from});
    }
    Section& section = sections.back();
    starts.push_back(section.place.from + part.span.from - section.start);
    section.place.to = starts.back() + part.span.length();
  }
  if (sections.size() == 1) sections.clear();
  return starts;
}

/// The envelope of a sliver is far higher than the rest. This is a little above the envelope over nine tenths of the
/// length.
double usual_envelope(const Computed& computed) {
  std::vector<std::pair<double, double>> heights;
  for (const Profile& profile : computed.estimates.profiles) {
    for (std::size_t k = 0; k < profile.high.size(); ++k)
      heights.emplace_back(profile.high[k], profile.pieces[k].length());
  }
  std::sort(heights.begin(), heights.end());
  double passed = 0;
  for (const auto& [height, length] : heights) {
    passed += length;
    if (passed >= 0.9 * computed.data.all.length) return 1.5 * height;
  }
  return kInfinity;
}

void append(std::vector<double>& to, const std::vector<double>& values, double factor) {
  for (const double value : values) to.push_back(value * factor);
  to.push_back(kNull);
}

Density density_of(const Data& data) {
  return data.density.for_intensity(data.all.weight / data.all.length, data.unit());
}

Panel profile_panel(const Computed& computed) {
  std::vector<Section> sections;
  const std::vector<double> starts = lay_out(computed.data.survey(), sections);
  const Density density = density_of(computed.data);
  const double factor = density.factor;
  Series envelope{Kind::Limits, computed.settings.testing ? fmt::format("Limits of chance for this curve ({:g}%)",
                                                                        100 * (1 - computed.settings.testing.alpha))
                                                          : ""};
  std::vector<Series> scales;
  for (const Profile& profile : computed.estimates.profiles) {
    if (profile.scale == scales.size()) {
      const std::string label = computed.estimates.groups.size() > 1
                                    ? fmt::format("Scale {}", profile.scale + 1)
                                    : "Bandwidth " + computed.data.unit().about(profile.smoother.bandwidth, 3);
      scales.push_back({.label = label, .colour = profile.scale});
    }
    std::vector<double> distances;
    for (std::size_t k = 0; k < profile.values.size(); ++k)
      distances.push_back(starts[profile.stretch] + profile.pieces.middle(k));
    append(scales.back().x, distances, 1);
    append(scales.back().y, profile.values, factor);
    if (profile.high.empty()) continue;
    append(envelope.x, distances, 1);
    append(envelope.y, profile.low, factor);
    append(envelope.y2, profile.high, factor);
  }

  Series hotspots{Kind::Spans, computed.data.bandwidth ? "Hotspot" : "Hotspot, at any bandwidth"};
  Series children{.kind = Kind::Spans, .label = "Hotspot inside another", .colour = 1};
  hotspots.layer = children.layer = kHotspots.name;
  for (double rank = 0; const Hotspot& hotspot : computed.estimates.evidence.hotspots()) {
    const auto [stretch, span] = hotspot.ground.spans[0];
    Series& own = hotspot.parent ? children : hotspots;
    own.x.insert(own.x.end(), {starts[stretch] + span.from, starts[stretch] + span.to});
    own.values.resize(own.x.size(), ++rank);
  }
  Series events{Kind::Rug, computed.data.recording.intervals ? "" : "Events"};
  Series expected{Kind::DashedLine, "Expected"};
  for (std::size_t s = 0; s < starts.size(); ++s) {
    const Stretch& stretch = computed.data.stretches[s];
    append(expected.x, {starts[s], starts[s] + stretch.length}, 1);
    append(expected.y, {1, 1}, computed.data.recording.intensity(stretch) * factor);
    if (computed.data.recording.intervals) continue;
    for (const double x : stretch.x) events.x.push_back(starts[s] + x);
  }
  const std::optional<TimeAxis>& time = computed.settings.input.survey.time;
  Panel panel{.x_label = time ? fmt::format("{} from {}", time->origin.has_date ? "Days" : "Hours", time->text(0, 0))
                              : axis_label(sections.empty() ? "Distance" : "Distance along each transect",
                                           computed.data.unit()),
              .y_label = "Intensity (per " + density.name + ")",
              .series = {hotspots, children, envelope, events, expected},
              .from_zero = true,
              .sections = sections,
              .band_limit = usual_envelope(computed) * factor,
              .wide = true};
  panel.series.insert(panel.series.end(), scales.begin(), scales.end());
  return panel;
}

Panel map_of(const Computed& computed) {
  const Survey& survey = computed.data.survey();
  const auto path = [&](std::size_t stretch, Interval part) {
    const double start = computed.data.start_of(stretch);
    return computed.data.track_of(stretch).between({start + part.from, start + part.to});
  };
  const Density density = density_of(computed.data);
  Series lines{Kind::Shaded};
  for (const Profile& profile : computed.estimates.profiles) {
    for (std::size_t k = 0; profile.scale == 0 && k < profile.values.size(); ++k)
      add_path(lines, path(profile.stretch, profile.pieces[k]), profile.values[k] * density.factor);
  }
  Series names{Kind::Names};
  for (const Track& track : survey.tracks) {
    if (survey.ids.size() <= kMostCurves && track.transect == names.names.size())
      add_name(names, track.vertices[0], survey.ids[track.transect]);
  }
  const std::vector<Series> marks = hotspot_marks(
      computed.estimates.evidence.hotspots(), Kind::Halo,
      [&](const Ground& ground) { return std::vector<Path>{path(ground.spans[0].first, ground.spans[0].second)}; },
      [&](Position top) {
        return path(top.part, {top.at.x, top.at.x})[0];
      });
  return line_map({marks[0], marks[1], lines, names, marks[2]}, "Intensity (per " + density.name + ")", survey.frame);
}

CurveView k_view(const LineK& k, const Unit& unit) {
  return {.style = {"K", axis_label("Distance t", unit), axis_label("K(t) \u2212 expected", unit),
                    [&k](std::size_t i, double value) { return value - k.expected[i]; }},
          .distances = k.t,
          .values = k.k,
          .label = "",
          .reference = k.expected,
          .band = Band::pointwise(k.expected, k.sd)};
}

}  // namespace

Figure draw(const Computed& computed) {
  const std::vector<Group>& groups = computed.estimates.groups;
  Panel criterion = criterion_panel(groups[0].curves.criterion, groups[0].minima, computed.data.unit());
  CurveView k = k_view(groups[0].curves.k, computed.data.unit());
  for (const Envelope& envelope : computed.estimates.evidence.envelopes)
    k.band = Band::global(envelope, computed.settings.testing.alpha);
  Panel excess = k.panel();
  const std::size_t count = computed.data.survey().ids.size();
  const std::string along = count > 1 ? " along " + counted(count, "transect") : " along the transect";
  if (computed.settings.question == Question::Pairs) return {"K function" + along, {excess}};

  if (groups.size() > 1) {
    criterion.series.clear();
    excess.series.clear();
    for (const Group& group : std::span(groups).first(std::min(groups.size(), kMostCurves))) {
      const std::string label = &group != groups.data()       ? ""
                                : groups.size() > kMostCurves ? fmt::format("The first {} transects", kMostCurves)
                                                              : "Each transect";
      const CurveView own = k_view(group.curves.k, computed.data.unit());
      criterion.series.push_back({Kind::FaintLine, label, group.curves.criterion.t, group.curves.criterion.m});
      excess.series.push_back({Kind::FaintLine, label, own.distances, own.plotted(own.values)});
    }
  }

  Figure figure{"Intensity" + along + (computed.settings.input.terzaghi ? ", corrected for angle" : ""),
                {profile_panel(computed)}};
  if (computed.settings.asks(Question::Intensity)) figure.panels.push_back(criterion);
  if (computed.settings.asks(Question::Pairs)) figure.panels.push_back(excess);
  if (computed.estimates.correlation)
    figure.panels = {figure.panels[0], cumulative_panel(computed), correlation_panel(computed)};
  // A map would show a vertical hole as one spot, whatever happens along it.
  if (const Survey& survey = computed.data.survey(); survey.drawn() && survey.ids.size() > 1 && !survey.has_verticals())
    figure.panels.insert(figure.panels.begin(), map_of(computed));
  return figure;
}

}  // namespace stipple::transect
