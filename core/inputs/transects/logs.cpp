#include "core/inputs/transects/logs.h"

#include <cassert>

#include "core/inputs/transects/distance_column.h"
#include "core/io/text/text.h"

namespace stipple {

LogColumns LogColumns::read(Source& source, const SurveySettings& settings, Monitor& monitor) {
  LogColumns logs;
  for (const auto& [setting, end] :
       {std::pair(&settings.start_field, &Interval::from), {&settings.end_field, &Interval::to}}) {
    const auto field = source.field_for(*setting);
    if (!field) continue;
    DistanceColumn column(source, *field, settings.time, false);
    source.scan({*field}, [&](const Row& row) { column.read(row); });
    const std::vector<double> distances = column.distances(monitor);
    logs.rows.resize(distances.size(), {kNull, kNull});
    for (std::size_t row = 0; row < distances.size(); ++row) logs.rows[row].*end = distances[row];
    if (logs.unit && column.unit() && logs.unit != column.unit()) {
      throw DataError("{} has its starts in {} and its ends in {}; convert them to one unit", source.name,
                      logs.unit->name, column.unit()->name);
    }
    if (!logs.unit) logs.unit = column.unit();
    logs.has_chainages = logs.has_chainages || column.has_chainages();
  }
  return logs;
}

LogLayout LogLayout::of(std::vector<Interval> logs, double start, double length, const std::string& id,
                        const Unit& unit) {
  assert(!logs.empty());
  for (Interval& log : logs) {
    log = {std::isnan(log.from) ? start : log.from, std::isnan(log.to) ? start + length : log.to};
    if (!(log.length() > 0) || log.length() > kLargest) {
      throw DataError("transect {} would be logged from {} to {}; give each log an end after its start, in {} and {}",
                      in_quotes(id), unit.show(log.from), unit.show(log.to), option::kStartField, option::kEndField);
    }
  }

  std::sort(logs.begin(), logs.end(), [](Interval a, Interval b) { return a.from < b.from; });
  LogLayout layout{{}, {logs[0]}};
  for (const Interval log : logs) {
    Interval& last = layout.logged.back();
    if (log.from > last.to) layout.logged.push_back(log);
    layout.logged.back().to = std::max(layout.logged.back().to, log.to);
  }

  const Interval span{layout.logged.front().from, layout.logged.back().to};
  layout.whole = span;
  if (std::isnan(length)) return layout;

  const double overrun = span.from < start ? kInfinity : std::max(0.0, span.to - start - length);
  const double misfit = std::abs(span.length() - length);
  if (std::min(overrun, misfit) > length / 10) {
    throw DataError(
        "transect {} is logged from {} to {}, but its line is {} long; check their units, and if the line slopes, add "
        "{} or give its length with {}",
        in_quotes(id), unit.show(span.from), unit.show(span.to), unit.show(length), option::kTrueLength,
        option::kLengthField);
  }
  layout.line_is_log = misfit < overrun;
  if (!layout.line_is_log) layout.whole = {start, start + length + overrun};
  return layout;
}

}  // namespace stipple
