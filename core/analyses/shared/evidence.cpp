#include "core/analyses/shared/evidence.h"

#include "core/io/crs/frame.h"

namespace stipple {
namespace {

std::string reason_for(const Judgement& verdict, const Evidence& evidence, const Terms& terms) {
  const std::string& null = evidence.null_name;
  if (verdict.verdict == Verdict::Random)
    return evidence.pairs ? fmt::format("{} cannot be told from {}", terms.subject, null)
                          : "No place stands out from " + null;
  const bool has_hotspots = !evidence.hotspots().empty() && !evidence.scan_is_aside;
  if (has_hotspots || !evidence.pairs || evidence.pairs->verdict == Verdict::Random) {
    const std::string_view how = terms.event == "case" ? (has_hotspots ? "have more cases" : "have fewer cases")
                                                       : (has_hotspots ? "are denser" : "are emptier");
    return fmt::format("Some places {} than with {}", how, null);
  }
  if (!terms.departure.empty()) return terms.departure;
  return fmt::format("There are {} {} than with {}, most clearly within {}", verdict.z > 0 ? "more" : "fewer",
                     terms.pairs, null, terms.unit.show(verdict.distance));
}

std::string ground_of(const Judgement& judgement) {
  if (!judgement.testing)
    return fmt::format("z = {:.1f}{}", judgement.z, judgement.verdict == Verdict::Random ? " at the farthest" : "");
  return fmt::format("{}p = {:.3g} from {} simulations", judgement.testing.is_quick ? "a quick test, " : "",
                     judgement.p_value, judgement.testing.simulations);
}

void describe_scan(const Evidence& evidence, const HotspotTest& scan, const Terms& terms, Report& report) {
  const auto& [judgement, critical, bandwidths, hotspots, shown, z, extreme] = scan;
  const bool two_tests = evidence.pairs && !evidence.scan_is_aside;
  const bool borderline = two_tests && report.has_verdict(Verdict::Random) &&
                          (judgement.verdict != Verdict::Random || evidence.pairs->verdict != Verdict::Random);
  if (evidence.scan_is_aside)
    report.note("The map of the first type gives p = {:.3g} against random events.", judgement.p_value);
  if (two_tests) {
    const std::size_t used = evidence.pairs->testing.simulations;
    report.note(
        "Two tests were run: for hotspots (p = {:.3g}) and for {} (p = {:.3g}{}).{}", judgement.p_value,
        evidence.envelopes.empty() ? "the variation of totals" : "close pairs", evidence.pairs->p_value,
        used > 0 && used < judgement.testing.simulations ? fmt::format(", with {} of the simulations", used) : "",
        borderline ? " One of two tests is that low too often to count." : "");
  }
  if (bandwidths.length() > 0) {
    report.note("The test for hotspots allows for having looked at bandwidths from {} to {}.",
                Unit{}.show(bandwidths.from), terms.unit.show(bandwidths.to));
  } else {
    report.note("The test for hotspots looked at a bandwidth of {}.", terms.unit.show(bandwidths.to));
  }
  if (hotspots.empty()) {
    if (judgement.verdict != Verdict::Random && !borderline)
      report.note("The emptiest place is {}; there is no hotspot.", terms.where({.top = extreme}));
    return;
  }

  const Hotspot& top = hotspots[0];
  report.add({borderline ? Finding::Kind::Note : Finding::Kind::Hotspot,
              fmt::format("{}{}; the strongest is {}, with {} where {} are expected, and p = {:.3g}.",
                          counted(hotspots.size(), "hotspot"), borderline ? " to take as a lead and no finding" : "",
                          terms.where(top),
                          terms.weighted ? "a weight of " + Unit{}.show(top.weight) : counted(top.events, terms.event),
                          Unit{}.show(top.expected), top.p_value),
              top.p_value});
}

}  // namespace

Testing testing_from(const Arguments& args) {
  using namespace option;
  const Testing testing{args.count(kSimulations), args.count(kSeed), args.number(kAlpha)};
  if (testing && testing.simulations < simulations_needed(testing.alpha)) {
    throw UsageError("{} {} is too few for {} {}; at least {} are needed", kSimulations, testing.simulations, kAlpha,
                     testing.alpha, simulations_needed(testing.alpha));
  }
  return testing;
}

void check_curves_fit(const Testing& testing, double points, const Option& remedy) {
  constexpr double kMostValues = 2e8;
  if (points * static_cast<double>(testing.simulations) > kMostValues) {
    throw UsageError("{} {} on curves of {:.0f} points is over the limit of {:.0f} values; use fewer, or change {}",
                     option::kSimulations, testing.simulations, points, kMostValues, remedy);
  }
}

void Evidence::add(CurveTest test) {
  pairs = test.judgement;
  if (!test.judgement.testing.is_quick) envelopes = std::move(test.envelopes);
}

std::optional<Judgement> Evidence::verdict() const {
  if (!scan || scan_is_aside) return pairs;
  return pairs ? judge_both(scan->judgement, !scan->hotspots.empty(), *pairs) : scan->judgement;
}

void describe(const Evidence& evidence, const Terms& terms, Report& report) {
  const std::optional<Judgement> verdict = evidence.verdict();
  if (!verdict)
    return report.note("No verdict: it takes simulations, which for this data are too slow to run unasked.");
  const bool is_calm = verdict->verdict != Verdict::Clustered && !(evidence.pairs && evidence.pairs->has_excess) &&
                       !(evidence.scan && evidence.scan->judgement.verdict != Verdict::Random);
  const std::string& after = terms.aside.empty() && is_calm ? terms.comfort : terms.aside;
  report.give_verdict(*verdict, fmt::format("{} ({}{}).{}{}", reason_for(*verdict, evidence, terms), terms.scope,
                                            ground_of(*verdict), after.empty() ? "" : " ", after));
  if (evidence.scan) describe_scan(evidence, *evidence.scan, terms, report);
}

void suggest_envelope(const Testing& asked, Report& report) {
  if (!asked) report.note("For a global envelope and its p-value, add {} 999.", option::kSimulations);
}

std::string at_point(Vec2 p, const Frame& frame) {
  frame.to_output_crs({&p, 1});
  return fmt::format("at ({:.7g}, {:.7g})", p.x, p.y);
}

}  // namespace stipple
