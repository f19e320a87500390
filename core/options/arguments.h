#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "core/io/data/table.h"
#include "core/io/text/text.h"
#include "core/options/option.h"

namespace stipple {

/// Data in memory, by the name of the dataset option that it is given for.
using HeldTables = std::map<std::string, std::shared_ptr<const Table>, std::less<>>;

/// The checked values of one run's options. An option that the analysis does not declare is never given.
///
///     const Arguments args({&kSteps, &kMaxDistance}, {{"MAX_DISTANCE", "2km"}});
///     const Settings settings{args.count(kSteps), args.named(kMaxDistance)};
///
/// Only the code that makes settings reads it. A length stays a NamedValue until the data's unit is known.
class Arguments {
 public:
  /// Keys may have any letter case, and hyphens for underscores. Throws UsageError.
  Arguments(Options declared, KeyValues given, HeldTables held = {});

  bool given(const Option& option) const { return values_.contains(option.name); }
  /// The value or the default; empty if there is neither.
  std::string text(const Option& option) const;
  bool is(const Option& option, std::string_view word) const { return text(option) == word; }
  /// The place of the value among the option's choices.
  std::size_t choice(const Option& option) const;

  double number(const Option& option) const;
  std::size_t count(const Option& option) const { return static_cast<std::size_t>(number(option)); }
  std::vector<double> numbers(const Option& option) const;
  NamedValue named(const Option& option) const {
    return {option.required ? "the " + std::string(option.name) : option.flag(), text(option)};
  }
  /// Null unless the dataset is given in memory.
  std::shared_ptr<const Table> held(const Option& option) const;

  /// Throw UsageError if `option` is given with, or without, the other.
  void forbid(const Option& option, const Option& other) const;
  void need(const Option& option, const Option& other) const;

  /// Every option that has a value, defaults included.
  KeyValues record() const;

 private:
  Options declared_;
  std::map<std::string_view, std::string> values_;
  HeldTables held_;
};

}  // namespace stipple
