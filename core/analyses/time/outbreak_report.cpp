// The words and the figure of the analysis outbreaks.

#include "core/analyses/shared/wording.h"
#include "core/analyses/time/outbreaks.h"

namespace stipple::outbreaks {
namespace {

std::string dates_of(const Cylinder& one, const Times& times) {
  const std::string first = times.first_text(one.first);
  const std::string last = times.last_text(one.last);
  return first == last ? "on " + first : fmt::format("from {} to {}", first, last);
}

std::string place_of(const Cylinder& one, const Computed& computed) {
  const dated::Data& data = computed.data;
  const double error = computed.estimates.drawn_radius(one) / 10;
  if (data.chainage_of) {
    const auto [transect, distance] = data.chainage_of(one.centre);
    Interval reach{distance, distance};
    for (const std::uint32_t event : one.events) {
      const double own = data.chainage_of(data.positions[event]).second;
      reach = {std::min(reach.from, own), std::max(reach.to, own)};
    }
    return fmt::format("on transect {}, {}{}{}", in_quotes(transect),
                       reach.length() > error ? "from " + to_within(reach.from, error) + " to " : "at ",
                       to_within(reach.to, error), data.unit.named() ? " " + data.unit.name : "");
  }
  const std::string at = at_point(data.point_of(one.centre), error, *data.frame);
  return one.radius > data.tolerance ? fmt::format("within {} of a place {}", data.unit.about(one.radius), at) : at;
}

std::string counts_of(const Outbreak& one) {
  return fmt::format("{} where {} would be expected", counted(one.events.size(), "event"), roughly(one.expected));
}

/// Returns sentences on why an outbreak may be less than it seems, or nothing.
std::string doubts_of(const Outbreak& one, const Times& times) {
  std::string doubts;
  if (5 * one.distinct <= 4 * one.events.size())
    doubts += one.distinct == 1 ? " All have one place and time."
                                : fmt::format(" They have only {} different places and times.", one.distinct);
  if (one.first == one.last && times.is_often_a_guess(one.first))
    doubts += " That day is often written where the true one is not known.";
  // At its own rate, it would have had over three more events by now.
  if (static_cast<double>(one.events.size()) * (one.last - one.latest) > 3.0 * (one.latest - one.first + 1))
    doubts += fmt::format(" It may be over, as its last event was by {}.", times.last_text(one.latest));
  return doubts;
}

/// A feed that has stopped would give an all-clear, or keep an old alarm alive.
void warn_if_stale(const dated::Data& data, Monitor& monitor) {
  const Times& times = data.times();
  const auto [first, last] = std::minmax_element(data.periods.begin(), data.periods.end());
  const std::int32_t gap = times.count - 1 - *last;
  if (const double usual = static_cast<double>(data.periods.size()) * gap / (*last - *first + 1); usual > 5) {
    monitor.warning(
        "no event falls in the last {}, where about {} would be usual; check that the data is up to date, and {}",
        times.length_text(static_cast<std::size_t>(gap)), roughly(usual), option::kUntil);
  }
}

/// Returns the starts of years, months or days, as periods from the first.
std::vector<std::pair<double, std::string>> calendar_ticks(const Times& times) {
  const double days = times.known.length() / Moment::kDay;
  const Period of = days > 1000 ? Period::Year : days > 90 ? Period::Month : Period::Day;
  std::vector<std::pair<double, std::string>> ticks;
  const std::int64_t first = period_holding(times.start(0) - 1, of) + 1;
  const std::int64_t last = period_holding(times.known.to, of);
  for (std::int64_t number = first; number <= last; number += (last - first) / 7 + 1) {
    const double time = start_of(number, of);
    const auto index = static_cast<std::int32_t>(period_holding(time, times.period) - times.first);
    ticks.emplace_back(index + (time - times.start(index)) / (times.start(index + 1) - times.start(index)),
                       iso_text(time, false)
                           .substr(0, of == Period::Year    ? 4
                                      : of == Period::Month ? 7
                                                            : 10));
  }
  return ticks;
}

std::string recurrence_of(const Outbreak& one, const Times& times) {
  constexpr double kYear = 365.25 * Moment::kDay;
  const double years = (times.start(times.count) - times.start(0)) / times.count / one.p_value / kYear;
  return fmt::format(" With a run every {}, chance gives so strong a signal {}.", name_of(times.period),
                     years > 100 ? "less than once in 100 years"
                     : years >= 2
                         ? fmt::format("about once in {} years", roughly(years))
                         : fmt::format("about once in {} {}s", roughly(1 / one.p_value), name_of(times.period)));
}

std::string until_of(const Computed& computed) {
  const Times& times = computed.data.times();
  return computed.settings.ongoing ? " at " + times.last_text(times.count - 1) : "";
}

/// Shows the events of a disc over time, beside its share of all events. Without a disc it shows all events.
Panel course_panel(const Outbreak* one, bool is_finding, const dated::Data& data) {
  const Times& times = data.times();
  const std::int32_t width = std::max(
      (times.count + 119) / 120, one != nullptr ? std::min((one->last - one->first + 1) / 2, times.count / 24) : 1);
  const std::int32_t shift = one != nullptr ? (width - one->first % width) % width : 0;
  const auto bin_of = [&](std::int32_t period) { return static_cast<std::size_t>((period + shift) / width); };
  std::vector<double> all(bin_of(times.count - 1) + 1);
  std::vector<double> own(all.size());
  for (const std::int32_t period : data.periods) ++all[bin_of(period)];
  for (const std::uint32_t event : one != nullptr ? one->disc : Rows()) ++own[bin_of(data.periods[event])];
  const double share =
      one != nullptr ? static_cast<double>(one->disc.size()) / static_cast<double>(data.periods.size()) : 1;

  Series observed{.label = one == nullptr ? "All events"
                           : is_finding   ? "In the place of outbreak 1"
                                          : "In the place of the strongest cluster, which is within chance"};
  Series expected{Series::Kind::DashedLine, "Expected there"};
  for (std::size_t bin = 0; bin < all.size(); ++bin) {
    for (const std::int32_t end : {0, 1}) {
      observed.x.push_back(std::clamp((static_cast<std::int32_t>(bin) + end) * width - shift, 0, times.count));
      observed.y.push_back(one != nullptr ? own[bin] : all[bin]);
      expected.y.push_back(share * all[bin]);
    }
  }
  expected.x = observed.x;
  Panel panel{.x_label = "Date",
              .y_label = "Events in " + times.length_text(static_cast<std::size_t>(width)),
              .series = {observed},
              .from_zero = true,
              .wide = true};
  panel.x_ticks = calendar_ticks(times);
  if (one != nullptr)
    panel.series = {{Series::Kind::Spans, "Its dates", {1.0 * one->first, one->last + 1.0}}, expected, observed};
  return panel;
}

Panel outbreak_map(const Computed& computed) {
  const auto& [settings, data, estimates] = computed;
  Series backdrop{data.kind == ShapeKind::Area ? Series::Kind::Outline : Series::Kind::FaintLine};
  Series dots{.kind = Series::Kind::Dots, .label = counted(data.positions.size(), "event"), .colour = 1};
  Series members{Series::Kind::Dots, "Events of an outbreak"};
  Series shapes{.kind = data.kind == ShapeKind::Area ? Series::Kind::Contour : Series::Kind::Halo,
                .label = "Outbreak",
                .layer = "outbreaks",
                .shows_events = true};
  Series tags{Series::Kind::Names};
  std::vector<std::string> key;
  for (const Path& path : data.backdrop) add_path(backdrop, path);
  for (std::size_t i = 0; i < data.positions.size(); i += data.positions.size() / 20'000 + 1)
    add_name(dots, data.point_of(data.positions[i]), "");
  if (dots.x.size() < data.positions.size()) dots.label += " (not all drawn)";
  for (const Outbreak& one :
       std::span(estimates.outbreaks).first(std::min<std::size_t>(estimates.outbreaks.size(), 6))) {
    for (const Path& path : data.around(one.centre, estimates.drawn_radius(one)))
      add_path(shapes, path, static_cast<double>(key.size() + 1));
    for (const std::uint32_t event : one.events) add_name(members, data.point_of(data.positions[event]), "");
    add_name(tags, data.point_of(one.centre), fmt::format("#{}", key.size() + 1));
    key.push_back(
        fmt::format("{}  {}: {}", tags.names.back(), capitalised(dates_of(one, data.times())), counts_of(one)));
  }
  if (estimates.outbreaks.empty() && estimates.strongest) {
    shapes = {.kind = Series::Kind::DashedLine,
              .label = "The strongest cluster, which is within chance",
              .shows_events = true};
    for (const Path& path : data.around(estimates.strongest->centre, estimates.drawn_radius(*estimates.strongest)))
      add_path(shapes, path);
  }
  if (key.size() < estimates.outbreaks.size())
    key.push_back(fmt::format("The other {} are not drawn.", estimates.outbreaks.size() - key.size()));
  Panel map = line_map({shapes, backdrop, dots, members, tags}, "", *data.frame);
  map.key = std::move(key);
  return map;
}

}  // namespace

void describe(const Computed& computed, Report& report) {
  const auto& [settings, data, estimates] = computed;
  const Times& times = data.times();
  const Testing& testing = settings.shared.testing;
  const std::size_t count = estimates.outbreaks.size();
  const double p = estimates.strongest ? estimates.strongest->p_value : 1;
  const std::string when = until_of(computed);
  const bool is_fitted = p * static_cast<double>(testing.simulations + 1) < 1 - kMargin;
  report.give_verdict(
      {.verdict = count > 0 ? Verdict::Clustered : Verdict::Random, .p_value = p, .testing = testing},
      fmt::format("{}{} {} out from {} (p = {:.3g} from {}{} simulations).",
                  count > 0 ? counted(count, "outbreak") : "No outbreak", when, count > 1 ? "stand" : "stands",
                  estimates.null_name, p, is_fitted ? "a curve fitted to " : "", testing.simulations));
  for (std::size_t k = 0; k < std::min<std::size_t>(count, 3); ++k) {
    const Outbreak& one = estimates.outbreaks[k];
    report.add({Finding::Kind::Outbreak,
                fmt::format("Outbreak {} is {}, {}. It has {}: {} times as many (p = {:.3g}).{}{}", k + 1,
                            place_of(one, computed), dates_of(one, times), counts_of(one), roughly(one.ratio()),
                            one.p_value, doubts_of(one, times), settings.ongoing ? recurrence_of(one, times) : ""),
                one.p_value,
                {0, one.radius},
                place_of(one, computed)});
  }
  if (count > 3) report.note("The layer outbreaks has all {}.", count);
  if (count == 0 && estimates.strongest)
    report.note_at("The strongest cluster, which chance can explain, is {}, {}. It has {}.",
                   place_of(*estimates.strongest, computed), dates_of(*estimates.strongest, times),
                   counts_of(*estimates.strongest));
  report.note("The search looked at radii up to {} and at up to {}{}.", data.unit.about(estimates.limits.radius, 3),
              times.length_text(static_cast<std::size_t>(estimates.limits.duration)),
              !settings.max_distance && settings.max_duration == 0
                  ? fmt::format("; those follow from the data, and {} and {} change them", kMaxDistance, kMaxDuration)
                  : "");
  if (count > 0 && (estimates.outbreaks[0].radius > 0.9 * estimates.limits.radius ||
                    (estimates.limits.duration > 2 &&
                     estimates.outbreaks[0].last - estimates.outbreaks[0].first + 1 >= estimates.limits.duration)))
    report.note(
        "Outbreak 1 reaches one of those limits, so it may be larger or longer, and later ones may be parts of it.");
  warn_if_stale(data, report);
  dated::describe_scope(data, settings.shared, report);
}

Figure draw(const Computed& computed) {
  const Estimates& estimates = computed.estimates;
  Figure figure{(estimates.outbreaks.empty() ? "No outbreak" : counted(estimates.outbreaks.size(), "outbreak")) +
                    until_of(computed),
                {}};
  if (computed.data.kind != ShapeKind::None) figure.panels.push_back(outbreak_map(computed));
  figure.panels.push_back(
      course_panel(estimates.strongest ? &*estimates.strongest : nullptr, !estimates.outbreaks.empty(), computed.data));
  return figure;
}

}  // namespace stipple::outbreaks
