#pragma once

// The steps of an analysis along transects, and what passes between them.

#include "core/analyses/transect/layers.h"
#include "core/estimators/line/line_curves.h"
#include "core/estimators/line/scanline.h"
#include "core/inference/line/excess_profile.h"

namespace stipple::transect {

inline constexpr Option kBandwidth = option::bandwidth(
    "The kernel's radius (for gaussian, its standard deviation); auto to choose one for all transects, or each to "
    "choose one per transect.",
    "auto each");
inline constexpr Option kStep =
    option::length("step", "Step of the profile", "The spacing of the profile. The default resolves the bandwidth.",
                   option::kAdvanced);
inline constexpr Option kMaxDistance = option::length(
    "max_distance", "Greatest distance",
    "The greatest t searched and tabulated. Default: a quarter of the typical stretch.", option::kAdvanced);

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

struct Settings : LineSettings {
  Kernel kernel;
  std::size_t scales;
  std::optional<Intervals> intervals;
  bool log_bins;

  static Settings from(const Arguments& args, Question question);
  bool each() const { return bandwidth.is("each"); }
};

/// The counts and the length of one transect, or of all.
struct Totals {
  std::size_t events = 0;
  std::size_t repeats = 0;
  double weight = 0;
  double length = 0;
  std::size_t first = 0;  ///< Its first stretch has this index.
  std::size_t stretches = 0;
};

/// The events on their stretches.
struct Data : LineData {
  Stretches stretches{};
  LineRecording recording{};
  std::vector<Totals> transects{};
  Totals all{};

  /// Returns the events' positions on their stretches, and their rows. They must carry those.
  std::pair<Positions, Rows> events() const {
    std::pair<Positions, Rows> found;
    for (std::size_t s = 0; s < stretches.size(); ++s) {
      for (const double x : stretches[s].x) found.first.push_back({{x, 0}, s});
      found.second.insert(found.second.end(), stretches[s].rows.begin(), stretches[s].rows.end());
    }
    return found;
  }
  double spacing() const { return all.length / static_cast<double>(all.events); }
  std::size_t transect_of(std::size_t stretch) const { return survey().transect_of(survey().stretches[stretch]); }
  std::span<const Stretch> stretches_of(std::size_t transect) const {
    return std::span(stretches).subspan(transects[transect].first, transects[transect].stretches);
  }
  const std::string& id_of(std::size_t stretch) const { return survey().ids[transect_of(stretch)]; }
  const Track& track_of(std::size_t stretch) const { return survey().tracks[survey().stretches[stretch].track]; }
  /// Returns the distance along its transect at which a stretch starts.
  double start_of(std::size_t stretch) const { return survey().stretches[stretch].span.from; }
};

/// The events as they were read and placed are kept only if their layer is wanted. Otherwise only the stretches have
/// them.
Data load(const Settings& settings, Report& report);

/// Stretches that share their curves and bandwidths: all of them, or those of one transect.
struct Group {
  std::string id;  ///< It is empty if all are pooled.
  std::size_t first = 0;
  std::size_t count = 0;
  LineCurves curves{};
  std::vector<std::size_t> minima{};  ///< These are indices of the criterion's radii.
  std::vector<Smoother> scales{};

  double bandwidth() const { return scales.empty() ? kNull : scales[0].bandwidth; }
};

struct Profile {
  std::size_t stretch;
  std::size_t scale;  ///< It is counted from 0.
  Smoother smoother;
  Pieces pieces;
  std::vector<double> values{};
  std::vector<double> z{};
  std::vector<double> low{};
  std::vector<double> high{};
};

/// The statistics of one transect by itself.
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
  std::vector<Envelope> envelopes{};
};

/// Intensities are per measuring unit. What was not wanted is left empty.
struct Estimates {
  std::vector<Group> groups;
  std::vector<Profile> profiles;  ///< They are in order of scale, and then of stretch.
  LineK pooled_k;
  Evidence evidence;
  std::vector<Scanline> scanlines;
  std::optional<Correlation> correlation;
};

Estimates compute(const Data& data, const Settings& settings, Report& report);

// These are steps of compute(). test() needs the pooled K and the pieces of the profiles.
Evidence test(const Data& data, const Settings& settings, const Estimates& estimates, Monitor& monitor);
/// Judges the distinct positions, without simulations.
Verdict verdict_without_repeats(const Data& data, double alpha, Monitor& monitor);
CurveTest test_pairs(const Summary<Stretches>& summary, Curves observed, const Data& data, const Settings& settings,
                     Monitor& monitor);
std::vector<Scanline> scanlines(const Data& data, const Settings& settings, Monitor& monitor);
Correlation correlation(const Data& data, const Settings& settings, Monitor& monitor);

struct Computed {
  const Settings& settings;
  const Data& data;
  const Estimates& estimates;
};

void describe(const Computed& computed, Report& report);
/// Says how the pattern departs from chance, if that is by its totals and not by its pairs. Otherwise it is empty.
std::string departure_of(const Evidence& evidence, const Data& data);
void add_layers(const Computed& computed, Report& report);

Figure draw(const Computed& computed);
/// These two need the correlation count.
Panel cumulative_panel(const Computed& computed);
Panel correlation_panel(const Computed& computed);

}  // namespace stipple::transect
