#pragma once

// Cases and their controls, or any two types of event, must be different events. People often give the whole population
// as the controls, with the cases in it. These functions find that, say it, and flag the controls to leave out.

#include <cstdint>
#include <string>
#include <vector>

#include "core/inputs/categories.h"
#include "core/inputs/input_options.h"

namespace stipple {

/// Where a second type comes from.
struct SecondType {
  SourceChoice source{};  ///< Without a path of its own, it is in the dataset of the first.
  NamedValue field{};     ///< If this is given, both types are read as one, and the first has the value `cases`.
  NamedValue cases{};

  /// Returns the options that from() looks at.
  static Options options(const option::Dataset& other) {
    return joined({other.all(), {&option::kTypeField, &option::kCases}});
  }
  /// Returns nothing if the options give only one type. Throws UsageError.
  static std::optional<SecondType> from(const Arguments& args, const option::Dataset& other);

  /// Returns the code of the cases, and says what the others are. Throws DataError if either is missing.
  std::uint32_t code_in(const Categories& types, Monitor& monitor) const;
};

/// Two types that filters pick from one layer.
struct PickedRows {
  std::vector<std::int64_t> first;  ///< These are the ids of each type's events.
  std::vector<std::int64_t> second;
  std::size_t all = 0;  ///< The layer has so many rows.
  std::string name;     ///< Messages call the layer this.
};

/// Flags the events of the second type that are of the first too, and says how many rows are of neither. Throws
/// DataError if the two overlap in any other way than that the second holds all of the first, and more.
std::vector<bool> shared_rows(const PickedRows& rows, const NamedValue& other_where, Monitor& monitor);

/// Does the same for types from two layers, whose events are known only by their places and weights. It flags controls
/// only if nearly all cases lie on one and the controls seldom lie on each other. With rounded positions or shared
/// addresses they may be different people, so there it can only warn. `name` is that of the controls.
std::vector<bool> shared_places(const Pattern& cases, const Pattern& controls, const std::string& name,
                                Monitor& monitor);

}  // namespace stipple
