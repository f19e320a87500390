#include <map>

#include "core/analyses/types/steps.h"

namespace stipple::types {
namespace {

/// The one value that a field has in each plot, by the plot's name.
class PlotValues {
 public:
  /// The field is that of the points if they have it, and else that of the window.
  PlotValues(const NamedValue& field, const Categories& column, const Settings& settings, const Data& data,
             Monitor& monitor)
      : field_(field) {
    if (column.empty()) read_window(settings.mapped, data, monitor);
    for (std::size_t p = 0; !column.empty() && p < data.mapped.plots.size(); ++p) {
      for (const std::uint32_t row : data.mapped.plots[p].sample.first.rows) {
        if (!column.is_blank(row)) add(data.mapped.plots[p].name, column.names[column.codes[row]]);
      }
    }
  }

  const std::string& of(const Plot& plot) const {
    const auto found = values_.find(plot.name);
    if (found == values_.end())
      throw DataError("plot {} has no value in {} {}; fill it in, or leave the plot out", in_quotes(plot.name), field_,
                      in_quotes(field_.value));
    return found->second;
  }

 private:
  void add(const std::string& plot, const std::string& value) {
    if (const std::string& known = values_.try_emplace(plot, value).first->second; known != value) {
      throw DataError(
          "plot {} has both {} and {} in {} {}; if those are two plots, give each its own name in the field of {}",
          in_quotes(plot), in_quotes(known), in_quotes(value), field_, in_quotes(field_.value), kBy);
    }
  }

  void read_window(const MappedSettings& mapped, const Data& data, Monitor& monitor) {
    Muted said_before(&monitor);
    const Sought polygons{
        .content = "polygons", .suits = [](Source& s) { return s.holds(ShapeKind::Area); }, .is_area = true};
    const auto source = mapped.origin == WindowOrigin::Given
                            ? open_source(mapped.window, polygons, mapped.reading.files, said_before)
                            : nullptr;
    const auto plot = source ? source->find(mapped.group_by.value) : std::nullopt;
    const auto value = source ? source->find(field_.value) : std::nullopt;
    if (!plot || !value)
      throw DataError("{} {} is a field neither of {} nor of a window that names the plots; check its spelling", field_,
                      in_quotes(field_.value), data.mapped.columns.source);
    source->scan(present({plot, value}), [&](const Row& row) {
      if (const std::string own(trim(row.text(*value))); !own.empty()) add(row.text(*plot), own);
    });
  }

  NamedValue field_;
  std::map<std::string, std::string> values_;
};

}  // namespace

void find_design(const Settings& settings, Data& data, Report& report) {
  const ColumnSettings& fields = settings.mapped.columns;
  const EventColumns& columns = data.mapped.columns;
  const PlotValues groups(fields.group, columns.groups, settings, data, report);
  const auto subjects = fields.subject
                            ? std::optional(PlotValues(fields.subject, columns.subjects, settings, data, report))
                            : std::nullopt;
  const auto subject_of = [&](const Plot& plot) -> const std::string& {
    return subjects ? subjects->of(plot) : plot.name;
  };
  std::map<std::string, std::string> group_of;
  std::map<std::string, std::size_t> sizes;
  for (const Plot& plot : data.mapped.plots) {
    const auto [known, is_new] = group_of.try_emplace(subject_of(plot), groups.of(plot));
    if (known->second != groups.of(plot)) {
      throw DataError(
          "subject {} is in both {} and {}; each must be in one group, so name different subjects differently. Paired "
          "designs are not supported",
          in_quotes(known->first), in_quotes(known->second), in_quotes(groups.of(plot)));
    }
    sizes[known->second] += is_new ? 1 : 0;
  }
  for (const auto& [group, size] : sizes) {
    if (sizes.size() < 2)
      throw DataError("every plot is in the group {}, so there is nothing to compare; check {}", in_quotes(group),
                      fields.group);
    if (size < 2)
      throw DataError(
          "the group {} has only one {}, which cannot show how they vary; add more, or leave it out with {}",
          in_quotes(group), subjects ? "subject" : "plot", settings.mapped.points.where);
    data.groups.push_back(group);
  }

  const auto index_in = [](const auto& map, const std::string& key) {
    return static_cast<std::size_t>(std::distance(map.begin(), map.find(key)));
  };
  Design& design = data.design.emplace(Design{{}, {}, sizes.size()});
  for (const Plot& plot : data.mapped.plots) design.subject_of.push_back(index_in(group_of, subject_of(plot)));
  for (const auto& [subject, group] : group_of) {
    design.group_of.push_back(index_in(sizes, group));
    data.subjects.push_back(subject);
  }
  if (!subjects)
    report.notice("each plot is taken as a subject of its own; if several are of one patient or site, add {}",
                  fields.subject);
  if (!settings.testing.rejects(design.least_p_value())) {
    report.warning(
        "with so few subjects no p-value can fall much below {}, so no difference between the groups can be shown",
        roughly(design.least_p_value()));
  }
}

}  // namespace stipple::types
