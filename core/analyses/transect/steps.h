#pragma once

#include <optional>
#include <vector>

#include "core/analyses/analysis.h"
#include "core/analyses/shared/options.h"
#include "core/estimators/line/line_curves.h"
#include "core/estimators/line/scanline.h"
#include "core/inference/line/hotspots.h"
#include "core/inputs/lengths.h"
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

/// The choices are in the order of the Intervals enumeration.
inline constexpr Option kIntervals{
    .name = "intervals",
    .type = OptionType::Choice,
    .label = "Rows are intervals",
    .help =
        "For a weighted row per regular interval, what tests take the weights for: counts of separate events, or "
        "values such as densities. Default: evenly spaced rows hold counts if all are whole.",
    .words = "counts values",
    .advanced = true};
inline constexpr Option kBins{.name = "bins",
                              .type = OptionType::Choice,
                              .label = "Bins of the correlation count",
                              .help = "The bins of distance in the layer correlation.",
                              .fallback = "log",
                              .words = "log linear",
                              .advanced = true};

struct Settings {
  EventSettings input;
  NamedValue bandwidth;
  NamedValue step;
  NamedValue max_distance;
  NamedValue per;
  Kernel kernel;
  std::string kernel_name;
  std::size_t scales;
  std::optional<Intervals> intervals;
  bool log_bins;
  double alpha;
  std::optional<Testing> testing;

  static Settings from(const Arguments& args);

  bool each() const { return bandwidth.is("each"); }
};

/// Of one transect, or of all.
struct Totals {
  std::size_t events = 0;
  std::size_t repeats = 0;
  double weight = 0;
  double length = 0;
  std::size_t first = 0;  ///< The place of its first stretch.
  std::size_t stretches = 0;
};

/// The events on their stretches, and the settings that have a unit.
struct Data {
  TransectEvents placed;
  Density density;
  Stretches stretches{};
  LineRecording recording{};
  std::vector<Totals> transects{};
  Totals all{};
  std::optional<double> bandwidth{};
  std::optional<double> step{};
  std::optional<double> max_distance{};

  const Survey& survey() const { return placed.survey; }
  const Unit& unit() const { return survey().unit; }
  double spacing() const { return all.length / static_cast<double>(all.events); }
  std::size_t transect_of(std::size_t stretch) const { return survey().transect_of(survey().stretches[stretch]); }
  std::span<const Stretch> stretches_of(std::size_t transect) const {
    return std::span(stretches).subspan(transects[transect].first, transects[transect].stretches);
  }
  const std::string& id_of(std::size_t stretch) const { return survey().ids[transect_of(stretch)]; }
  /// The distance along its transect at which a stretch starts.
  double start_of(std::size_t stretch) const { return survey().stretches[stretch].span.from; }
};

/// `with_events` keeps each event as it was read and placed, with its feature id. Otherwise only the stretches have
/// them.
Data load(const Settings& settings, bool with_events, Monitor& monitor);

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
  std::vector<double> z{};
  std::vector<double> low{};
  std::vector<double> high{};
};

struct Tests {
  Verdict verdict = Verdict::Random;
  std::string null_name;
  LineK pooled_k;
  Judgement pairs{};  ///< By K alone, or for intervals by how their totals vary.
  // With simulations.
  double p_value = kNull;  ///< Of both tests together.
  std::optional<HotspotTest> profile{};
  Interval bandwidths{kInfinity, 0};  ///< That it looked at.
  std::optional<Testing> of_k{};
  std::optional<Envelope> k_envelope{};
};

/// Of one transect.
struct Scanline {
  Spacing spacing;
  double kuiper = kNull;
  double p_kuiper = kNull;
};

/// The correlation count of all transects together.
struct Correlation {
  std::vector<double> edges;
  std::vector<double> r;
  std::vector<double> g;
  std::optional<Envelope> envelope{};
};

/// Everything that the analysis finds. Intensities are per measuring unit.
struct Estimates {
  std::vector<Group> groups;
  std::vector<Profile> profiles;  ///< By scale, then by stretch.
  Tests tests;
  std::vector<Scanline> scanlines;
  std::optional<Correlation> correlation;

  std::span<const Hotspot> hotspots() const {
    return tests.profile ? tests.profile->hotspots : std::span<const Hotspot>();
  }
};

/// Without `whole_curves`, the criterion and K need serve only the bandwidth and the verdict.
Estimates compute(const Data& data, const Settings& settings, bool with_correlation, bool whole_curves,
                  Monitor& monitor);

// Steps of compute(). test() needs the bandwidths and the pieces.
Tests test(const Data& data, const Settings& settings, const Estimates& estimates, Monitor& monitor);
std::vector<Scanline> scanlines(const Data& data, const Settings& settings, Monitor& monitor);
Correlation correlation(const Data& data, const Settings& settings, Monitor& monitor);

/// The null of the profile. Both must outlive it.
std::unique_ptr<Null<Stretches>> null_for(const Stretches& stretches, const LineRecording& recording);
/// The curves of pairs are all kept, so their number is limited to what an envelope needs.
Testing testing_of_k(Testing testing);

struct Computed {
  const Settings& settings;
  const Data& data;
  const Estimates& estimates;
};

void describe(const Computed& computed, Monitor& monitor);
/// What K, or what stands in for it, shows.
std::string describe_pairs(const Judgement& pairs, const std::string& null, const Data& data);

Figure draw(const Computed& computed);
/// These two need the correlation count.
Panel cumulative_panel(const Computed& computed);
Panel correlation_panel(const Computed& computed);

Table intensity_table(std::string_view name, const Computed& computed);
Table summary_table(std::string_view name, const Computed& computed);
Table criterion_table(std::string_view name, const Computed& computed);
Table k_table(std::string_view name, const Computed& computed);
Table correlation_table(std::string_view name, const Computed& computed);
Table hotspot_table(std::string_view name, const Computed& computed);
Table event_table(std::string_view name, const Computed& computed);

}  // namespace stipple::transect
