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

/// The checked values of one run's options.
///
///     const Arguments args({&kSteps, &kMaxDistance}, {{"MAX_DISTANCE", "2km"}});
///     const Settings settings{args.count(kSteps), args.named(kMaxDistance)};
///
/// Only the code that makes settings reads it. A length stays a NamedValue until the data's unit is known. An option is
/// known by its name, and has the default that it was declared with here. Reading one that is neither declared nor
/// withheld is a bug, and throws std::logic_error.
class Arguments {
 public:
  /// Keys may have any letter case, and hyphens for underscores. Throws UsageError.
  Arguments(Options declared, KeyValues given, HeldTables held = {});

  /// Lets shared settings read options that this analysis does not offer. They are never given, and keep their
  /// defaults.
  void withhold(Options options) { withheld_ = std::move(options); }
  /// Returns the values of some of the options, checked against their own declarations. For any other that differs from
  /// its default, it throws a UsageError that ends in `objection`.
  Arguments narrowed(const Options& own, std::string_view objection) const;

  /// Returns a copy in which an option that is not given has a value, or the value and any data of another option.
  Arguments or_else(const Option& option, const std::string& value) const;
  Arguments or_else(const Option& option, const Option& other) const;

  bool given(const Option& option) const { return values_.contains(declared(option).name); }
  /// Returns the value or the default, and the empty text if there is neither.
  std::string text(const Option& option) const;
  bool is(const Option& option, std::string_view word) const { return text(option) == word; }
  /// Returns the index of the value among the option's choices.
  std::size_t choice(const Option& option) const;

  double number(const Option& option) const;
  std::size_t count(const Option& option) const { return static_cast<std::size_t>(number(option)); }
  std::vector<double> numbers(const Option& option) const;
  NamedValue named(const Option& option) const {
    return {option.required ? "the " + std::string(option.name) : option.flag(), text(option)};
  }
  /// Returns null unless the dataset is given in memory.
  std::shared_ptr<const Table> held(const Option& option) const;

  /// These throw UsageError if `option` is given with, or without, the other.
  void forbid(const Option& option, const Option& other) const;
  void need(const Option& option, const Option& other) const;

  /// Lists every option that has a value, defaults included.
  KeyValues record() const;

 private:
  const Option& declared(const Option& option) const;

  Options declared_;
  Options withheld_;
  std::map<std::string_view, std::string> values_;
  HeldTables held_;
};

}  // namespace stipple
