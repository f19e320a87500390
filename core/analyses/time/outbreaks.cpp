#include "core/analyses/time/outbreaks.h"

#include "core/inference/excess.h"

namespace stipple {
namespace outbreaks {
namespace {

using field::real, field::whole, field::words;

constexpr Schema kOutbreakFields{
    words("start end", "Its first and its last day, or of hours its first and last second"),
    words("latest", "The date of its last event, which with `--ongoing` may be before its end"),
    whole("n distinct", "The number of its events, and of their different places and times"),
    real("expected ratio",
         "The number that its place and its time would give if they had nothing to do with each other, and `n` over "
         "that"),
    real("llr p_value", "Its log likelihood ratio, and the p-value of that, which allows for the whole search"),
    real("recurrence", "With `--ongoing`, the periods between signals so strong by chance"),
    whole("rank", "Its rank by `llr`. No two share an event"),
    real("radius x y", "The distance from its centre to the farthest event of its disc, and that centre"),
    words("transect", "Its transect", "Along transects"),
    real("distance", "The distance of its centre along that", "Along transects")};
constexpr std::string_view kOutbreakHelp = "The places and times with more events than chance, ranked";
constexpr std::string_view kListed = "rank start end n ratio expected p_value radius transect distance x y";
constexpr LayerSpec kOutbreaks("outbreaks", kOutbreakHelp, kOutbreakFields, {"areas", "rank", "", kListed});
constexpr LayerSpec kOnLines("outbreaks", kOutbreakHelp, kOutbreakFields, {"highlight", "rank", "", kListed});
constexpr LayerSpec kSummary(
    "summary", "One row on the events and the search",
    {field::kN, whole("n_outbreak", "The number of outbreaks"),
     real("llr p_value", "The greatest log likelihood ratio, significant or not, and its p-value"),
     real("r_max duration", "The greatest radius and number of periods that were searched"), dated::kSpan, field::kUnit,
     words("verdict", "`clustered` if there is an outbreak, and otherwise `random`"), field::kPVerdict});
constexpr LayerSpec kEventLayer("events", "Each event that was used, with its outbreak",
                                {whole("outbreak", "The rank of its outbreak, if it is in one"), field::kInputs,
                                 field::kSourceId},
                                {"points"}, kOnRequest);

/// Returns the upper tail of the Gumbel distribution that has the maxima's mean and variance.
double gumbel_tail(const std::vector<double>& maxima, double llr) {
  const auto count = static_cast<double>(maxima.size());
  const double mean = std::accumulate(maxima.begin(), maxima.end(), 0.0) / count;
  double variance = 0;
  for (const double one : maxima) variance += square(one - mean) / (count - 1);
  const double scale = std::sqrt(6 * variance) / kPi;
  return scale > 0 ? std::max(-std::expm1(-std::exp((mean - llr) / scale - std::numbers::egamma)), 1e-12) : 1;
}

/// Returns what a cylinder expects if each event counts with its weight: within each weekday, or else in all together.
double expected_in(const Cylinder& one, const std::vector<double>& weights, bool weekdays, const dated::Data& data) {
  std::array<double, 7> all{};
  std::array<double, 7> disc{};
  std::array<double, 7> run{};
  for (std::size_t i = 0; i < weights.size(); ++i) {
    all[data.stratum_of(i, weekdays)] += weights[i];
    run[data.stratum_of(i, weekdays)] += one.lasts_through(data.periods[i]) ? weights[i] : 0;
  }
  for (const std::uint32_t i : one.disc) disc[data.stratum_of(i, weekdays)] += weights[i];
  double expected = 0;
  for (std::size_t day = 0; day < all.size(); ++day) expected += all[day] > 0 ? disc[day] * run[day] / all[day] : 0;
  return expected;
}

/// An outbreak swells its place and its time, by which any other place at any other time seems to have too many. So its
/// events then count only for what the rest of its place and of its time would put there.
void discount(const Cylinder& one, std::vector<double>& weights, const dated::Data& data) {
  std::array<double, 4> parts{};
  for (std::uint32_t i = 0; i < weights.size(); ++i) parts[one.lasts_through(data.periods[i]) ? 1 : 0] += weights[i];
  for (const std::uint32_t i : one.disc) {
    const std::size_t during = one.lasts_through(data.periods[i]) ? 1 : 0;
    parts[during] -= weights[i];
    parts[2 + during] += weights[i];
  }
  for (const std::uint32_t i : one.events)
    weights[i] = std::min(1.0, parts[1] * parts[2] / (parts[0] * parts[3] + kTiny));
}

Outbreak outbreak_of(const Cylinder& cylinder, const std::vector<double>& weights, bool weekdays,
                     const dated::Data& data) {
  Outbreak found{cylinder};
  const double fairer = expected_in(cylinder, weights, false, data);
  if (fairer > cylinder.expected * (1 + kMargin)) {
    found.expected = fairer;
    found.llr =
        CylinderScan::llr_of(static_cast<double>(found.events.size()), fairer, static_cast<double>(weights.size()));
  }
  if (weekdays) found.expected = expected_in(cylinder, weights, true, data);
  Rows events = found.events;
  std::sort(events.begin(), events.end());
  for (std::size_t k = 0; k < events.size(); ++k) {
    found.latest = std::max(found.latest, data.periods[events[k]]);
    found.distinct += k > 0 && data.are_alike(events[k - 1], events[k]) ? 0 : 1;
  }
  return found;
}

Estimates compute(const dated::Data& data, const Settings& settings, Report& report) {
  constexpr std::size_t kMostOutbreaks = 100;
  const Times& times = data.times();
  const auto given = plausible_length(settings.max_distance, {data.extent / 1e4, 2 * data.extent}, data.unit, report);
  const double radius =
      given ? *given : data.distance_holding(std::min(100.0, static_cast<double>(data.rows.size()) / 4));
  Estimates estimates{{radius, data.tolerance + kMargin * radius,
                       std::min(settings.max_duration > 0 ? settings.max_duration : data.usual_length(30), times.count),
                       settings.ongoing ? std::optional(times.count - 1) : std::nullopt}};
  const auto scan = CylinderScan::of(*data.domain, data.positions, data.periods, estimates.limits, report);
  if (!scan)
    throw DataError("discs of {} hold too many events to search; lower {}, or analyse a part", data.unit.show(radius),
                    kMaxDistance);

  const Periods ranks = scan->ranked(data.periods);
  const Null<Periods> null = data.shuffles(ranks, settings.shared.weekdays);
  const Testing& testing = settings.shared.testing;
  const std::vector<double> simulated =
      simulate(null, testing, "simulations", report, std::bind_front(&CylinderScan::greatest, &*scan));
  const Maxima maxima(simulated);
  estimates.null_name = null.name;
  std::vector<bool> taken(ranks.size());
  std::vector<double> weights(ranks.size(), 1);
  while (const std::optional<Cylinder> cylinder = scan->strongest(ranks, taken, report)) {
    Outbreak found = outbreak_of(*cylinder, weights, settings.shared.weekdays, data);
    const auto p_of = [&](double llr) {
      const double p = maxima.p_value(llr);
      return settings.ongoing && p <= maxima.p_value(kLargest) ? std::min(p, gumbel_tail(simulated, llr)) : p;
    };
    found.p_value = p_of(found.llr);
    if (!estimates.strongest) estimates.strongest = found;
    if (!testing.rejects(p_of(cylinder->llr))) break;
    for (const std::uint32_t event : found.events) taken[event] = true;
    if (!testing.rejects(found.p_value)) continue;
    if (estimates.outbreaks.size() == kMostOutbreaks) {
      report.warning(
          "only the strongest {} outbreaks are listed; so many suggest a population that moves, or a greater {} or {}",
          kMostOutbreaks, kMaxDistance, kMaxDuration);
      break;
    }
    discount(found, weights, data);
    estimates.outbreaks.push_back(std::move(found));
  }
  std::stable_sort(estimates.outbreaks.begin(), estimates.outbreaks.end(),
                   [](const Outbreak& a, const Outbreak& b) { return a.llr > b.llr; });
  return estimates;
}

Table outbreak_layer(const Computed& computed) {
  const auto& [settings, data, estimates] = computed;
  const Times& times = data.times();
  Table table = kOutbreaks.table(data.kind);
  Path centres;
  for (const char* name : {"start", "end", "latest"})
    table.set_temporal(name, times.period == Period::Hour ? Temporal::DateTime : Temporal::Date);
  if (data.chainage_of) table.set_text("transect", "").set("distance", kNull);
  for (const Outbreak& one : estimates.outbreaks) {
    table.add_rows(1).set_text("start", times.first_text(one.first)).set_text("end", times.last_text(one.last));
    table.set_text("latest", times.last_text(one.latest))
        .set("distinct", one.distinct)
        .set("n", one.events.size())
        .set("expected", one.expected)
        .set("ratio", one.ratio())
        .set("llr", one.llr)
        .set("p_value", one.p_value);
    table.set("recurrence", settings.ongoing ? 1 / one.p_value : kNull)
        .set("rank", table.rows())
        .set("radius", one.radius);
    if (data.chainage_of)
      table.set_text("transect", data.chainage_of(one.centre).first)
          .set("distance", data.chainage_of(one.centre).second);
    if (data.kind == ShapeKind::None) continue;
    table.add_shape(std::vector<Polygon>{data.around(one.centre, estimates.drawn_radius(one))});
    centres.push_back(data.point_of(one.centre));
  }
  if (data.kind == ShapeKind::None) return table;
  data.frame->to_output_crs(centres);
  table.all_rows().set("x", centres, &Vec2::x).set("y", centres, &Vec2::y).to_output_crs(*data.frame);
  return table;
}

Table members_layer(const dated::Data& data, const Estimates& estimates, Monitor& monitor) {
  std::vector<double> ranks(data.rows.size(), kNull);
  for (std::size_t k = 0; k < estimates.outbreaks.size(); ++k) {
    for (const std::uint32_t event : estimates.outbreaks[k].events) ranks[event] = static_cast<double>(k + 1);
  }
  Rows order = all_rows(ranks.size());
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return data.rows[a] < data.rows[b]; });
  const bool is_drawn = data.kind != ShapeKind::None;
  Table table = kEventLayer.table(is_drawn ? ShapeKind::Point : ShapeKind::None);
  table.add_rows(order.size()).set("outbreak", picked(ranks, order));
  for (std::size_t k = 0; is_drawn && k < order.size(); ++k)
    table.add_shape(Path{data.point_of(data.positions[order[k]])});
  data.columns->copy_to(table, picked(data.rows, order), monitor);
  if (is_drawn) table.to_output_crs(*data.frame);
  return table;
}

void run(const Settings& settings, Report& report) {
  const dated::Data data = dated::load(settings.shared, report.wants(kEventLayer), report);
  const Estimates estimates = compute(data, settings, report);
  const Computed computed{settings, data, estimates};
  describe(computed, report);
  report.add(outbreak_layer(computed));
  if (report.wants(kEventLayer)) report.add(members_layer(data, estimates, report));
  Table& summary = dated::set_scope(report.add_summary(kSummary), data).set("n_outbreak", estimates.outbreaks.size());
  const Outbreak strongest = estimates.strongest.value_or(Outbreak{});
  summary.set("llr", strongest.llr)
      .set("p_value", strongest.p_value)
      .set("r_max", estimates.limits.radius)
      .set("duration", estimates.limits.duration);
  if (report.wants_figure) report.result.figure = draw(computed);
  report.record(kMaxDistance, estimates.limits.radius);
  report.record(kMaxDuration, estimates.limits.duration);
}

}  // namespace
}  // namespace outbreaks

Analysis outbreaks_analysis() {
  using namespace outbreaks;
  return dated::in_any_place(
      {.name = "outbreaks",
       .title = "Outbreaks",
       .description = "Where and when there are more events than that place and that time explain, by the space-time "
                      "permutation scan. It needs no population, and works on a network and along transects too.",
       .example = "sample_data/gorilla_nests.geojson outbreaks.gpkg --time-field date",
       .question = kWhen,
       .essentials = "input time_field ongoing max_distance max_duration period simulations",
       .options = {&outbreaks::kMaxDistance, &kMaxDuration, &kOngoing},
       .layers = {kOutbreaks, outbreaks::kSummary, outbreaks::kEventLayer},
       .prepare = prepare<outbreaks::Settings, outbreaks::run>},
      kOnLines);
}

}  // namespace stipple
