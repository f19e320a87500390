#include "core/io/read/open_source.h"

#include "core/io/read/format.h"
#include "core/io/read/sources/held_source.h"
#include "core/io/text/column_names.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

std::vector<std::string> keys_of(const std::vector<std::string>& columns) {
  std::vector<std::string> keys = split(kWktNames, " ");
  for (const std::string& column : columns) {
    if (!name_key(column).empty()) keys.push_back(name_key(column));
  }
  return keys;
}

std::unique_ptr<Source> pick_layer(Sources sources, const SourceChoice& choice, const Sought& sought) {
  const std::string path = in_quotes(choice.path.value);
  const std::string& layer = choice.layer.value;
  std::vector<std::string> names;
  for (const auto& source : sources) names.push_back(source->layer);
  if (sources.empty()) throw DataError("{} holds no layer or table; give a file with {}", path, sought.content);
  if (!layer.empty()) {
    const bool exact = std::find(names.begin(), names.end(), layer) != names.end();
    std::erase_if(sources, [&](const auto& source) {
      return exact ? source->layer != layer : lower(source->layer) != lower(layer);
    });
    if (sources.size() != 1)
      throw DataError("{} {} does not name one layer of {}; it has {}", choice.layer, in_quotes(layer), path, listed(names));
  } else if (sources.size() > 1) {
    std::erase_if(sources, [&](const auto& source) { return !sought.suits(*source); });
    if (sources.size() != 1) {
      throw DataError("{} has {} with {}; choose one of {} with {}", path, sources.empty() ? "no layer" : "several layers",
                      sought.content, listed(names), choice.layer);
    }
  }
  return std::move(sources[0]);
}

}  // namespace

std::string SourceChoice::advice_if_empty() const {
  return where ? fmt::format(" that pass {}; check the filter", where) : "; check the file and the layer";
}

std::unique_ptr<Source> open_source(const SourceChoice& choice, const Sought& sought, const ReadSettings& settings,
                                    Monitor& monitor) {
  auto source = choice.held
                    ? held_source(choice.held)
                    : pick_layer(open_dataset({choice.path, settings, keys_of(sought.columns), monitor}), choice, sought);
  if (choice.where) source->filter(choice.where);
  return source;
}

}  // namespace stipple
