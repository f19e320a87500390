#include "core/options/arguments.h"

#include <algorithm>

#include "core/io/text/text.h"
#include "geometry/base/error.h"

namespace stipple {
namespace {

double convert(const Option& option, const std::string& text, const Unit& unit) {
  const Length length = parse_length(text).value_or(Length{});
  if (length.metres == 0) return length.value;
  if (unit.metres == 0) {
    throw DataError(
        "{} {} has a unit, but the data has no known unit of length; give a plain number, or say what the "
        "data is in with --unit or --input-crs",
        option, text);
  }
  return length.value * unit.count_in(length.metres);
}

}  // namespace

Arguments::Arguments(Options declared, const KeyValues& given) : declared_(std::move(declared)) {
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
    if (!first && option.type == OptionType::Lengths) {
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

std::string Arguments::text(const Option& option) const {
  const auto found = values_.find(option.name);
  return found != values_.end() ? found->second : std::string(option.fallback);
}

std::size_t Arguments::choice(const Option& option) const {
  const std::vector<std::string> choices = option.choices();
  return static_cast<std::size_t>(std::find(choices.begin(), choices.end(), text(option)) - choices.begin());
}

double Arguments::number(const Option& option) const { return plain_number(text(option)).value_or(0); }

std::optional<double> Arguments::length(const Option& option, const Unit& unit) const {
  return parse_length(text(option)) ? std::optional(convert(option, text(option), unit)) : std::nullopt;
}

std::vector<double> Arguments::list(const Option& option, const Unit& unit) const {
  std::vector<double> values;
  for (const std::string& item : split(text(option), ",")) values.push_back(convert(option, item, unit));
  return values;
}

void Arguments::forbid(const Option& option, const Option& other) const {
  if (given(option) && given(other)) throw UsageError("{} cannot be combined with {}; leave one out", option, other);
}

void Arguments::need(const Option& option, const Option& other) const {
  if (given(option) && !given(other)) throw UsageError("{} needs {}", option, other);
}

void Arguments::settle(const Option& option, double value) { settle(option, fmt::format("{}", value)); }
void Arguments::settle(const Option& option, std::string value) { settled_[option.name] = std::move(value); }

KeyValues Arguments::record(bool settled) const {
  KeyValues out;
  for (const Option* option : declared_) {
    const auto found = settled_.find(option->name);
    std::string value = settled && found != settled_.end() ? found->second : text(*option);
    if (!value.empty()) out.emplace_back(option->name, without_password(value));
  }
  return out;
}

}  // namespace stipple
