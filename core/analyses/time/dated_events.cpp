#include "core/analyses/time/dated_events.h"

namespace stipple::dated {
namespace {

constexpr Option kDates = [] {
  Option field = option::kTimeField;
  field.required = true;
  field.advanced = false;
  return field;
}();

/// The ring's corners lie outside the circle, so that it holds all that the circle does.
Path ring_around(Vec2 centre, double radius) {
  constexpr int kCorners = 96;
  Path ring;
  for (int k = 0; k <= kCorners; ++k) {
    const double angle = 2 * kPi * (k % kCorners) / kCorners;
    ring.push_back(centre + radius / std::cos(kPi / kCorners) * Vec2{std::cos(angle), std::sin(angle)});
  }
  return ring;
}

Data load_from(MappedSettings settings, bool with_fields, Report& report) {
  if (with_fields) settings.columns.identity = ColumnSettings::Identity::Fields;
  const auto mapped = std::make_shared<const MappedPoints>(MappedPoints::read(settings, report));
  const Plot& plot = mapped->plots[0];
  const Box box = Box::around(plot.sample.first.points);
  Data data{mapped,
            &mapped->frame,
            &mapped->columns,
            mapped->frame.unit(),
            std::make_shared<WindowDomain>(*plot.window),
            box.diagonal(),
            box.rounding(),
            positions_of(plot.sample.first.points),
            plot.sample.first.rows};
  data.around = [](Position centre, double radius) { return std::vector<Path>{ring_around(centre.at, radius)}; };
  for (const Polygon& polygon : settings.window ? plot.window->polygons() : std::vector<Polygon>())
    data.backdrop.insert(data.backdrop.end(), polygon.begin(), polygon.end());
  return data;
}

Data load_from(const network::Settings& settings, bool /*with_fields*/, Report& report) {
  const auto own = std::make_shared<const network::Data>(network::load(settings, report));
  const Network& network = own->network;
  Data data{own,
            &own->frame(),
            &own->placed.columns,
            own->unit(),
            std::make_shared<NetworkDomain>(network),
            network.extent(),
            network.tolerance(),
            own->positions(),
            own->sample.first.rows};
  data.kind = ShapeKind::Lines;
  data.point_of = std::bind_front(&network::Data::point_at, own.get());
  data.around = [own = own.get()](Position centre, double radius) {
    EdgeSpans spans;
    Reach(own->network, radius).visit(NetworkDomain::place_of(centre), [&](const Approach& way) {
      const double forwards = std::max(0.0, radius - way.to_start);
      const double backwards = std::max(0.0, radius - way.to_end);
      const bool is_whole = forwards + backwards >= way.part.length();
      spans.emplace_back(way.edge, Interval{way.part.from, is_whole ? way.part.to : way.part.from + forwards});
      if (!is_whole) spans.emplace_back(way.edge, Interval{way.part.to - backwards, way.part.to});
    });
    return own->paths_of(spans);
  };
  for (const Track& line : report.wants_figure ? network.lines() : std::vector<Track>())
    data.backdrop.push_back(line.vertices);
  return data;
}

Data load_from(const transect::Settings& settings, bool /*with_fields*/, Report& report) {
  const auto own = std::make_shared<const transect::Data>(transect::load(settings, report));
  std::vector<LineDomain::Part> parts;
  double longest = 0;
  for (const Stretch& stretch : own->stretches)
    longest = std::max(longest, parts.emplace_back(LineDomain::Part{{0, stretch.length}}).span.to);
  Data data{
      own,     &own->frame(),         &own->placed.columns, own->unit(), std::make_shared<LineDomain>(std::move(parts)),
      longest, own->survey().rounding};
  std::tie(data.positions, data.rows) = own->events();
  data.chainage_of = [own = own.get()](Position p) {
    return std::pair(own->id_of(p.part), own->start_of(p.part) + p.at.x);
  };
  data.kind = own->survey().drawn() ? ShapeKind::Lines : ShapeKind::None;
  if (data.kind == ShapeKind::None) return data;
  data.point_of = [own = own.get()](Position p) {
    return own->track_of(p.part).point_at(own->start_of(p.part) + p.at.x);
  };
  data.around = [own = own.get()](Position p, double radius) {
    const double start = own->start_of(p.part);
    return std::vector<Path>{own->track_of(p.part).between(
        {start + std::max(0.0, p.at.x - radius), start + std::min(own->stretches[p.part].length, p.at.x + radius)})};
  };
  for (const Track& track : own->survey().tracks) data.backdrop.push_back(track.vertices);
  return data;
}

/// Tells of what in the records themselves can fake a finding.
void warn_of_records(const Data& data, Monitor& monitor) {
  const Times& times = data.times();
  std::size_t doubled = 0;
  for (std::size_t i = 1; i < data.rows.size(); ++i) doubled += data.are_alike(i - 1, i) ? 1 : 0;
  if (doubled > 0) {
    monitor.warning(
        "found {} with the place and the {} of another; each counts, which is right for separate events, but doubled "
        "records or victims of one incident can fake a finding, so keep one row for those",
        counted(doubled, "event"), times.precision > Period::Day ? name_of(times.precision) : "time");
  }
  Periods used = data.periods;
  std::sort(used.begin(), used.end());
  used.erase(std::unique(used.begin(), used.end()), used.end());
  const auto span = static_cast<std::size_t>(used.back() - used.front()) + 1;
  if (3 * used.size() < span && data.rows.size() > 4 * used.size()) {
    monitor.warning(
        "the events fall in only {} of {}, as if those were surveys; unless each covered all the ground alike, what "
        "is found may be only where was surveyed when",
        used.size(), times.length_text(span));
  }
}

}  // namespace

Settings Settings::from(const Arguments& args) {
  using namespace option;
  const TimeSettings time = TimeSettings::from(args);
  Settings settings{MappedSettings{}, args.given(kWeekdays), testing_from(args)};
  if (settings.weekdays && time.period > Period::Day)
    throw UsageError("{} needs a {} of day or hour", kWeekdays, kPeriod);
  if (args.given(kNetwork.path)) {
    settings.place = network::Settings::from(args, Question::Hotspots);
  } else if (args.given(kTransects.path) || args.given(kLength) || args.given(kEnd)) {
    settings.place = transect::Settings::from(args, Question::Hotspots);
  } else {
    MappedSettings& mapped = settings.place.emplace<MappedSettings>(MappedSettings::from(args));
    mapped.columns.time = time;
    mapped.needs_window = false;
  }
  // The analyses on lines would take these for lengths of their own.
  if (auto* lines = std::get_if<network::Settings>(&settings.place))
    std::tie(lines->question, lines->max_distance.value) = std::pair(Question::Pairs, "");
  if (auto* lines = std::get_if<transect::Settings>(&settings.place)) lines->max_distance.value = "";
  return settings;
}

Data load(const Settings& settings, bool with_fields, Report& report) {
  Data data = std::visit([&](const auto& place) { return load_from(place, with_fields, report); }, settings.place);
  const Times& times = data.times();
  Rows order = all_rows(data.rows.size());
  const auto place = [&](std::size_t i) { return std::pair(data.positions[i].part, data.positions[i].at); };
  const auto key = [&](std::size_t i) { return std::pair(place(i), times.seconds[data.rows[i]]); };
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return key(a) < key(b); });
  data.positions = picked(data.positions, order);
  data.rows = picked(data.rows, order);
  data.periods = picked(times.of_row, data.rows);

  const std::size_t count = data.rows.size();
  if (count < 4 || place(0) == place(count - 1))
    throw DataError("{} at {} cannot show how place and time go together; check the input, its filter and the dates",
                    counted(count, "event"), place(0) == place(count - 1) ? "one place" : "so few places");
  if (std::adjacent_find(data.periods.begin(), data.periods.end(), std::not_equal_to<>()) == data.periods.end())
    throw DataError("all events are in the {} of {}; give a shorter {}, or more dates", name_of(times.period),
                    times.first_text(data.periods[0]), option::kPeriod);
  if (settings.weekdays && times.period > Period::Day)
    throw DataError("the dates are known only to the {}, so leave out {}", name_of(times.period), kWeekdays);
  warn_of_records(data, report);
  return data;
}

double Data::distance_holding(double neighbours) const {
  // A sample's pairs stand for all, and distances are tried in steps of 1, 1.5, 2, 3, 5 and 7.
  constexpr std::size_t kSample = 3000;
  Positions sample = positions;
  Random(1, Random::Use::Thinning, 0).shuffle(sample);
  sample.resize(std::min(sample.size(), kSample));
  const auto m = static_cast<double>(sample.size());
  const double wanted = neighbours / static_cast<double>(positions.size() - 1) * m * (m - 1) / 2;
  for (int power = static_cast<int>(std::floor(std::log10(extent + kTiny))) - 4;; ++power) {
    for (const double digits : {1.0, 1.5, 2.0, 3.0, 5.0, 7.0}) {
      const double distance = power < 0 ? digits / std::pow(10, -power) : digits * std::pow(10, power);
      double pairs = 0;
      domain->for_each_pair(sample, distance,
                            [&](std::size_t, std::size_t, double apart) { pairs += apart > tolerance ? 1 : 0; });
      if (pairs >= 0.7 * wanted || distance >= extent / 3) return distance;
    }
  }
}

std::int32_t Data::usual_length(std::int32_t usual) const {
  // Stray dates do not count towards the span.
  Periods sorted = periods;
  std::sort(sorted.begin(), sorted.end());
  const std::size_t few = (sorted.size() + 80) / 100;
  const std::int32_t span = sorted[sorted.size() - 1 - few] - sorted[few] + 1;
  return std::max(1, std::min(span / 4, std::max(usual, span / 25)));
}

Null<Periods> Data::shuffles(const Periods& values, bool weekdays) const {
  std::array<Rows, 7> members;
  std::array<Periods, 7> sorted;
  for (std::uint32_t i = 0; i < values.size(); ++i) {
    const std::size_t day = stratum_of(i, weekdays);
    members[day].push_back(i);
    sorted[day].push_back(values[i]);
  }
  for (Periods& own : sorted) std::sort(own.begin(), own.end());
  return {weekdays ? "the dates shuffled within each weekday" : "the dates shuffled",
          [members, sorted, count = values.size()](Random& random, Monitor&) {
            Periods all(count);
            for (std::size_t day = 0; day < members.size(); ++day) {
              Periods dealt = sorted[day];
              random.shuffle_quickly(dealt);
              for (std::size_t k = 0; k < dealt.size(); ++k) all[members[day][k]] = dealt[k];
            }
            return all;
          }};
}

void describe_scope(const Data& data, const Settings& settings, Report& report) {
  const Times& times = data.times();
  report.note(
      "{} in {}, from {} to {}. Places that are always busy, and times that are busy everywhere, are allowed for.",
      counted(data.rows.size(), "event"), times.length_text(static_cast<std::size_t>(times.count)), times.first_text(0),
      times.last_text(times.count - 1));
  if (report.has_verdict(Verdict::Random)) return;
  report.note("A population or a survey effort that moves can give such a finding too{}.",
              !settings.weekdays && times.period <= Period::Day
                  ? fmt::format(", and so can places with a weekly rhythm of their own, which {} allows for", kWeekdays)
                  : "");
}

Table& set_scope(Table& summary, const Data& data) {
  const Times& times = data.times();
  summary.set("n", data.rows.size()).set_text("unit", data.unit.name).set_text("period", name_of(times.period));
  return summary.set_text("since", times.first_text(0)).set_text("until", times.last_text(times.count - 1));
}

Analysis in_any_place(Analysis analysis, const LayerSpec& on_lines) {
  using namespace option;
  const Options own =
      joined({{&kDates}, analysis.options, TimeSettings::options(), {&kWeekdays, &kRounds, &kSeed, &kAlpha}});
  const Options reading{&kXField, &kYField, &kInputCrs, &kCrs, &kUnit, &kEncoding, &kDecimal, &kGeometryField};
  analysis.withheld = joined({on_network(Question::All).options, along_transects(Question::All).options});
  analysis.options = joined({kPoints.all(), own, MappedSettings::options()});
  analysis.unit_from = &kPoints.path;
  std::vector<Analysis> places;
  for (const Analysis& model : {on_network(Question::All), along_transects(Question::All)}) {
    Analysis& place = places.emplace_back(analysis);
    std::tie(place.where, place.chosen_by, place.unit_from) = std::tie(model.where, model.chosen_by, model.unit_from);
    place.layers[0] = on_lines;
  }
  places[0].options = joined({network::kEvents.all(),
                              own,
                              network::kLines.all(),
                              {&kJunctions, &kJoin, &kLevelField, &network::kIdField, &network::kSnap},
                              network::kWindow.all(),
                              reading});
  places[1].options = joined(
      {kEvents.all(), own,
       without(EventSettings::options(), joined({{&kWeightField, &kExposureField}, EventSettings::angle_options()}))});
  places[1].chosen_by = without(places[1].chosen_by, {&kScanlines});
  analysis.places = std::move(places);
  return analysis;
}

}  // namespace stipple::dated
