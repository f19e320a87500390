#pragma once

// The steps of the analysis of many types, and what passes between them.

#include "core/analyses/pairs/options.h"
#include "core/analyses/shared/evidence.h"
#include "core/inference/types/group_test.h"
#include "core/inference/types/type_test.h"
#include "core/inputs/points/mapped_points.h"

namespace stipple::types {

using enum OptionType;

inline constexpr Option kTypeField{.name = "type_field",
                                   .type = Field,
                                   .label = "Type field",
                                   .help = "Each point's type, such as its species.",
                                   .parent = "input",
                                   .required = true};
inline constexpr Option kWithinField{.name = "within_field",
                                     .type = Field,
                                     .label = "Compartment field",
                                     .help =
                                         "Each point's habitat or compartment. Types are shuffled only within each, so "
                                         "that sharing one is no attraction.",
                                     .parent = "input"};
inline constexpr Option kBy = option::with_help(pairs::kBy,
                                                "A field of the points or of the window that names their plot or "
                                                "image. Pairs stay within each, and all are pooled.");
inline constexpr Option kGroupField{
    .name = "group_field",
    .type = Field,
    .label = "Group field",
    .help = "Each plot's group, such as its treatment. The groups are compared in every pair of types.",
    .parent = "input",
    .advanced = true};
inline constexpr Option kSubjectField{
    .name = "subject_field",
    .type = Field,
    .label = "Subject field",
    .help =
        "The patient or site that each plot is of. Groups are compared by their subjects. Default: each plot is one.",
    .parent = "input",
    .advanced = true};
inline constexpr Option kMaxDistance =
    option::length("max_distance", "Greatest distance",
                   "The greatest distance. Default: that within which a point has 100 others, but at most a quarter of "
                   "the window's shorter side.");
inline constexpr Option kSteps = [] {
  Option steps = option::defaulting_to(pairs::kSteps, "16");
  steps.most = 1000;
  return steps;
}();

struct Settings {
  MappedSettings mapped;
  PairSettings pairs;  ///< It lacks the greatest distance, which has a unit.
  std::string correction;
  NamedValue max_distance;
  bool shifts = false;
  Testing testing;

  static Settings from(const Arguments& args);
};

struct Data {
  MappedPoints mapped;  ///< Each of its plots has at least two points.
  /// These types are compared. Any rarer ones share the label that follows theirs.
  std::vector<std::string> names{};
  std::vector<std::size_t> counts{};
  TypeLabels labels{};  ///< There is one for each row of the input.
  bool has_rest = false;
  std::size_t points = 0;
  PairSettings pairs{};
  std::optional<Design> design{};
  std::vector<std::string> groups{};
  std::vector<std::string> subjects{};

  const Unit& unit() const { return mapped.frame.unit(); }
  double distance(std::size_t step) const {
    return pairs.max_distance * static_cast<double>(step + 1) / static_cast<double>(pairs.steps);
  }
};

Data load(const Settings& settings, Report& report);
/// This step of load() finds each plot's subject and group. Throws DataError unless each has one, and each of two or
/// more groups has two subjects.
void find_design(const Settings& settings, Data& data, Report& report);

struct Estimates {
  TypeTest test;
  std::vector<const TypeTest::Pair*> ranked{};  ///< They come by falling |z|, and then those that were not tested.
  std::vector<GroupDifference> differences{};   ///< With groups, each pair has one.
};

struct Computed {
  const Settings& settings;
  const Data& data;
  const Estimates& estimates;

  /// Returns Together or Apart, or Note for a pair that is within chance.
  Finding::Kind relation(const TypeTest::Pair& pair) const {
    return !settings.testing.rejects(pair.p_value) ? Finding::Kind::Note
           : pair.z > 0                            ? Finding::Kind::Together
                                                   : Finding::Kind::Apart;
  }
  /// Returns a phrase such as "shuffled", for what the test does to the types.
  std::string_view null_name() const {
    return settings.shifts                       ? "shifted against each other"
           : settings.mapped.columns.compartment ? "shuffled within compartments"
                                                 : "shuffled";
  }
  /// Returns the indices of the pairs, by how clearly the groups differ in them.
  Rows ranked_differences() const;
};

void describe(const Computed& computed, Report& report);
Figure draw(const Computed& computed);

}  // namespace stipple::types
