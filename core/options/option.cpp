#include "core/options/option.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/io/text/notations.h"
#include "core/io/text/text.h"
#include "core/io/text/units.h"
#include "geometry/base/error.h"

namespace stipple {
namespace {

void check_number(const Option& option, std::string_view text) {
  const bool is_length = option.type == OptionType::Length || option.type == OptionType::Lengths;
  if (const auto moment = option.dates ? read_moment(text) : std::nullopt) {
    if (!moment->ambiguous()) return;
    throw UsageError("{} {} could have its day or its month first; write it as 2020-01-31", option, text);
  }
  const auto length = parse_length(text);
  if (!length || (!is_length && (length->unit || !plain_number(text)))) {
    const std::string words = option.dates           ? ", or a date such as 2020-01-31"
                              : option.words.empty() ? ""
                                                     : ", or " + join(option.choices(), " or ");
    throw UsageError("{} cannot be {}; give {}{}", option, in_quotes(text),
                     is_length ? "a length such as 25, 0.5km or 30ft" : "a number, with a decimal point", words);
  }
  if (option.type == OptionType::Integer && length->value != std::floor(length->value)) {
    throw UsageError("{} cannot be {}; give a whole number", option, text);
  }
  if (length->value < option.least) {
    throw UsageError("{} cannot be {}; it must be {}", option, text,
                     option.least == kAboveZero ? "positive" : fmt::format("at least {}", option.least));
  }
  if (length->value > option.most) throw UsageError("{} cannot be {}; the limit is {}", option, text, option.most);
}

}  // namespace

std::string Option::flag() const {
  std::string text = "--" + std::string(name);
  std::replace(text.begin(), text.end(), '_', '-');
  return text;
}

std::vector<std::string> Option::choices() const {
  std::vector<std::string> list = split(words, " ");
  std::erase_if(list, [](const std::string& word) { return word.find('=') != std::string::npos; });
  return list;
}

std::string_view Option::type_name() const {
  static constexpr std::array kNames{"flag",   "integer", "number",  "numbers", "length", "lengths", "choice", "text",
                                     "vector", "raster",  "rasters", "layer",   "filter", "field",   "crs"};
  return kNames[static_cast<std::size_t>(type)];
}

std::string Option::explanation() const {
  std::string text(help);
  if (type == OptionType::Choice) text += " One of: " + join(choices(), ", ") + ".";
  if (!fallback.empty()) text += fmt::format(" Default: {}.", fallback);
  return required ? text + " Required." : text;
}

std::string Option::checked(std::string_view value) const {
  std::string word = lower(trim(value));
  if (word.empty()) throw UsageError("{} is empty; give it a value or leave it out", *this);
  for (const std::string& allowed :
       split(type == OptionType::Flag ? "yes no true=yes false=no on=yes off=no 1=yes 0=no" : words, " ")) {
    const std::vector<std::string> names = split(allowed, "=");
    if (word == names.front()) return names.back();
  }
  switch (type) {
    case OptionType::Flag:
      throw UsageError("{} cannot be {}; give yes or no", *this, in_quotes(value));
    case OptionType::Choice:
      throw UsageError("{} cannot be {}; choose from {}", *this, in_quotes(value), join(choices(), ", "));
    case OptionType::Integer:
    case OptionType::Number:
    case OptionType::Length:
      check_number(*this, trim(value));
      return word;
    case OptionType::Numbers:
    case OptionType::Lengths: {
      const std::vector<std::string> items = split(word, ",;");
      if (items.empty()) check_number(*this, word);
      for (const std::string& item : items) check_number(*this, item);
      return join(items, ",");
    }
    case OptionType::Rasters:
      if (split(value, ",").empty()) throw UsageError("{} names no raster; give files, separated by commas", *this);
      return join(split(value, ","), ",");
    default:
      return std::string(value);
  }
}

const Option* find_option(const Options& options, std::string_view name) {
  const auto found = std::find_if(options.begin(), options.end(), [&](const Option* one) { return one->name == name; });
  return found != options.end() ? *found : nullptr;
}

Options joined(std::initializer_list<Options> lists) {
  Options all;
  for (const Options& list : lists) {
    for (const Option* option : list) {
      if (find_option(all, option->name) == nullptr) all.push_back(option);
    }
  }
  return all;
}

Options without(Options options, const Options& others) {
  std::erase_if(options, [&](const Option* option) { return find_option(others, option->name) != nullptr; });
  return options;
}

}  // namespace stipple
