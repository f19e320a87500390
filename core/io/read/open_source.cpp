#include "core/io/read/open_source.h"

#include <cpl_conv.h>

#include <filesystem>

#include "core/io/read/files.h"
#include "core/io/read/format.h"
#include "core/io/read/sources/area_sources.h"
#include "core/io/read/sources/held_source.h"
#include "core/io/read/sources/merged_source.h"
#include "core/io/read/sources/row_filter.h"
#include "core/io/read/sources/symbol_source.h"
#include "core/io/text/column_names.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

thread_local KeptSources* keeper = nullptr;

std::vector<std::string> keys_of(const std::vector<std::string>& columns) {
  std::vector<std::string> keys = split(kWktNames, " ");
  for (const std::string& column : columns) {
    if (!name_key(column).empty()) keys.push_back(name_key(column));
  }
  return keys;
}

std::vector<std::string> names_of(const Sources& sources) {
  std::vector<std::string> names;
  for (const auto& source : sources) names.push_back(source->layer);
  return names;
}

/// Keeps only the sources that pass the test and returns true, or keeps them all and returns false if none passes.
bool prefer(Sources& sources, const std::function<bool(Source&)>& test) {
  const auto past = std::stable_partition(sources.begin(), sources.end(), [&](auto& one) { return test(*one); });
  if (past == sources.begin()) return false;
  sources.erase(past, sources.end());
  return true;
}

/// Of a source's columns of shapes, it takes the one that the user names, or else the first that suits.
void choose_geometry(Source& source, const Sought& sought, const NamedValue& geometry) {
  const std::vector<std::string>& columns = source.geometries;
  const std::vector<std::string> names = split(lower(geometry.value), ",");
  const auto suits = [&](std::size_t i) {
    source.use_geometry(i);
    return sought.suits(source);
  };
  for (std::size_t i = 0; i < columns.size(); ++i) {
    // One layer may give both the points and the window, and the name is then for the one that it suits.
    if (std::find(names.begin(), names.end(), lower(columns[i])) != names.end() && suits(i)) return;
  }

  // A table that has its coordinates in two columns is read by those, whatever text it has besides.
  const bool has_shapes = !columns.empty() && source.kind() != ShapeKind::None;
  if (columns.empty() || (has_shapes ? columns.size() == 1 : sought.suits(source))) return;

  std::vector<std::string> others;
  std::optional<std::size_t> chosen;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (!suits(i)) continue;
    if (chosen) others.push_back(columns[i]);
    chosen = chosen.value_or(i);
  }
  source.use_geometry(chosen.value_or(0));
  if (!others.empty()) {
    source.remark(Tone::Warning, "its shapes are taken from {}, but it also has {}; choose with {}",
                  in_quotes(columns[*chosen]), listed(others), geometry);
  } else if (chosen) {
    source.remark(Tone::Notice, "its shapes are taken from {}", in_quotes(columns[*chosen]));
  }
}

std::unique_ptr<Source> named_layer(Sources sources, const SourceChoice& choice) {
  const std::string& layer = choice.layer.value;
  const std::vector<std::string> names = names_of(sources);
  const bool found = prefer(sources, [&](Source& source) { return source.layer == layer; }) ||
                     prefer(sources, [&](Source& source) { return lower(source.layer) == lower(layer); });
  if (found && sources.size() == 1) return std::move(sources[0]);
  throw DataError("{} {} does not name one layer of {}; it has {}", choice.layer, in_quotes(layer),
                  in_quotes(choice.path.value), listed(names));
}

/// Picks among several layers when the user has named none. Those that suit are kept, and of those the ones that have
/// rows and are not merely the vertices of another layer. One must be left, unless all are KML folders of points.
std::unique_ptr<Source> fitting_layer(Sources sources, const SourceChoice& choice, const Sought& sought,
                                      Monitor& monitor) {
  const std::string path = in_quotes(choice.path.value);
  const bool found = prefer(sources, sought.suits) ||
                     (sought.is_area && prefer(sources, [](Source& s) { return s.holds_ring(); })) ||
                     (sought.takes_lines && prefer(sources, [](Source& s) { return s.holds(ShapeKind::Line); }));
  if (found && sources.size() > 1) prefer(sources, [](Source& source) { return !source.is_empty(); });
  if (found) prefer(sources, [](Source& source) { return source.role != Source::Role::Vertices; });
  if (found && sources.size() == 1) return std::move(sources[0]);

  const auto is_folder_of_points = [&](const auto& source) {
    return source->role == Source::Role::Folder && sought.is_points && source->holds(ShapeKind::Point);
  };
  if (!found || !std::all_of(sources.begin(), sources.end(), is_folder_of_points)) {
    throw DataError("{} has {} with {}; choose one of {} with {}", path, found ? "several layers" : "no layer",
                    sought.content, listed(names_of(sources)), choice.layer);
  }
  monitor.notice("{}: the folders {} are read as one; {} picks one", path, listed(names_of(sources)), choice.layer);
  auto merged = merged_source(std::move(sources));
  merged->name = path;
  return merged;
}

std::unique_ptr<Source> open_layer(const SourceChoice& choice, const Sought& sought, const ReadSettings& settings,
                                   Monitor& monitor) {
  const std::string& path = choice.path.value;
  if (auto extent = sought.is_area && !exists(path) ? extent_source(choice.path, monitor) : nullptr) return extent;
  try {
    Sources sources = open_dataset({choice.path, settings, keys_of(sought.columns), monitor, sought.is_points});
    if (sources.empty())
      throw NoSuchData("{} holds no layer or table; give a file with {}", in_quotes(path), sought.content);
    for (const auto& source : sources) choose_geometry(*source, sought, settings.geometry);
    if (choice.layer) return named_layer(std::move(sources), choice);
    return sources.size() == 1 ? std::move(sources[0]) : fitting_layer(std::move(sources), choice, sought, monitor);
  } catch (const NoSuchData&) {
    if (auto mask = sought.is_area ? mask_source(choice.path, monitor) : nullptr) return mask;
    throw;
  }
}

/// Returns the drawing's symbols as points, or null if it is to be read as it stands.
///
/// This opens the file a second time. GDAL decides on opening a DXF file whether a block is one point or the shapes
/// that draw it, and both views are needed: the first shows the symbols, and the second is what is read if those are
/// not the data. That a file is a drawing at all is known only once it is open.
std::unique_ptr<Source> open_symbols(SourceChoice choice, Source& drawing, const Sought& sought,
                                     const ReadSettings& settings, Monitor& monitor) {
  const CPLConfigOptionSetter as_references("DXF_INLINE_BLOCKS", "FALSE", false);
  auto quiet = std::make_unique<Muted>(&monitor);
  choice.layer.value = drawing.layer;
  auto entities = open_layer(choice, sought, settings, *quiet);
  entities->name = drawing.name;
  if (choice.where) entities->filter(choice.where);
  return symbol_source(std::move(entities), std::move(quiet), sought.takes_lines, choice.where, drawing);
}

/// Warns if a filter leaves no rows only because of letter case, which counts in some formats and not in others.
void warn_if_case_leaves_nothing(Source& source, const NamedValue& where, Monitor& monitor) {
  if (!source.is_empty()) return;
  source.filter({});

  std::size_t count = 0;
  try {
    const auto any_case = RowFilter::of(source, where, true);
    source.scan(source.all_fields(), [&](const Row& row) { count += any_case && any_case->passes(row) ? 1 : 0; });
  } catch (const UsageError&) {
    count = 0;  // The condition is in the database's own SQL.
  }
  source.filter(where);

  if (count > 0) {
    monitor.warning(
        "{} leaves nothing of {}, but would leave {} if letter case did not count; spell it as the data does", where,
        source.name, counted(count, "row"));
  }
}

std::unique_ptr<Source> open_anew(const SourceChoice& choice, const Sought& sought, const ReadSettings& settings,
                                  Monitor& monitor) {
  auto source = choice.held ? held_source(choice.held) : open_layer(choice, sought, settings, monitor);
  InputLog::note_layer(source->layer, source->geometries);

  auto symbols = sought.is_points && source->role == Source::Role::Drawing
                     ? open_symbols(choice, *source, sought, settings, monitor)
                     : nullptr;
  if (symbols) source = std::move(symbols);

  if (settings.crs.is(kNoCrs)) source->crs = {};
  if (choice.where) source->filter(choice.where);

  for (const auto& [tone, text] : source->remarks) monitor.say(tone, source->name + ": " + text);
  for (const std::string& doubt : std::exchange(source->doubts, {})) monitor.say(Tone::Warning, doubt);
  if (choice.where) warn_if_case_leaves_nothing(*source, choice.where, monitor);
  return source;
}

}  // namespace

bool SourceChoice::shares_dataset(const SourceChoice& other) const {
  std::error_code ignored;
  return held == other.held &&
         (path.is(other.path.value) || std::filesystem::equivalent(path.value, other.path.value, ignored));
}

std::string SourceChoice::advice_if_empty() const {
  return where ? fmt::format(" that pass {}; check the filter", where) : "; check the file and the layer";
}

KeptSources::KeptSources(Monitor& monitor) : outer_(std::exchange(keeper, this)), monitor_(monitor) {}
KeptSources::~KeptSources() { keeper = outer_; }

std::shared_ptr<Source> KeptSources::open(const SourceChoice& choice, const Sought& sought,
                                          const ReadSettings& settings) {
  Kept& kept = kept_.try_emplace(key_of(choice), Kept{choice, settings}).first->second;
  if (kept.source) {
    InputLog::note_layer(kept.source->layer, kept.source->geometries);
    kept.source->filter(kept.choice.where);
  } else {
    kept.source = open_anew(kept.choice, sought, kept.settings, monitor_);
    kept.source->is_kept = true;
  }
  return kept.source;
}

std::shared_ptr<Source> open_source(const SourceChoice& choice, const Sought& sought, const ReadSettings& settings,
                                    Monitor& monitor) {
  if (keeper != nullptr) return keeper->open(choice, sought, settings);
  return open_anew(choice, sought, settings, monitor);
}

void check_geometry_names(const NamedValue& geometry, const Inputs& read) {
  std::vector<std::string> columns = read.geometries;
  std::erase(columns, "");
  for (const std::string& name : split(geometry.value, ",")) {
    if (std::none_of(columns.begin(), columns.end(), [&](const std::string& one) { return lower(one) == lower(name); }))
      throw DataError("{} {} is not a column of shapes in any input; they have {}", geometry, in_quotes(name),
                      listed(columns));
  }
}

}  // namespace stipple
