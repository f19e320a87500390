#include "core/analyses/shared/panels.h"
#include "core/analyses/transect/study.h"

namespace stipple::transect {
namespace {

using Kind = Series::Kind;

constexpr std::size_t kMostCurves = 40;

/// Where each stretch starts on the axis, with several transects laid end to end.
std::vector<double> stretch_starts(const Survey& survey, Series& dividers) {
  std::vector<double> shifts(survey.tracks.size());
  for (std::size_t t = 1; t < survey.tracks.size(); ++t) {
    shifts[t] = shifts[t - 1];
    if (survey.tracks[t].transect == survey.tracks[t - 1].transect) continue;
    shifts[t] += survey.tracks[t - 1].along.back() - survey.tracks[t].along.front();
    if (survey.ids.size() <= 2 * kMostCurves) dividers.x.push_back(shifts[t] + survey.tracks[t].along.front());
  }
  std::vector<double> starts;
  for (const Survey::Part& part : survey.stretches) starts.push_back(shifts[part.track] + part.span.from);
  return starts;
}

void append(std::vector<double>& to, const std::vector<double>& values, double factor) {
  for (const double value : values) to.push_back(value * factor);
  to.push_back(kNull);
}

Panel profile_panel(const Study& study) {
  Series dividers{Kind::Dividers};
  const std::vector<double> starts = stretch_starts(study.survey(), dividers);
  const double factor = study.density.factor;
  Series envelope{Kind::Band,
                  study.testing ? fmt::format("{:g}% global envelope", 100 * (1 - study.testing->alpha)) : ""};
  std::vector<Series> scales;
  for (const Profile& profile : study.profiles) {
    if (profile.scale == scales.size()) {
      const std::string label = study.groups.size() > 1 ? fmt::format("Scale {}", profile.scale + 1)
                                                        : "Bandwidth " + study.unit().show(profile.smoother.bandwidth);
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
  Series hotspots{Kind::Spans, "Hotspot"};
  for (const Hotspot& hotspot : study.hotspots) {
    hotspots.x.insert(hotspots.x.end(),
                      {starts[hotspot.stretch] + hotspot.span.from, starts[hotspot.stretch] + hotspot.span.to});
  }
  Series events{Kind::Rug, "Events"};
  for (std::size_t s = 0; s < starts.size(); ++s) {
    for (const double x : study.stretches[s].x) events.x.push_back(starts[s] + x);
  }
  Panel panel{.x_label = axis_label(
                  study.survey().ids.size() > 1 ? "Distance, with the transects end to end" : "Distance", study.unit()),
              .y_label = "Intensity (per " + study.density.name + ")",
              .series = {envelope, hotspots, dividers, events},
              .from_zero = true};
  panel.series.insert(panel.series.end(), scales.begin(), scales.end());
  return panel;
}

std::vector<double> less_2t(std::vector<double> values, const LineK& k, double deviations = 0) {
  for (std::size_t i = 0; i < values.size(); ++i) values[i] += deviations * k.sd[i] - 2 * k.t[i];
  return values;
}

}  // namespace

Figure draw(const Study& study) {
  const Group& first = study.groups[0];
  const LineK& k = first.curves.k;
  Panel criterion = criterion_panel(first.curves.criterion, first.minima, study.unit());
  Panel excess{axis_label("Distance t", study.unit()), axis_label("K(t) \u2212 2t", study.unit())};
  if (study.groups.size() > 1) {
    criterion.series.clear();
    for (const Group& group : std::span(study.groups).first(std::min(study.groups.size(), kMostCurves))) {
      const std::string label = &group != &first                    ? ""
                                : study.groups.size() > kMostCurves ? fmt::format("The first {} transects", kMostCurves)
                                                                    : "Each transect";
      criterion.series.push_back({Kind::FaintLine, label, group.curves.criterion.t, group.curves.criterion.m});
      excess.series.push_back({Kind::FaintLine, label, group.curves.k.t, less_2t(group.curves.k.k, group.curves.k)});
    }
  } else {
    excess.series = {study.k_envelope ? Series{Kind::Band, "Global envelope", k.t, less_2t(study.k_envelope->low, k),
                                               less_2t(study.k_envelope->high, k)}
                                      : Series{Kind::Band, "\u00b1 2 s.d.", k.t, less_2t(k.expected, k, -2),
                                               less_2t(k.expected, k, 2)},
                     {Kind::DashedLine, "Random", k.t, less_2t(k.expected, k)},
                     {Kind::Line, "", k.t, less_2t(k.k, k)}};
  }
  return {study.survey().ids.size() > 1 ? "Intensity along " + counted(study.survey().ids.size(), "transect")
                                        : "Intensity along the transect",
          {profile_panel(study), criterion, excess}};
}

}  // namespace stipple::transect
