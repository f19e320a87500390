#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/io/text/units.h"
#include "core/options/connection.h"
#include "core/options/option.h"

namespace stipple {

/// The checked values of one run's options. An option that the analysis does not declare is never given.
class Arguments {
 public:
  /// Keys may have any letter case, and hyphens for underscores. Throws UsageError.
  Arguments(Options declared, const KeyValues& given);

  bool given(const Option& option) const { return values_.contains(option.name); }
  /// The value or the default; empty if there is neither.
  std::string text(const Option& option) const;
  bool is(const Option& option, std::string_view word) const { return text(option) == word; }
  /// The place of the value among the option's choices.
  std::size_t choice(const Option& option) const;

  double number(const Option& option) const;
  std::size_t count(const Option& option) const { return static_cast<std::size_t>(number(option)); }
  /// In `unit`; nothing if the option has no value, or a word.
  std::optional<double> length(const Option& option, const Unit& unit) const;
  /// A list of numbers, or of lengths in `unit`.
  std::vector<double> list(const Option& option, const Unit& unit = {}) const;

  /// Throw UsageError if `option` is given with, or without, the other.
  void forbid(const Option& option, const Option& other) const;
  void need(const Option& option, const Option& other) const;

  /// Records the value that a default or a word such as "auto" came to.
  void settle(const Option& option, double value);
  void settle(const Option& option, std::string value);

  /// Every option that has a value, defaults included. With `settled`, a word gives way to what it came to.
  KeyValues record(bool settled) const;

 private:
  Options declared_;
  std::map<std::string_view, std::string> values_;
  std::map<std::string_view, std::string> settled_;
};

}  // namespace stipple
