#include <set>

#include "core/analyses/shared/plot_null.h"
#include "core/analyses/types/steps.h"
#include "core/inputs/lengths.h"

namespace stipple::types {
namespace {

void leave_out_empty_plots(std::vector<Plot>& plots, Monitor& monitor) {
  std::vector<std::string> sparse;
  std::erase_if(plots, [&](const Plot& plot) {
    if (plot.count() < 2) sparse.push_back(plot.name);
    return plot.count() < 2;
  });
  if (plots.empty()) throw DataError("no plot holds two points; check the input, its filter and the window");
  if (!sparse.empty())
    monitor.warning("left out {} with fewer than two points: {}", counted(sparse.size(), "plot"), listed(sparse));
}

void choose_types(const Settings& settings, Data& data, Monitor& monitor) {
  constexpr std::size_t kMostTypes = 100;
  const Categories& types = data.mapped.columns.types;
  std::vector<std::size_t> counts(types.names.size());
  for (const Plot& plot : data.mapped.plots) {
    for (const std::uint32_t row : plot.sample.first.rows) ++counts[types.codes[row]];
    data.points += plot.count();
  }
  Rows kept = all_rows(counts.size());
  std::erase_if(kept, [&](std::size_t code) { return counts[code] == 0; });
  const std::size_t found = kept.size();
  const std::string field = in_quotes(settings.mapped.columns.type.value);
  if (found < 2)
    throw DataError("every point has the type {} in {}; give a field with several, or use the analysis kfunction",
                    in_quotes(types.names[kept[0]]), field);
  if (2 * found > data.points && found > 10)
    throw DataError(
        "{} has {} different values for {}, so it holds names or amounts; give a field of types, or use the analysis "
        "marks",
        field, found, counted(data.points, "point"));

  std::stable_sort(kept.begin(), kept.end(), [&](std::size_t a, std::size_t b) { return counts[a] > counts[b]; });
  kept.resize(std::min(found, kMostTypes));
  data.has_rest = found > kMostTypes;
  if (data.has_rest) {
    monitor.warning(
        "of {} types, only the {} commonest are compared; the other {}, with up to {} each, count only as places. For "
        "others, merge types or add {}",
        found, kMostTypes, found - kMostTypes, counted(counts[kept.back()], "point"), settings.mapped.points.where);
  }
  std::sort(kept.begin(), kept.end());
  data.names = picked(types.names, kept);
  data.counts = picked(counts, kept);
  TypeLabels label_of(counts.size(), static_cast<std::uint8_t>(kept.size()));
  for (std::size_t label = 0; label < kept.size(); ++label) label_of[kept[label]] = static_cast<std::uint8_t>(label);
  for (const std::uint32_t code : types.codes) data.labels.push_back(code == Categories::kBlank ? 0 : label_of[code]);
}

void note_odd_types(const Data& data, Monitor& monitor) {
  const std::set<std::string> known(data.names.begin(), data.names.end());
  std::vector<std::string> single;
  std::vector<std::string> lists;
  for (std::size_t type = 0; type < data.names.size(); ++type) {
    if (data.counts[type] == 1) single.push_back(data.names[type]);
    const std::vector<std::string> parts = split(data.names[type], ",;|/&");
    if (parts.size() > 1 &&
        std::any_of(parts.begin(), parts.end(), [&](const auto& part) { return known.contains(part); }))
      lists.push_back(data.names[type]);
  }
  if (!single.empty())
    monitor.notice("{} with one point, which has no K of its own and can show little with others: {}",
                   counted(single.size(), "type"), listed(single));
  if (!lists.empty())
    monitor.warning("found {} like a list of several types; each counts as a type of its own, and not as its parts: {}",
                    counted(lists.size(), "value"), listed(lists));
}

/// Rows at one position are often one thing that is listed once for each of its types, or the stems of one plant.
void note_shared_places(const Data& data, Monitor& monitor) {
  std::size_t mixed = 0;
  std::size_t alike = 0;
  for (const Plot& plot : data.mapped.plots) {
    const PointStrips points(plot.sample.first);
    const auto label = [&](std::size_t i) { return data.labels[points.rows()[i]]; };
    for (std::size_t first = 0, past = 1; first < points.size(); first = past++) {
      bool differ = false;
      for (; past < points.size() && points.point(past) == points.point(first); ++past)
        differ = differ || label(past) != label(first);
      (differ ? mixed : alike) += past - first > 1 ? 1 : 0;
    }
  }
  if (mixed > 0)
    monitor.warning(
        "points of several types share {}; if one thing is listed once for each of its types, those seem to go "
        "together, so give it one row and a combined type",
        counted(mixed, "position"));
  if (alike > 0)
    monitor.warning(
        "points of one type share {}; if they are stems of one plant or doubled records, the type seems to keep to "
        "itself, so keep one row for each",
        counted(alike, "position"));
}

double usual_distance(const Data& data, double spacing, Monitor& monitor) {
  double reach = std::sqrt(100 / kPi) * spacing;
  std::set<const Window*> seen;
  for (const Plot& plot : data.mapped.plots) {
    if (seen.insert(plot.window.get()).second) reach = std::min(reach, usual_reach(*plot.window, monitor));
  }
  return reach;
}

}  // namespace

Settings Settings::from(const Arguments& args) {
  args.need(kGroupField, kBy);
  args.need(kSubjectField, kGroupField);
  Settings settings{
      MappedSettings::from(args, nullptr, &kBy),
      {.steps = args.count(kSteps), .correction = static_cast<Correction>(args.choice(pairs::kCorrection))},
      args.text(pairs::kCorrection),
      args.named(kMaxDistance),
      args.is(pairs::kCrossNull, "shift"),
      testing_from(args)};
  ColumnSettings& columns = settings.mapped.columns;
  columns.type = {kTypeField.flag(), args.text(kTypeField)};
  columns.compartment = args.named(kWithinField);
  columns.subject = args.named(kSubjectField);
  columns.group = args.named(kGroupField);
  // Shuffles keep the places, so the window only scales K.
  settings.mapped.needs_window = settings.shifts;
  if (settings.shifts && columns.compartment)
    throw UsageError("{} is for shuffles, and cannot be combined with {} shift; leave one out", kWithinField,
                     pairs::kCrossNull);
  if (settings.shifts && settings.pairs.correction == Correction::None)
    throw UsageError("{} shift needs an edge correction; leave out {} none", pairs::kCrossNull, pairs::kCorrection);
  return settings;
}

Data load(const Settings& settings, Report& report) {
  Data data{MappedPoints::read(settings.mapped, report)};
  leave_out_empty_plots(data.mapped.plots, report);
  choose_types(settings, data, report);
  note_odd_types(data, report);
  note_shared_places(data, report);
  if (settings.mapped.columns.group) find_design(settings, data, report);
  if (!settings.mapped.window && !settings.shifts)
    report.notice(
        "with no {}, the convex hull of the points stands for the surveyed area; that scales K, and hardly bears on "
        "the test",
        settings.mapped.window.path);

  double area = 0;
  double diagonal = 0;
  for (const Plot& plot : data.mapped.plots) {
    area += plot.window->area();
    diagonal = std::max(diagonal, plot.window->bounds().diagonal());
  }
  const double spacing = std::sqrt(area / static_cast<double>(data.points));
  const auto given = plausible_length(settings.max_distance, {spacing / 50, diagonal}, data.unit(), report);
  data.pairs = settings.pairs;
  data.pairs.max_distance = given ? *given : usual_distance(data, spacing, report);
  const TypeTable table{data.names.size(), data.pairs.steps};
  constexpr std::size_t kMostCells = 200'000;
  if (table.size() > kMostCells) {
    throw DataError("{} {} for {} is over the limit of {} rows; use at most {}", kSteps, table.steps,
                    counted(table.types, "type"), kMostCells, kMostCells / table.rows());
  }
  check_curves_fit(settings.testing, static_cast<double>(table.rows()), kTypeField);
  return data;
}

}  // namespace stipple::types
