#include <fmt/ranges.h>

#include "core/analyses/shared/wording.h"
#include "core/analyses/time/dated_events.h"
#include "core/inference/time/knox_test.h"

namespace stipple {
namespace spacetime {
namespace {

using field::real, field::words;

constexpr std::size_t kMostBands = 30;
constexpr Option kDistances{.name = "distances",
                            .type = OptionType::Lengths,
                            .label = "Distances",
                            .help =
                                "The upper ends of the bands of distance; 0 is the same place. Default: four, up to "
                                "where an event has about 40 others.",
                            .least = 0};
constexpr Option kLags{.name = "lags",
                       .type = OptionType::Numbers,
                       .label = "Lags",
                       .help =
                           "The upper ends of the bands of lag, in periods; 0 is the same period. Default: five, up to "
                           "28 or a 25th of the data's span.",
                       .least = 0,
                       .most = 1e6};

constexpr LayerSpec kPairs(
    "pairs", "The pairs of events in each band of distance and of lag",
    {real("r_from r_to t_from t_to",
          "A band of distance, and one of lag in periods. Each has its upper end, and only the first its lower"),
     real("n expected ratio",
          "Its pairs, those expected if place and time had nothing to do with each other, and the first over the "
          "second"),
     real("p_value", "Its p-value, which allows for the whole table")});
constexpr LayerSpec kSummary(
    "summary", "One row on the events and the test",
    {field::kN,
     real("r t ratio", "The distance and the lag within which pairs depart most from chance, and their multiple of it"),
     real("p_value", "The p-value of the whole table"), dated::kSpan, field::kUnit,
     words("verdict",
           "`clustered` if events that are near in space are near in time too often, `regular` if too seldom, or "
           "`random`"),
     field::kPVerdict});

struct Settings {
  dated::Settings shared;
  NamedValue distances;
  Periods lags;

  static Settings from(const Arguments& args) {
    Settings settings{dated::Settings::from(args), args.named(kDistances), {}};
    for (const double lag : args.numbers(kLags)) {
      if (lag != std::floor(lag) || (!settings.lags.empty() && lag <= settings.lags.back()) ||
          settings.lags.size() == kMostBands)
        throw UsageError("{} cannot be {}; give up to {} whole numbers of periods, in rising order", kLags,
                         args.text(kLags), kMostBands);
      settings.lags.push_back(static_cast<std::int32_t>(lag));
    }
    return settings;
  }
};

struct Estimates {
  std::vector<double> distances;
  Periods lags;
  std::string null_name{};
  KnoxTest test{};
  double p_value = 1;
  std::size_t clearest = 0;  ///< This indexes the cells, or if it `is_sum` the sums.
  bool is_sum = true;

  const KnoxTest::Cell& top() const { return (is_sum ? test.sums : test.cells)[clearest]; }
  Interval distances_of(std::size_t cell) const {
    return {cell < lags.size() ? 0 : distances[cell / lags.size() - 1], distances[cell / lags.size()]};
  }
  Interval lags_of(std::size_t cell) const {
    return {cell % lags.size() == 0 ? 0.0 : lags[cell % lags.size() - 1], 1.0 * lags[cell % lags.size()]};
  }
};

Estimates bands_for(const dated::Data& data, const Settings& settings) {
  Estimates estimates{lengths_in(settings.distances, data.unit), settings.lags};
  std::vector<double>& distances = estimates.distances;
  if (std::adjacent_find(distances.begin(), distances.end(), std::greater_equal<>()) != distances.end() ||
      distances.size() > kMostBands)
    throw UsageError("{} cannot be {}; give up to {} lengths, in rising order", kDistances, settings.distances.value,
                     kMostBands);
  if (distances.empty()) {
    if (std::adjacent_find(data.positions.begin(), data.positions.end()) != data.positions.end())
      distances.push_back(0);
    const double reach = data.distance_holding(std::min(40.0, static_cast<double>(data.rows.size()) / 6));
    for (const double share : {0.1, 0.2, 0.5, 1.0}) distances.push_back(share * reach);
  }
  if (estimates.lags.empty()) {
    const std::int32_t longest = data.usual_length(28);
    estimates.lags = {0, longest / 8, longest / 4, longest / 2, longest};
    estimates.lags.erase(std::unique(estimates.lags.begin(), estimates.lags.end()), estimates.lags.end());
  }
  return estimates;
}

Estimates compute(const dated::Data& data, const Settings& settings, Report& report) {
  Estimates estimates = bands_for(data, settings);
  const double reach = estimates.distances.back();
  const auto pairs = ClosePairs::of(*data.domain, data.positions, estimates.distances, data.tolerance + kNoise * reach,
                                    estimates.lags, report);
  if (!pairs)
    throw DataError("too many pairs lie within {} to count them; lower {}, or analyse a part", data.unit.show(reach),
                    kDistances);
  const Null<Periods> null = data.shuffles(data.periods, settings.shared.weekdays);
  const Testing& testing = settings.shared.testing;
  estimates.null_name = null.name;
  const KnoxTest& test = estimates.test =
      KnoxTest::of(*pairs, estimates.lags.size(), data.periods, null, !settings.shared.weekdays, testing, report);
  if (test.sums.back().count + test.sums.back().expected == 0)
    throw DataError("no two events are within {}, or none within {}; raise {} or {}, and check the unit",
                    data.unit.show(reach), data.times().length_text(static_cast<std::size_t>(estimates.lags.back())),
                    kDistances, kLags);

  // A sum is easier to tell than a cell, so one is taken if any is significant.
  for (const auto* some : {&test.cells, &test.sums}) {
    for (const KnoxTest::Cell& cell : *some) estimates.p_value = std::min(estimates.p_value, cell.p_value);
  }
  const auto is_significant = [&](const KnoxTest::Cell& cell) { return testing.rejects(cell.p_value); };
  estimates.is_sum =
      !testing.rejects(estimates.p_value) || std::any_of(test.sums.begin(), test.sums.end(), is_significant);
  const std::vector<KnoxTest::Cell>& told = estimates.is_sum ? test.sums : test.cells;
  const auto key = [&](const KnoxTest::Cell& cell) { return std::pair(is_significant(cell), std::abs(cell.z)); };
  estimates.clearest = static_cast<std::size_t>(
      std::max_element(told.begin(), told.end(), [&](const auto& a, const auto& b) { return key(a) < key(b); }) -
      told.begin());
  return estimates;
}

std::string lag_words(Interval lags, bool is_first, const Times& times) {
  const std::string upper = times.length_text(static_cast<std::size_t>(lags.to));
  return lags.to == 0         ? fmt::format("the same {}", name_of(times.period))
         : is_first           ? "up to " + upper
         : lags.length() == 1 ? upper
                              : fmt::format("{:g} to {}", lags.from + 1, upper);
}

/// Returns a phrase such as "Within 100 m and 7 days".
std::string band_words(std::size_t cell, bool is_sum, const Estimates& estimates, const dated::Data& data) {
  const Interval r = estimates.distances_of(cell);
  const Interval t = estimates.lags_of(cell);
  const Times& times = data.times();
  if (!is_sum) {
    return fmt::format("{}, and {}{},",
                       r.to == 0     ? "At the same place"
                       : r.from == 0 ? "Within " + data.unit.about(r.to)
                                     : "From " + data.unit.between(r.from, r.to),
                       t.to == 0 ? "in " : "",
                       lag_words(t, cell % estimates.lags.size() == 0, times) + (t.to == 0 ? "" : " apart"));
  }
  const std::string lag = t.to == 0 ? lag_words(t, true, times) : times.length_text(static_cast<std::size_t>(t.to));
  return r.to == 0 ? "At the same place and within " + lag
                   : fmt::format("Within {} and {}", data.unit.about(r.to), lag);
}

/// Returns the clearest excess at the same place in a later period, if there is one.
std::optional<std::size_t> clearest_repeat(const Estimates& estimates, const Testing& testing) {
  std::optional<std::size_t> best;
  const std::vector<KnoxTest::Cell>& cells = estimates.test.cells;
  for (std::size_t cell = 0; estimates.distances[0] == 0 && cell < estimates.lags.size(); ++cell) {
    if (estimates.lags[cell] > 0 && testing.rejects(cells[cell].p_value) && cells[cell].z > (best ? cells[*best].z : 0))
      best = cell;
  }
  return best;
}

/// Where the coordinates of addresses were changed, pairs from one side of that date are at the same place, and never
/// next door.
void warn_of_moved_places(const Estimates& estimates, const Testing& testing, Monitor& monitor) {
  if (estimates.distances[0] > 0 || estimates.distances.size() < 2) return;
  const auto has = [&](std::size_t band, double sign) {
    const auto row = std::span(estimates.test.cells).subspan(band * estimates.lags.size(), estimates.lags.size());
    return std::any_of(row.begin(), row.end(),
                       [&](const KnoxTest::Cell& cell) { return testing.rejects(cell.p_value) && sign * cell.z > 0; });
  };
  if (has(0, 1) && has(1, -1) && !has(1, 1))
    monitor.warning(
        "the same place has too many pairs and the next band too few, as when the coordinates of addresses were "
        "changed at some date; if so the repeats are overstated, and a first distance above that change merges them");
}

void describe(const Estimates& estimates, const dated::Data& data, const Settings& settings, Report& report) {
  const Testing& testing = settings.shared.testing;
  const KnoxTest::Cell& top = estimates.top();
  const Verdict verdict = testing.rejects(estimates.p_value) ? verdict_of_sign(top.z) : Verdict::Random;
  const std::string ground =
      fmt::format("{} (p = {:.3g} from {} simulations).", estimates.null_name, estimates.p_value, testing.simulations);
  report.give_verdict(
      {.verdict = verdict, .p_value = estimates.p_value, .z = top.z, .testing = testing},
      verdict == Verdict::Random ? "How near events are in space and in time cannot be told from " + ground
      : estimates.is_sum         ? fmt::format("Events that are near in space are near in time {} often than with {}",
                                       top.z > 0 ? "more" : "less", ground)
                                 : "The lags between near events differ from those with " + ground);
  const auto tell = [&](std::size_t index, bool is_sum) {
    const KnoxTest::Cell& cell = (is_sum ? estimates.test.sums : estimates.test.cells)[index];
    const Interval r = estimates.distances_of(index);
    report.add({Finding::kind_of(verdict_of_sign(cell.z)),
                fmt::format("{} there are {}: {:.0f} where {} would be expected (p = {:.3g}).",
                            band_words(index, is_sum, estimates, data), against_chance(cell.ratio(), "pairs"),
                            cell.count, roughly(cell.expected, cell.expected < 100 ? 2 : 3), cell.p_value),
                cell.p_value,
                {is_sum ? 0 : r.from, r.to}});
  };
  if (verdict != Verdict::Random) {
    tell(estimates.clearest, estimates.is_sum);
    // An effect within one period or at one place is often of the records, so the clearest cell beyond both is told
    // too.
    std::optional<std::size_t> beyond;
    const std::vector<KnoxTest::Cell>& cells = estimates.test.cells;
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
      const bool counts = estimates.distances_of(cell).to > 0 && estimates.lags_of(cell).to > 0 &&
                          testing.rejects(cells[cell].p_value) && cells[cell].z > 0;
      if (counts && (!beyond || cells[cell].z > cells[*beyond].z)) beyond = cell;
    }
    const bool is_close =
        estimates.distances_of(estimates.clearest).to == 0 || estimates.lags_of(estimates.clearest).to == 0;
    if (const auto repeat = clearest_repeat(estimates, testing);
        repeat && (estimates.is_sum || *repeat != estimates.clearest))
      tell(*repeat, false);
    if (is_close && beyond) tell(*beyond, false);
    if (is_close && !beyond && top.z > 0)
      report.note("No band of both another place and a later {} shows an excess by itself.",
                  name_of(data.times().period));
  }
  warn_of_moved_places(estimates, testing, report);
  report.note("The test looked at {} up to {}, and at {} up to {}{}.", counted(estimates.distances.size(), "distance"),
              data.unit.about(estimates.distances.back(), 3), counted(estimates.lags.size(), "lag"),
              data.times().length_text(static_cast<std::size_t>(estimates.lags.back())),
              !settings.distances && settings.lags.empty()
                  ? fmt::format("; those follow from the data, and {} and {} change them", kDistances, kLags)
                  : "");
  dated::describe_scope(data, settings.shared, report);
}

Figure draw(const Estimates& estimates, const dated::Data& data, const Testing& testing) {
  Matrix matrix{{}, {}};
  for (std::size_t cell = 0; cell < estimates.test.cells.size(); ++cell) {
    const Interval r = estimates.distances_of(cell);
    if (cell % estimates.lags.size() == 0)
      matrix.rows.push_back(r.to == 0     ? "the same place"
                            : r.from == 0 ? "up to " + data.unit.about(r.to)
                                          : data.unit.between(r.from, r.to));
    if (cell < estimates.lags.size())
      matrix.columns.push_back(lag_words(estimates.lags_of(cell), cell == 0, data.times()));
    const KnoxTest::Cell& own = estimates.test.cells[cell];
    matrix.ratios.push_back(own.ratio());
    matrix.is_clear.push_back(testing.rejects(own.p_value));
  }
  Figure figure{
      "Pairs of events by distance and lag",
      {{.x_label = "",
        .y_label = "",
        .key = {"Each number is the pairs as a multiple of chance.",
                "Red bands have clearly more, and blue ones clearly fewer. Grey ones are each within chance."},
        .matrix = std::move(matrix)}}};
  if (estimates.is_sum && testing.rejects(estimates.p_value)) {
    figure.panels[0].key.push_back(fmt::format("{}, taken together, there are {}.",
                                               band_words(estimates.clearest, true, estimates, data),
                                               against_chance(estimates.top().ratio(), "pairs")));
  }
  return figure;
}

void run(const Settings& settings, Report& report) {
  const dated::Data data = dated::load(settings.shared, false, report);
  const Estimates estimates = compute(data, settings, report);
  describe(estimates, data, settings, report);
  Table& pairs = report.add(kPairs.table());
  for (const KnoxTest::Cell& cell : estimates.test.cells) {
    const Interval r = estimates.distances_of(pairs.rows());
    const Interval t = estimates.lags_of(pairs.rows());
    pairs.add_rows(1).set("r_from", r.from).set("r_to", r.to).set("t_from", t.from).set("t_to", t.to);
    pairs.set("n", cell.count).set("expected", cell.expected).set("ratio", cell.ratio()).set("p_value", cell.p_value);
  }
  Table& summary = dated::set_scope(report.add_summary(kSummary), data)
                       .set("p_value", estimates.p_value)
                       .set("ratio", estimates.top().ratio());
  summary.set("r", estimates.distances_of(estimates.clearest).to).set("t", estimates.lags_of(estimates.clearest).to);
  if (report.wants_figure) report.result.figure = draw(estimates, data, settings.shared.testing);
  report.used[kDistances.name] = fmt::format("{}", fmt::join(estimates.distances, ","));
  report.used[kLags.name] = fmt::format("{}", fmt::join(estimates.lags, ","));
}

}  // namespace
}  // namespace spacetime

Analysis spacetime_analysis() {
  return dated::in_any_place(
      {.name = "spacetime",
       .title = "Repeats in space and time",
       .description = "Whether one event raises the risk nearby for a while: close pairs by distance and lag, with one "
                      "test for the whole table. It works on a network and along transects too.",
       .example = "sample_data/gorilla_nests.geojson repeats.gpkg --time-field date",
       .question = kWhen,
       .essentials = "input time_field distances lags period simulations",
       .options = {&spacetime::kDistances, &spacetime::kLags},
       .layers = {spacetime::kPairs, spacetime::kSummary},
       .prepare = prepare<spacetime::Settings, spacetime::run>},
      spacetime::kPairs);
}

}  // namespace stipple
