#pragma once

// The steps that pcf and kfunction share: settings, load, compute, report.

#include <optional>
#include <vector>

#include "core/analyses/pairs/options.h"
#include "core/analyses/shared/curve_view.h"
#include "core/analyses/tiling.h"
#include "core/estimators/pairs/pcf_variance.h"
#include "core/estimators/trend/trend.h"
#include "core/inference/plane/recording.h"
#include "core/inputs/lengths.h"
#include "core/inputs/points/covariates.h"
#include "core/inputs/points/mapped_points.h"
#include "geometry/base/numbers.h"

namespace stipple::pairs {

inline constexpr LayerSpec kSummary{"summary", "Counts, the window's size, and the settings used"};
inline constexpr LayerSpec kStudyArea{"study_area", "The window as it was used", "outline"};

struct Settings {
  MappedSettings mapped;
  PairSettings pairs;  ///< But for the greatest distance, which has a unit.
  std::string correction;
  NamedValue max_distance;
  NamedValue per;
  NamedValue trend;
  NamedValue trend_bandwidth;
  NamedValue covariates;
  bool global = false;  ///< The reweighting for a trend.
  bool shift = false;   ///< The null for two types.
  std::uint64_t seed = 1;
  double alpha = 0.05;
  std::optional<Testing> testing;

  static Options options();
  static Settings from(const Arguments& args);

  bool grouped() const { return static_cast<bool>(mapped.group_by); }
  bool has_trend() const { return trend || covariates; }
  bool weighted() const { return static_cast<bool>(mapped.weight_field); }
  bool two_types() const { return mapped.other.has_value(); }
};

struct Data {
  MappedPoints mapped;
  Density density;
  PairSettings pairs;
  double spacing = 0;                                  ///< 1/√λ over all plots.
  double diagonal = 0;                                 ///< Of the largest plot.
  double usual_distance = 0;                           ///< The default of the greatest distance.
  std::vector<std::shared_ptr<const Trend>> trends{};  ///< For each plot; null without one.
  /// The ground of the verdict. For random points without simulations, it is the pairs within these distances.
  std::vector<double> ladder{};
  /// Otherwise it is the test that was asked for, or else a quick one of K where the data is small enough.
  std::optional<Testing> testing{};
  PairSettings tested{};

  const Unit& unit() const { return mapped.frame.unit(); }
};

/// Throws DataError unless some plot holds a pair.
Data load(const Settings& settings, Monitor& monitor);
/// The same, for points that are already read.
Data prepare_data(MappedPoints mapped, const Settings& settings, Monitor& monitor);

/// By default Fiksel's rule. Throws DataError if it is out of all proportion to the distances.
Smoother choose_smoother(const NamedValue& bandwidth, Kernel kernel, const Data& data, Monitor& monitor);

/// Keeps one point of each position, unless rounding made the repeats. The recording that is returned has a grid only
/// then.
PlanarRecording leave_out_repeats(Plot& plot, const Settings& settings, Monitor& monitor);

/// How many ordered pairs, or pairs of one from each type, the plot holds. A weight of 0 makes none.
double pairs_in(const Plot& plot);

/// Of one plot, or of all.
struct Totals {
  std::size_t points = 0;
  std::size_t others = 0;
  std::size_t repeats = 0;
  std::size_t capped = 0;
  std::size_t lone = 0;  ///< Points with next to no neighbours in an estimated trend.
  double effective = 0;  ///< As many equal weights would be as exact as the local ones.
  double area = 0;
  double perimeter = 0;

  static Totals of(const Plot& plot);
  void operator+=(const Totals& other);
};

/// The estimate for one plot, or the pooled one. What does not hold for it is left empty or null.
struct Curve {
  const Plot* plot = nullptr;  ///< Null when pooled.
  Totals totals{};
  std::vector<double> values{};
  std::vector<double> reference{};  ///< The mean under the null.
  double lambda2 = kNull;
  double trend_bandwidth = kNull;
  double rounding = 0;  ///< The step that the coordinates were rounded to, if it is coarse.
  std::string null_name{};
  std::vector<Count> counts{};  ///< At the ladder's distances.
  std::optional<Judgement> judgement{};
  std::optional<Envelope> envelope{};
  Curves simulated{};             ///< The tested curves, kept only until they are judged and pooled.
  std::vector<double> between{};  ///< When pooled, the standard deviation between plots.
  // For g alone.
  std::vector<double> set_covariance{};
  std::vector<double> heuristic{};
  PcfDeviations deviations{};
  std::vector<double> sd_cluster{};
};

/// Estimates and simulates one plot of the data with a summary made for its window.
Curve examine(const Plot& plot, const PairSummary& summary, const Data& data, const Settings& settings,
              Monitor& monitor);

/// The standard deviation of the summary over patterns of a Thomas model that is fitted to the plot.
std::vector<double> cluster_deviation(const Plot& plot, const PairSummary& summary, const Data& data,
                                      const Settings& settings, Monitor& monitor);

/// What differs between the computations of two summaries.
struct Method {
  /// Makes the summary for the window of a plot that holds a pair, and calls examine().
  std::function<Curve(const Plot&)> of_plot;
  /// Turns a curve into one that rises and falls with K, unless it is K.
  std::function<std::vector<double>(const std::vector<double>&)> as_k{};
};

/// A curve with its verdict for each plot; under --by, then the pooled one. So the last is of all the data.
std::vector<Curve> compute(const Data& data, const Settings& settings, const Method& method, Monitor& monitor);

/// What differs between the reports of two summaries.
struct Presentation {
  const LayerSpec& layer;
  /// Adds a curve's own fields to the block of rows that the table has just started.
  std::function<void(Table&, const Curve&)> set_fields;
  std::string title;
  CurveStyle style;
  std::string_view effect_of_repeats;
  double bandwidth = kNull;
};

struct Computed {
  const Settings& settings;
  const Data& data;
  const std::vector<Curve>& curves;
  const Presentation& presentation;

  /// The curve of all the data.
  CurveView view() const;
};

void describe_counts(const Totals& all, const Data& data, const Settings& settings, Monitor& monitor);
/// Of the weights of a trend.
void warn_of_weights(const Totals& all, Monitor& monitor);
void describe(const Computed& computed, Monitor& monitor);
/// Describes the computed, and makes its layers and figure.
Result report(const Computed& computed, const Wanted& wanted, Monitor& monitor);

/// All that differs between two summaries, once the data is known.
struct Recipe {
  std::function<std::unique_ptr<PairSummary>(const Window&, Monitor&)> summary;
  /// Adds to the curve that such a summary gave.
  std::function<void(Curve&, const PairSummary&, Monitor&)> complete;
  Presentation presentation;
  decltype(Method::as_k) as_k{};
};
using RecipeFor = std::function<Recipe(const Data&, Monitor&)>;

Result run(const Settings& settings, const RecipeFor& recipe_for, const Wanted& wanted, Monitor& monitor);
/// The same for points in partitions. Throws UsageError for the shared options that cannot work so.
std::unique_ptr<Tiling> tiling(const Arguments& args, Settings settings, RecipeFor recipe_for);

}  // namespace stipple::pairs
