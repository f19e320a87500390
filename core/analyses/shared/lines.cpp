#include "core/analyses/shared/lines.h"

#include "core/inputs/points/point_records.h"

namespace stipple {

LineSettings LineSettings::from(const Arguments& args, Question question, EventSettings input) {
  check_per_length(args.named(option::kPer));
  const std::optional<double> power = plain_number(args.text(option::kExposurePower));
  if (power != 1) args.need(option::kExposurePower, option::kExposureField);
  return {question,
          std::move(input),
          args.named({"bandwidth"}),
          args.named({"step"}),
          args.named({"max_distance"}),
          args.named(option::kPer),
          args.text(option::kKernel),
          testing_from(args),
          power};
}

LineData LineSettings::read(const LayerSpec& events, const Report& report, Monitor& monitor) const {
  EventSettings wanted = input;
  if (report.wants(events)) wanted.columns.identity = ColumnSettings::Identity::Fields;
  LineData data{TransectEvents::read(wanted, monitor)};
  data.density = Density::per_length(per, data.unit());
  return data;
}

void LineSettings::convert_lengths(LineData& data, double tiny, double widest, double farthest, double length,
                                   Monitor& monitor) const {
  data.max_distance = plausible_length(max_distance, {tiny, widened(farthest)}, data.unit(), monitor);
  data.bandwidth = plausible_length(bandwidth, {tiny, widest}, data.unit(), monitor);
  if (data.step && length / *data.step > kMostRows) {
    throw DataError("{} {} would cut {} of {} into more than the limit of {:.0f} rows; check its unit", step,
                    step.value, data.unit().show(length), input.survey.noun(), kMostRows);
  }
}

double LineSettings::power_for(std::span<const std::vector<Exposed>> places, Report& report) const {
  const ExposurePower fit = ExposurePower::of(places);
  const double fitted = fit.power;
  if (std::isnan(fitted)) {
    if (!power) report.notice("the exposure is the same wherever events are compared, so its power is left at 1");
    return power.value_or(1);
  }
  const Interval range = fit.limits(0.05);
  const Interval outer = fit.limits(0.003);
  const std::string growth = fmt::format(
      "events grow as the exposure to the power {:.2f} (likely {:.2f} to {:.2f}), so twice the exposure brings {:.2g} "
      "times the events",
      fitted, range.from, range.to, std::exp2(fitted));
  if (!power && (fitted == ExposurePower::kRange.from || fitted == ExposurePower::kRange.to)) {
    report.warning("{}; the power is at an end of its range, so check that {} is the right field", growth,
                   in_quotes(input.survey.exposure_field.value));
  } else if (!power) {
    report.notice("{}", growth);
  } else if (std::abs(fitted - *power) > 0.1 && (*power < outer.from || *power > outer.to)) {
    report.warning("{}; the power of {:g} that is used makes {} lines stand out for that alone, so consider {} auto",
                   growth, *power, fitted < *power ? "quiet" : "busy", option::kExposurePower);
  }
  return power.value_or(fitted);
}

Terms LineSettings::terms_for(Evidence& evidence, const LineData& data, bool follows_exposure) const {
  if (follows_exposure && input.survey.exposure_field) evidence.null_name += " that follow the exposure";
  Terms terms{.unit = data.unit(), .weighted = data.weighted()};
  if (data.weighted() && !evidence.scan) terms.aside = "That is of the positions, with their weights left aside.";
  return terms;
}

void LineSettings::suggest_tests(Report& report) const {
  if (question == Question::All && !testing) report.note("To test for hotspots, add {} 999.", option::kSimulations);
  if (question == Question::Intensity && report.wants_verdict)
    report.note("To test its peaks, use the analysis hotspots.");
  if (question == Question::Pairs) suggest_envelope(testing, report);
}

Table event_layer(Table table, const TransectEvents& placed, Monitor& monitor,
                  const std::function<void(Table&, std::size_t, const Track*)>& add_place,
                  const std::function<void(Table&)>& add_fields) {
  Rows rows;
  for (std::size_t i = 0; i < placed.events.size(); ++i) {
    const Event& event = placed.events[i];
    const Track* track = event.track != Event::kNone ? &placed.survey.tracks[event.track] : nullptr;
    table.add_rows(1).set("distance", event.distance).set_text("status", status_name(event.status));
    table.set("off_line", !placed.off_line.empty() ? placed.off_line[i] : track != nullptr ? 0 : kNull);
    add_place(table.set("weight", placed.weights.empty() ? 1 : placed.weights[i]), i, track);
    rows.push_back(event.record);
  }
  if (add_fields) add_fields(table);
  placed.columns.copy_to(table, rows, monitor);
  table.to_output_crs(placed.survey.frame);
  return table;
}

Table transect_event_layer(const LayerSpec& layer, const TransectEvents& placed, Monitor& monitor,
                           const std::function<void(Table&)>& add_fields) {
  const bool is_drawn = placed.survey.drawn() && placed.has_places;
  const auto add_place = [&](Table& table, std::size_t i, const Track* track) {
    if (track != nullptr) table.set_text("transect", placed.survey.ids[track->transect]);
    if (!is_drawn) return;
    const Event& event = placed.events[i];
    const bool on_line = track != nullptr && event.status != EventStatus::PastEnd;
    const Vec2 p = !placed.points.empty() ? placed.points[i] : on_line ? track->point_at(event.distance) : kNowhere;
    // A point that came without a height has that of its place on the line, and without either it has no shape.
    std::vector<double> height = track != nullptr ? track->height_at(event.distance) : std::vector<double>{};
    if (!placed.heights.empty()) height = {placed.heights[i]};
    const bool lacks_height = !placed.survey.tracks[0].heights.empty() && (height.empty() || std::isnan(height[0]));
    table.add_shape(std::span(lacks_height ? &kNowhere : &p, 1), height);
  };
  return event_layer(layer.table(is_drawn ? ShapeKind::Point : ShapeKind::None), placed, monitor, add_place,
                     add_fields);
}

Analysis for_question(Analysis whole, Question question, const Options& left_out, std::vector<LayerSpec> layers) {
  whole.withheld = joined({whole.options, whole.withheld});
  whole.options =
      without(whole.options, question == Question::Hotspots ? left_out : joined({left_out, TimeSettings::options()}));
  if (question == Question::Hotspots) {
    std::replace(whole.options.begin(), whole.options.end(), &option::kSimulations, &option::kRounds);
    layers[0].needs = nullptr;
  }
  whole.layers = std::move(layers);
  return whole;
}

}  // namespace stipple
