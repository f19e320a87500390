#pragma once

#include <optional>
#include <vector>

#include "core/analyses/analysis.h"
#include "core/analyses/shared/common_options.h"
#include "core/estimators/line/line_curves.h"
#include "core/inference/profile_test.h"
#include "core/inputs/transects/transect_events.h"

namespace stipple::transect {

inline constexpr Option kBandwidth{.name = "bandwidth",
                                   .type = OptionType::Length,
                                   .label = "Bandwidth",
                                   .help =
                                       "The kernel's radius (for gaussian, its standard deviation); auto to choose one "
                                       "for all transects, or each to choose one per transect.",
                                   .fallback = "auto",
                                   .words = "auto each",
                                   .least = kAboveZero};
inline constexpr Option kStep{.name = "step",
                              .type = OptionType::Length,
                              .label = "Step of the profile",
                              .help = "The spacing of the profile. The default resolves the bandwidth.",
                              .least = kAboveZero,
                              .advanced = true};
inline constexpr Option kMaxDistance{
    .name = "max_distance",
    .type = OptionType::Length,
    .label = "Greatest distance",
    .help = "The greatest t searched and tabulated. Default: a quarter of the typical stretch.",
    .least = kAboveZero,
    .advanced = true};

/// Stretches that share their curves and bandwidths: all of them, or those of one transect.
struct Group {
  std::string id;  ///< Empty when pooled.
  std::size_t first = 0;
  std::size_t count = 0;
  LineCurves curves{};
  std::vector<std::size_t> minima{};  ///< Of the criterion.
  std::vector<Smoother> scales{};
};

struct Profile {
  std::size_t stretch;
  std::size_t scale;  ///< From 0.
  Smoother smoother;
  Pieces pieces;
  std::vector<double> values{};
  std::vector<double> low{};
  std::vector<double> high{};
};

struct Hotspot {
  std::size_t stretch = 0;
  Interval span;  ///< From the start of the stretch.
  std::size_t events = 0;
  double peak = 0;
};

/// Everything that the transect analysis finds. Intensities are per measuring unit.
struct Study {
  Study(bool with_ids, Job& job);

  const Survey& survey() const { return placed.survey; }
  const Unit& unit() const { return survey().frame.unit(); }
  const std::string& id_of(std::size_t stretch) const {
    return survey().ids[survey().transect_of(survey().stretches[stretch])];
  }

  std::optional<Testing> testing;
  TransectEvents placed;
  Density density;
  Kernel kernel;
  bool chosen = false;  ///< Whether the criterion chose the bandwidths.
  std::vector<Stretch> stretches;
  std::vector<Group> groups;
  std::vector<Profile> profiles;  ///< By scale, then by stretch.
  double p_value = kNull;
  std::optional<Envelope> k_envelope;
  std::vector<Hotspot> hotspots;  ///< The highest first.

 private:
  void collect_stretches();
  void choose_bandwidths(const std::optional<double>& given, Job& job);
  void make_profiles(Job& job);
  void test(const Testing& settings, Job& job);

  std::optional<double> max_distance_;
  std::optional<double> step_;
  double length_ = 0;
};

void describe(const Study& study, Job& job);
Figure draw(const Study& study);

Table intensity_table(std::string_view name, const Study& study);
Table summary_table(std::string_view name, const Study& study, const Job& job);
Table criterion_table(std::string_view name, const Study& study);
Table k_table(std::string_view name, const Study& study);
Table hotspot_table(std::string_view name, const Study& study);
Table event_table(std::string_view name, const Study& study);

}  // namespace stipple::transect
