#pragma once

// The one way from tests to a verdict in words, for every analysis in every place.

#include "core/analyses/report.h"
#include "core/analyses/shared/options.h"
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
  std::string departure{};  ///< This says how the pairs depart from chance, if not by being more or fewer.
  std::string scope{};      ///< This says what was tested, before the p-value.
  std::string aside{};      ///< This sentence follows the verdict.
  std::string comfort{};    ///< This one follows it where no test found too many events together.
  std::function<std::string(const Hotspot&)>
      where{};  ///< This says where a hotspot is, or its top if it has no ground.
};

/// Gives the verdict with its reason, and says what each test found.
void describe(const Evidence& evidence, const Terms& terms, Report& report);

/// Says how to get an envelope, unless one was asked for.
void suggest_envelope(const Testing& asked, Report& report);

/// Returns a phrase such as "at (512.3, 80)", in the CRS of the results.
std::string at_point(Vec2 p, const Frame& frame);

}  // namespace stipple
