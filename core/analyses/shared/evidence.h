#pragma once

// The one way from tests to a verdict in words, for every analysis in every place.

#include "core/analyses/report.h"
#include "core/analyses/shared/options.h"
#include "core/inference/count_scan.h"
#include "core/inference/curve_test.h"
#include "core/inference/hotspots.h"

namespace stipple {

/// The plan has no simulations if none are asked for. Throws UsageError if they are too few for alpha.
Testing testing_from(const Arguments& args);

/// Throws UsageError if simulated curves of this many points would not fit in memory.
void check_curves_fit(const Testing& testing, double points, const Option& remedy);

/// The tests that were made of one pattern. Any of them may be missing.
struct Evidence {
  std::string null_name;
  std::optional<Judgement> pairs{};   ///< It comes from the test of curves, or else from a formula.
  std::vector<Envelope> envelopes{};  ///< These are there only if simulations were asked for.
  std::optional<HotspotTest> scan{};
  /// With two types the verdict is on how they relate, and a scan of the first has no say in it.
  bool scan_is_aside = false;
  /// This stands in for the scan where there are no simulations.
  std::optional<CountPeak> counts{};
  double alpha = Testing{}.alpha;  ///< This is the level for the counts.

  void add(CurveTest test);
  std::optional<Judgement> verdict() const;
  std::span<const Hotspot> hotspots() const { return scan ? std::span(scan->hotspots) : std::span<const Hotspot>(); }
  /// These return the p-values of the simulated tests that were asked for, or null.
  double p_of_scan() const { return scan ? scan->judgement.p_value : kNull; }
  double p_of_curves() const { return envelopes.empty() ? kNull : envelopes[0].p_value; }
};

/// The words in which a place or an analysis differs from the others.
struct Terms {
  Unit unit;
  std::string_view event = "event";  ///< With "case", the places have more cases rather than being denser.
  bool weighted = false;
  std::string_view subject = "The pattern";
  std::string_view pairs = "pairs";
  std::string departure{};   ///< This says how the pairs depart from chance, if not by being more or fewer.
  std::string scope{};       ///< This says what was tested, before the p-value.
  std::string aside{};       ///< This sentence follows the verdict.
  bool has_ranges = true;    ///< If not, the curve is not of pairs, and its ranges are not told.
  std::string_view curve{};  ///< This names the curve that the ranges come from, if it is smoothed.
  /// This ends the sentence that clustering may only be a trend. If it is null, the null has allowed for one.
  const char* for_trend = "";
  /// This says where some ground is, to within a length. Without ground it says where the position is.
  std::function<std::string(Position, const Ground&, double error)> where{};
  std::function<std::string(const CountPeak&)> square{};  ///< This says where a count was made, and over how much.
};

/// Gives the verdict with its reason, and says what each test found.
void describe(const Evidence& evidence, const Terms& terms, Report& report);

/// Says how to get an envelope, unless one was asked for.
void suggest_envelope(const Testing& asked, Report& report);

/// Warns if the verdict is clustered only for these repeats. `without` gives the verdict on the distinct positions.
void warn_if_only_repeats(std::size_t repeats, const std::function<Verdict()>& without, Report& report);

/// Returns a phrase such as "at (512.3, 80)", in the CRS of the results, and good to `error` in the frame.
std::string at_point(Vec2 p, double error, const Frame& frame);
/// Returns a phrase such as "a square of 60 m at (510, 80)".
std::string in_square(const CountPeak& peak, const Frame& frame);

}  // namespace stipple
