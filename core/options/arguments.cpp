#include "core/options/arguments.h"

#include <algorithm>

#include "core/io/text/text.h"
#include "core/io/text/units.h"
#include "geometry/base/error.h"

namespace stipple {
namespace {

/// A form passes every default, and may write a number with more digits, or zero with a unit.
bool is_default(const Option& option, const std::string& value) {
  const auto given = parse_length(value);
  const auto usual = parse_length(option.fallback);
  return value == option.fallback ||
         (given && usual && given->value == usual->value && (!given->unit || given->value == 0));
}

}  // namespace

Arguments::Arguments(Options declared, KeyValues given, HeldTables held)
    : declared_(std::move(declared)), held_(std::move(held)) {
  for (const auto& [key, table] : held_) given.emplace_back(key, table->name());
  std::vector<std::string> names;
  for (const Option* option : declared_) names.emplace_back(option->name);
  for (const auto& [key, value] : given) {
    const auto found = std::find(names.begin(), names.end(), replaced(lower(key), "-", "_"));
    if (found == names.end()) {
      throw UsageError("there is no option {}; the nearest is {}", in_quotes(key), Option{nearest_name(key, names)});
    }
    const Option& option = *declared_[static_cast<std::size_t>(found - names.begin())];
    const std::string checked = option.checked(value);
    const auto [place, first] = values_.emplace(option.name, checked);
    if (!first && (option.type == OptionType::Lengths || option.type == OptionType::Rasters)) {
      place->second += "," + checked;
    } else if (place->second != checked) {
      throw UsageError("{} is given twice, as {} and {}; keep one", option, in_quotes(place->second),
                       in_quotes(checked));
    }
  }
  for (const Option* option : declared_) {
    if (option->type == OptionType::Flag && is(*option, "no")) values_.erase(option->name);
    if (option->required && !this->given(*option)) throw UsageError("{} is missing: {}", *option, option->help);
  }
}

const Option& Arguments::declared(const Option& option) const {
  for (const Options* list : {&declared_, &withheld_}) {
    if (const Option* found = find_option(*list, option.name)) return *found;
  }
  throw std::logic_error(fmt::format("{} is read, but the analysis does not declare it", option));
}

Arguments Arguments::narrowed(const Options& own, std::string_view objection) const {
  KeyValues kept;
  for (const auto& [name, value] : values_) {
    const Option& option = *find_option(declared_, name);
    if (find_option(own, name) == nullptr && !is_default(option, value)) throw UsageError("{} {}", option, objection);
    if (find_option(own, name) != nullptr && !held_.contains(name)) kept.emplace_back(name, value);
  }
  return {own, std::move(kept), held_};
}

Arguments Arguments::or_else(const Option& option, const std::string& value) const {
  Arguments filled = *this;
  if (!value.empty()) filled.values_.emplace(declared(option).name, value);
  return filled;
}

Arguments Arguments::or_else(const Option& option, const Option& other) const {
  Arguments filled = or_else(option, text(other));
  if (!given(option) && held(other)) filled.held_.emplace(option.name, held(other));
  return filled;
}

std::string Arguments::text(const Option& option) const {
  const auto found = values_.find(option.name);
  return found != values_.end() ? found->second : std::string(declared(option).fallback);
}

std::size_t Arguments::choice(const Option& option) const {
  const std::vector<std::string> choices = option.choices();
  return static_cast<std::size_t>(std::find(choices.begin(), choices.end(), text(option)) - choices.begin());
}

double Arguments::number(const Option& option) const { return plain_number(text(option)).value_or(0); }

std::vector<double> Arguments::numbers(const Option& option) const {
  std::vector<double> values;
  for (const std::string& item : split(text(option), ",")) values.push_back(plain_number(item).value_or(0));
  return values;
}

std::shared_ptr<const Table> Arguments::held(const Option& option) const {
  const auto found = held_.find(option.name);
  return found != held_.end() ? found->second : nullptr;
}

void Arguments::forbid(const Option& option, const Option& other) const {
  if (given(option) && given(other)) throw UsageError("{} cannot be combined with {}; leave one out", option, other);
}

void Arguments::need(const Option& option, const Option& other) const {
  if (given(option) && !given(other)) throw UsageError("{} needs {}", option, other);
}

KeyValues Arguments::record() const {
  KeyValues out;
  for (const Option* option : declared_) {
    if (const std::string value = text(*option); !value.empty())
      out.emplace_back(option->name, without_password(value));
  }
  return out;
}

}  // namespace stipple
