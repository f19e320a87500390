#pragma once

// The steps that pcf and kfunction share: settings, load, compute, report.

#include "core/analyses/pairs/options.h"
#include "core/analyses/shared/curve_view.h"
#include "core/analyses/shared/evidence.h"
#include "core/analyses/tiling.h"
#include "core/estimators/pairs/pcf_variance.h"
#include "core/estimators/trend/trend.h"
#include "core/inference/plane/recording.h"
#include "core/inputs/lengths.h"
#include "core/inputs/points/covariates.h"
#include "core/inputs/points/mapped_points.h"
#include "geometry/base/numbers.h"

namespace stipple::pairs {

inline constexpr auto kGroup = field::words("group", "The plot. It is null where all are pooled", "With `--by`");
inline constexpr auto kBetween =
    field::real("sd_between", "The spread between the plots, for the pooled curve", "With `--by`");
inline constexpr auto kPValue = field::real("p_value", "The p-value of the global envelope. It needs `--simulations`");
inline constexpr LayerSpec kSummary(
    "summary", "Counts, the window's size, and the settings used",
    {kGroup, field::kN, field::whole("n_outside", "How many were dropped for lying outside the window"),
     field::kRepeats,
     field::real("area perimeter intensity", "The window's area and perimeter, and n divided by that area"),
     field::kBandwidth, field::words("correction", "The edge correction"), field::kUnit, kPValue, field::kPer,
     field::kOthers, field::real("trend_bw", "The bandwidth of the trend", "With `--trend auto`"), field::kVerdict,
     field::kPVerdict});
inline constexpr LayerSpec kStudyArea("study_area", "The window as it was used", {kGroup, field::kArea}, {"outline"});

/// Returns the settings of the points with their covariates and factors. Throws UsageError.
MappedSettings mapped_settings(const Arguments& args);

struct Settings {
  MappedSettings mapped;
  PairSettings pairs;  ///< It lacks the greatest distance, which has a unit.
  std::string correction;
  NamedValue max_distance;
  NamedValue per;
  NamedValue trend;
  NamedValue trend_bandwidth;
  NamedValue covariates;  ///< These are the covariates, or if there are none the factors.
  bool global = false;    ///< It chooses the reweighting for a trend.
  bool shift = false;     ///< It chooses the null for two types.
  Testing testing;

  static Options options();
  static Settings from(const Arguments& args);

  bool grouped() const { return static_cast<bool>(mapped.group_by); }
  bool has_trend() const { return trend || covariates; }
  bool weighted() const { return static_cast<bool>(mapped.columns.weight); }
  bool two_types() const { return mapped.other.has_value(); }
};

struct Data {
  MappedPoints mapped;
  Density density;
  PairSettings pairs;
  double spacing = 0;                                  ///< This is 1/√λ over all plots.
  double diagonal = 0;                                 ///< This is the largest plot's.
  double usual_distance = 0;                           ///< This is the default of the greatest distance.
  std::vector<std::shared_ptr<const Trend>> trends{};  ///< Each plot has one, which may be null.
  /// For random points without simulations, the verdict rests on the pairs within these distances.
  std::vector<double> ladder{};
  /// Otherwise it rests on the test that was asked for, or on a quick one of K where the data is small enough.
  Testing testing{};
  PairSettings tested{};

  const Unit& unit() const { return mapped.frame.unit(); }
};

/// Converts the settings and plans the verdict. Throws DataError unless some plot holds a pair.
Data prepare_data(MappedPoints mapped, const Settings& settings, Monitor& monitor);

/// The default is Fiksel's rule. Throws DataError if the bandwidth is out of all proportion to the distances.
Smoother choose_smoother(const NamedValue& bandwidth, Kernel kernel, const Data& data, Monitor& monitor);

/// Keeps one point of each position, unless rounding made the repeats. The recording that is returned has a grid only
/// then.
PlanarRecording leave_out_repeats(Plot& plot, const Frame& frame, const Settings& settings, Monitor& monitor);

/// Counts the ordered pairs in the plot, or the pairs of one from each type. A weight of 0 makes none.
double pairs_in(const Plot& plot);
/// Estimates the work of simulating the points and finding their pairs within `reach`, for afforded().
double work_of(const Pattern& points, double reach);
/// Says if so many passes over the pairs within `reach` make a long run, which the progress of one cannot show.
void foretell(std::string_view stage, double passes, const MappedPoints& mapped, double reach, Report& report);

/// The counts and the size of one plot, or of all.
struct Totals {
  std::size_t points = 0;
  std::size_t others = 0;
  std::size_t repeats = 0;
  std::size_t capped = 0;
  std::size_t lone = 0;  ///< So many points have next to no neighbours in an estimated trend.
  double effective = 0;  ///< As many equal weights would be as exact as the local ones.
  double area = 0;
  double perimeter = 0;

  static Totals of(const Plot& plot);
  void operator+=(const Totals& other);
};

/// The estimate for one plot, or the pooled one. What does not hold for it is left empty or null.
struct PlotCurve {
  const Plot* plot = nullptr;  ///< It is null for the pooled curve.
  Totals totals{};
  std::vector<double> values{};
  std::vector<double> reference{};  ///< This is the mean under the null.
  double lambda2 = kNull;
  double trend_bandwidth = kNull;
  double rounding = 0;          ///< The coordinates were rounded to this step, if that is coarse.
  std::vector<Count> counts{};  ///< These are at the ladder's distances.
  Evidence evidence{};
  std::vector<Curves> simulated{};  ///< The tested curves are kept only until they are judged and pooled.
  std::vector<double> between{};    ///< The pooled curve has this standard deviation between plots.
  // Only g has the rest.
  std::vector<double> set_covariance{};
  std::vector<double> heuristic{};
  PcfDeviations deviations{};
  std::vector<double> sd_cluster{};
};

using SummaryFor = std::function<std::unique_ptr<PairSummary>(const Window&, Monitor&)>;

/// Estimates and simulates one plot of the data with a summary made for its window. Shifts need `summary_for` too.
PlotCurve examine(const Plot& plot, const PairSummary& summary, const SummaryFor& summary_for, const Data& data,
                  const Settings& settings, Monitor& monitor);

/// Returns the standard deviation of the summary over patterns of a Thomas model that is fitted to the plot.
std::vector<double> cluster_deviation(const Plot& plot, const PairSummary& summary, const Data& data,
                                      const Settings& settings, Monitor& monitor);

/// Returns a curve with its verdict for each plot, and under --by then the pooled one, so the last is of all the data.
/// of_plot() estimates a plot that holds a pair. `as_k` turns a curve into one that rises and falls with K.
std::vector<PlotCurve> compute(const Data& data, const Settings& settings,
                               const std::function<PlotCurve(const Plot&)>& of_plot, const CurveTest::Lead& as_k,
                               Monitor& monitor);

/// What differs between the reports of two summaries.
struct Presentation {
  const LayerSpec& layer;
  /// This adds a curve's own fields to the block of rows that the table has just started.
  std::function<void(Table&, const PlotCurve&)> set_fields;
  std::string title;
  CurveStyle style;
  std::string_view effect_of_repeats;
  double bandwidth = kNull;
};

struct Computed {
  const Settings& settings;
  const Data& data;
  const std::vector<PlotCurve>& curves;
  const Presentation& presentation;

  /// Returns the curve of all the data.
  CurveView view() const;
};

void describe_counts(const Totals& all, const Data& data, const Settings& settings, Report& report);
/// Says which question a test of two types has answered.
void describe_question(const Settings& settings, Report& report);
/// Warns if a few points carry most of the weight under a trend.
void warn_of_weights(const Totals& all, Monitor& monitor);
void describe(const Computed& computed, Report& report);
/// Describes the curves, and makes their layers and figure.
void present(const Computed& computed, Report& report);

/// All that differs between two summaries, once the data is known.
struct Recipe {
  SummaryFor summary;
  /// This adds to the curve that such a summary gave.
  std::function<void(PlotCurve&, const PairSummary&, Monitor&)> complete;
  Presentation presentation;
  CurveTest::Lead as_k = CurveTest::first_curve;
};
using RecipeFor = std::function<Recipe(const Data&, Monitor&)>;

void run(const Settings& settings, const RecipeFor& recipe_for, Report& report);
/// Does the same for points in partitions. Throws UsageError for the shared options that cannot work so.
std::unique_ptr<Tiling> tiling(const Arguments& args, Settings settings, RecipeFor recipe_for);

}  // namespace stipple::pairs
