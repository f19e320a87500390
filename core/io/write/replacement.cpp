#include "core/io/write/replacement.h"

#include <set>

#include "geometry/base/error.h"

namespace stipple {
namespace {

bool has_name(const std::vector<std::string>& names, const std::string& name) {
  return std::any_of(names.begin(), names.end(), [&](const std::string& one) { return lower(one) == lower(name); });
}

}  // namespace

Replacement::Replacement(Project project, const OutputRequest& request, std::vector<std::string> layers)
    : project_(std::move(project)),
      request_(request),
      layers_(std::move(layers)),
      takes_all_(!request.update && project_.format == "GPKG" &&
                 std::all_of(project_.layers.begin(), project_.layers.end(), [](auto& one) { return one.is_result; })),
      replaced_(project_.layers) {
  // A run goes as a whole, so that none of its layers is left to mislead. Those of other runs may have been put there.
  std::set<std::string> runs;
  for (const Project::Layer& layer : project_.layers) {
    if (layer.is_result && !request.update && (takes_all_ || is_written(layer.name))) runs.insert(layer.run);
  }
  std::erase_if(replaced_, [&](const Project::Layer& layer) {
    return !is_written(layer.name) && !(layer.is_result && runs.contains(layer.run));
  });
}

bool Replacement::is_written(const std::string& name) const {
  return std::any_of(layers_.begin(), layers_.end(),
                     [&](const std::string& one) { return lower(request_.layers.prefix.value + one) == lower(name); });
}

std::vector<std::string> Replacement::replaced_names() const {
  std::vector<std::string> names;
  for (const Project::Layer& layer : replaced_) names.push_back(layer.name);
  return names;
}

void Replacement::refuse_additions(const Project::Layer& layer) const {
  if (layer.additions.empty()) return;
  throw DataError("the layer {} of {} is not a result as Stipple wrote it, since it also has {}, and so it is kept; {}",
                  in_quotes(layer.name), request_.name(), layer.additions,
                  Project::can_be(project_.format)
                      ? fmt::format("rename or delete it, or name the new result with {}", request_.layers.prefix)
                      : "write to another file");
}

void Replacement::check(const std::vector<std::string>& read) const {
  const NamedValue& prefix = request_.layers.prefix;
  const std::vector<std::string> replaced = replaced_names();
  for (const Project::Layer& layer : replaced_) {
    if (has_name(read, layer.name)) {
      throw DataError("the layer {} of {} is also an input; name the result with {}", in_quotes(layer.name),
                      request_.name(), prefix);
    }
    refuse_additions(layer);
  }
  if (request_.overwrite || (request_.update && replaced.empty())) return;
  if (replaced.empty()) {
    throw DataError("the output {} exists; add {} or {} to put the result beside its layers, which are kept",
                    request_.name(), request_.update, request_.overwrite);
  }
  std::vector<std::string> kept;
  for (const Project::Layer& layer : project_.layers) {
    if (!has_name(replaced, layer.name)) kept.push_back(layer.name);
  }
  throw DataError("the output {} exists; {} would replace {}{}, and {} with a new {} would replace nothing",
                  request_.name(), request_.overwrite, listed(replaced),
                  kept.empty() ? "" : " and keep " + listed(kept), request_.update, prefix);
}

void Replacement::check_namesakes(std::span<const Table> tables) const {
  for (const Project::Layer& layer : replaced_) {
    const auto succeeds = [&](const Table& table) {
      return lower(table.name()) == lower(layer.name) && project_.is_earlier(layer, table);
    };
    if (layer.is_result || std::any_of(tables.begin(), tables.end(), succeeds)) continue;
    throw DataError("the layer {} of {} is not a result of Stipple, and is kept; name the result with {}",
                    in_quotes(layer.name), request_.name(), request_.layers.prefix);
  }
}

void Replacement::check_nothing_else() const {
  // GDAL would spoil the sheets of a workbook, or the styles of a KML file, in writing them again.
  if (project_.layers.size() < 2 && project_.format != "XLSX" && project_.format != "ODS") return;
  const std::string& prefix = request_.layers.prefix.value;
  std::vector<std::string> others;
  for (const Project::Layer& layer : project_.layers) {
    const auto is_usual = [&](const auto& analysis) {
      return layer.name.starts_with(prefix) && has_name(analysis.second, layer.name.substr(prefix.size()));
    };
    if (is_written(layer.name) || layer.name == prefix + "events" ||
        std::any_of(request_.known_layers.usual.begin(), request_.known_layers.usual.end(), is_usual)) {
      refuse_additions(layer);
    } else {
      others.push_back(layer.name);
    }
  }
  if (!others.empty())
    throw DataError("{} also holds {}, which would be lost; write to another file", request_.name(), listed(others));
}

}  // namespace stipple
