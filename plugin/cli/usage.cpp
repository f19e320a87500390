#include "plugin/cli/usage.h"

#include <cpl_json.h>

#include "core/analyses/run.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

constexpr std::size_t kIndent = 30;
constexpr std::size_t kWidth = 100;

/// Returns the text after a heading that is padded to `indent`, broken into lines.
std::string wrapped(std::string out, std::string_view text, std::size_t indent) {
  std::size_t column = out.size();
  bool first = true;
  for (const std::string& word : split(text, " ")) {
    if (first ? column + 1 > indent && indent > 0 : column + word.size() >= kWidth) {
      out += '\n';
      column = 0;
    }
    const std::size_t gap = column < indent ? indent - column : column > 0 ? 1 : 0;
    out.append(gap, ' ').append(word);
    column += gap + word.size();
    first = false;
  }
  return out + '\n';
}

std::string option_lines(const Options& options, const Option* positional = nullptr) {
  std::string out;
  for (const Option* option : options) {
    const std::string value = option->type == OptionType::Flag ? "" : " " + upper(option->type_name());
    out += wrapped("  " + (option == positional ? upper(option->name) : option->flag() + value), option->explanation(),
                   kIndent);
  }
  return out;
}

CPLJSONArray array_of(const std::vector<std::string>& items) {
  CPLJSONArray array;
  for (const std::string& item : items) array.Add(item);
  return array;
}

CPLJSONArray colours_of(std::span<const unsigned> colours) {
  CPLJSONArray array;
  for (const unsigned colour : colours) array.Add(fmt::format("#{:06x}", colour));
  return array;
}

void add_unless_empty(CPLJSONObject& object, const char* key, std::string_view text) {
  if (!text.empty()) object.Add(key, std::string(text));
}

CPLJSONArray json_of(const Options& options) {
  CPLJSONArray array;
  for (const Option* option : options) {
    CPLJSONObject json;
    add_unless_empty(json, "name", option->name);
    json.Add("flag", option->flag());
    add_unless_empty(json, "type", option->type_name());
    add_unless_empty(json, "label", option->label);
    add_unless_empty(json, "help", option->help);
    add_unless_empty(json, "form_help", option->form_help);
    json.Add("explanation", option->explanation());
    add_unless_empty(json, "default", option->fallback);
    add_unless_empty(json, "parent", option->parent);
    json.Add("words", array_of(option->choices()));
    json.Add("holds", array_of(split(option->holds, " ")));
    if (option->least > -kLargest) json.Add("minimum", option->least == kAboveZero ? 0 : option->least);
    if (option->least == kAboveZero) json.Add("positive", true);
    if (option->most < kLargest) json.Add("maximum", option->most);
    if (option->dates) json.Add("dates", true);
    if (option->own_axis) json.Add("own_axis", true);
    json.Add("required", option->required);
    if (option->required && option == options[0]) json.Add("positional", true);
    json.Add("advanced", option->advanced);
    array.Add(json);
  }
  return array;
}

std::vector<std::string> names_of(const Options& options) {
  std::vector<std::string> names;
  for (const Option* option : options) names.emplace_back(option->name);
  return names;
}

CPLJSONArray json_of(const std::vector<LayerSpec>& specs) {
  constexpr std::array kTypes{"integer", "real", "text"};
  CPLJSONArray layers;
  for (const LayerSpec& spec : specs) {
    CPLJSONObject layer;
    add_unless_empty(layer, "name", spec.name);
    add_unless_empty(layer, "help", spec.help);
    add_unless_empty(layer, "style", spec.style.kind);
    add_unless_empty(layer, "style_field", spec.style.field);
    add_unless_empty(layer, "style_lane", spec.style.lane);
    if (spec.needs != nullptr) add_unless_empty(layer, "needs", spec.needs->name);
    layer.Add("on_request", spec.on_request);
    CPLJSONArray fields;
    for (const FieldSpec& declared : spec.fields) {
      CPLJSONObject group;
      group.Add("names", array_of(split(declared.names, " ")));
      group.Add("type", kTypes[static_cast<std::size_t>(declared.type)]);
      add_unless_empty(group, "meaning", declared.meaning);
      add_unless_empty(group, "when", declared.when);
      fields.Add(group);
    }
    layer.Add("fields", fields);
    layers.Add(layer);
  }
  return layers;
}

/// Says what a question takes and gives on one kind of line, beside what it does in a window.
std::string place_lines(const Analysis& place) {
  std::vector<std::string> flags;
  std::vector<std::string> layers;
  for (const Option* option : std::span(place.options).subspan(1)) flags.push_back(option->flag());
  for (const LayerSpec& layer : place.layers) layers.emplace_back(layer.name);
  return fmt::format("\nFor events {}, with {}:\n", place.where, *place.chosen_by[0]) +
         wrapped("  Options", fmt::format("{}. See stipple {} --help.", join(flags, ", "), place.name), kIndent) +
         wrapped("  Layers", join(layers, ", ") + ".", kIndent);
}

CPLJSONObject json_of(const Analysis& analysis) {
  CPLJSONObject json;
  add_unless_empty(json, "name", analysis.name);
  add_unless_empty(json, "title", analysis.title);
  add_unless_empty(json, "description", analysis.description);
  json.Add("example", fmt::format("stipple {} {}", analysis.name, analysis.example));
  add_unless_empty(json, "question", analysis.question);
  json.Add("essentials", array_of(split(analysis.essentials, " ")));
  json.Add("options", json_of(analysis.options));
  json.Add("layers", json_of(analysis.layers));
  CPLJSONArray places;
  for (const Analysis& own : analysis.places) {
    CPLJSONObject place;
    add_unless_empty(place, "where", own.where);
    add_unless_empty(place, "as_for", own.name);
    place.Add("chosen_by", array_of(names_of(own.chosen_by)));
    place.Add("options", array_of(names_of(own.options)));
    place.Add("layers", json_of(own.layers));
    places.Add(place);
  }
  json.Add("places", places);
  json.Add("ramp", colours_of(analysis.diverging ? kDivergingRamp : kRamp));
  json.Add("palette", colours_of(kPalette));
  if (analysis.tile != nullptr) json.Add("tiled", true);
  if (analysis.diverging) json.Add("diverging", true);
  add_unless_empty(json, "unit_from", analysis.unit_from->name);
  if (analysis.raster_unless != nullptr) add_unless_empty(json, "raster_unless", analysis.raster_unless->name);
  return json;
}

}  // namespace

Options command_options() {
  return {&kFormat, &kCreationOption, &kLayerOption, &kPlot,     &kReport,  &kHideEvents, &kOverwrite,
          &kUpdate, &kPrefix,         &kQuiet,       &kProgress, &kJsonLog, &kJsonUsage};
}

std::string overview() {
  const Analysis& first = analyses()[0];
  std::string out = "Point-pattern statistics for survey data.\n\nUsage: stipple ANALYSIS INPUT [OUTPUT] [options]\n";
  for (const std::string_view question : kQuestions) {
    out += fmt::format("\n{}\n", question);
    for (const Analysis& analysis : analyses())
      out += analysis.question == question ? fmt::format("  {:<13}{}\n", analysis.name, analysis.title) : "";
  }
  return out + fmt::format(
                   "\nTo begin:\n  stipple {0} events.csv {0}.gpkg {1} {0}.html\n\nSee stipple ANALYSIS --help, "
                   "--version and {2}.\n",
                   first.name, kReport, kJsonUsage);
}

std::string help(const Analysis& analysis) {
  std::string out = wrapped("", analysis.description, 0);
  out += fmt::format("\nUsage: stipple {} {} [OUTPUT] [options]\n\nExample:\n  stipple {} {}\n\n", analysis.name,
                     upper(analysis.options[0]->name), analysis.name, analysis.example);
  const Analysis& first = analysis.places.empty() ? analysis : analysis.places.back();
  Options usual;
  Options rare;
  for (const Option* option : first.options) (option->advanced ? rare : usual).push_back(option);
  out += "Options:\n" + option_lines(usual, first.options[0]) + "\nMore options:\n" + option_lines(rare);
  out += "\nOutput:\n" +
         wrapped("  OUTPUT",
                 analysis.raster_unless != nullptr
                     ? "A raster file of any GDAL format. A GeoPackage also takes any layers beside it."
                     : "A file of any GDAL vector format. Without it, the first layer goes to standard output as CSV.",
                 kIndent);
  out += option_lines(command_options()) + "\nLayers:\n";
  for (const LayerSpec& layer : first.layers) {
    const std::string when = layer.on_request         ? " (on request)"
                             : layer.needs != nullptr ? fmt::format(" (with {})", *layer.needs)
                                                      : "";
    out += wrapped(fmt::format("  {}", layer.name), fmt::format("{}{}.", layer.help, when), kIndent);
  }
  for (const Analysis& place : analysis.places) out += &place != &first ? place_lines(place) : "";
  return out;
}

std::string json_usage(const Analysis* analysis) {
  CPLJSONObject json = analysis != nullptr ? json_of(*analysis) : CPLJSONObject();
  json.Add("version", std::string(release()));
  if (analysis == nullptr) {
    CPLJSONArray all;
    for (const Analysis& each : analyses()) all.Add(json_of(each));
    json.Add("analyses", all);
  }
  json.Add("command_options", json_of(command_options()));
  return json.Format(CPLJSONObject::PrettyFormat::Pretty) + "\n";
}

}  // namespace stipple
