#include "core/analyses/shared/evidence.h"

#include "core/analyses/shared/hotspot_output.h"
#include "core/analyses/shared/wording.h"
#include "core/io/crs/frame.h"

namespace stipple {
namespace {

bool has_peak(const Evidence& evidence) { return evidence.counts && evidence.counts->p_value <= evidence.alpha; }

std::string count_against(double count, double expected, const Terms& terms, bool weighted) {
  const std::string held =
      weighted ? "a weight of " + roughly(count, 3) : counted(static_cast<std::size_t>(count), terms.event);
  return fmt::format("{} where {} would be expected", held, roughly(expected, expected < 100 ? 2 : 3));
}

std::string reason_for(const Judgement& verdict, const Evidence& evidence, const Terms& terms) {
  const std::string& null = evidence.null_name;
  if (verdict.verdict == Verdict::Random)
    return evidence.pairs ? fmt::format("{} cannot be told from {}", terms.subject, null)
                          : "No place stands out from " + null;
  const bool has_hotspots = !evidence.hotspots().empty() && !evidence.scan_is_aside;
  if (has_hotspots || !evidence.pairs || evidence.pairs->verdict == Verdict::Random) {
    const bool is_dense = has_hotspots || (evidence.scan ? evidence.scan->judgement.z : verdict.z) > 0;
    const std::string_view how = terms.event == "case" ? (is_dense ? "have more cases" : "have fewer cases")
                                                       : (is_dense ? "are denser" : "are emptier");
    return fmt::format("Some places {} than with {}", how, null);
  }
  if (!terms.departure.empty()) return terms.departure;
  return fmt::format("There are {} {} than with {}, most clearly within {}", verdict.z > 0 ? "more" : "fewer",
                     terms.pairs, null, terms.unit.about(verdict.distance));
}

std::string ground_of(const Judgement& judgement) {
  const double p = judgement.p_value;
  if (!judgement.testing) return "by a formula, " + rough_p(p);
  return fmt::format("{}p = {:.3g} from {} simulations", judgement.testing.is_quick ? "a quick test, " : "", p,
                     judgement.testing.simulations);
}

/// A verdict of random says nothing of what was not looked at.
void describe_scope(const Evidence& evidence, const Terms& terms, Report& report) {
  if (!evidence.pairs || !terms.has_ranges || std::isnan(evidence.pairs->reach)) return;
  if (evidence.scan && !evidence.scan_is_aside) return;
  report.note("That test looked at {} within {}{}.", terms.pairs, terms.unit.about(evidence.pairs->reach),
              evidence.counts ? ", and at the counts in parts of every size" : ", and can miss a single hotspot");
}

void describe_ranges(const Judgement& pairs, const Terms& terms, Report& report) {
  for (const auto& [distances, ratio] : pairs.ranges) {
    const std::string where = distances.from > 0 ? "From " + terms.unit.between(distances.from, distances.to)
                                                 : "Within " + terms.unit.about(distances.to);
    std::string text = fmt::format("{} there are {}.", where, against_chance(ratio, terms.pairs));
    if (!terms.curve.empty()) text.insert(text.size() - 1, fmt::format(", as {} shows it", terms.curve));
    if (ratio > 1 && terms.for_trend != nullptr && distances.to * 1.1 > pairs.reach) {
      text += fmt::format(
          " That is as far as was examined, so it may be only a trend, with some parts denser than others{}.",
          terms.for_trend);
    }
    report.add({Finding::kind_of(verdict_of_sign(ratio - 1)), text, pairs.p_value, distances});
  }
}

void describe_hotspots(std::span<const Hotspot> hotspots, bool is_lead, const Terms& terms, Report& report) {
  const auto outer = static_cast<std::size_t>(
      std::count_if(hotspots.begin(), hotspots.end(), [](const Hotspot& one) { return !one.parent; }));
  const std::vector<std::size_t> told = leading_hotspots(hotspots, 3, 2);
  for (const std::size_t i : told) {
    const Hotspot& one = hotspots[i];
    static constexpr std::array kRates{"", " at the rate of the remaining ground", " at the rate around it"};
    const std::string place = terms.where(one.top, one.ground, one.bandwidth / 5);
    report.add(
        {is_lead ? Finding::Kind::Note : Finding::Kind::Hotspot,
         fmt::format("Hotspot {}{} is {}. It has {}{}: {} times as {} (p = {:.3g}).", i + 1,
                     one.parent ? fmt::format(", inside hotspot {},", *one.parent + 1) : "", place,
                     count_against(one.held.weights.total, one.held.expected, terms, terms.weighted),
                     kRates[static_cast<std::size_t>(one.against)], roughly(one.ratio(), one.ratio() < 1.1 ? 3 : 2),
                     terms.weighted ? "much" : "many", one.p_value),
         one.p_value,
         {kNull, kNull},
         place});
  }
  if (told.size() < hotspots.size()) {
    report.note(
        "There are {} hotspots in all{}.", hotspots.size(),
        outer < hotspots.size() ? fmt::format(", and {} of them lie inside others", hotspots.size() - outer) : "");
  }
}

bool is_borderline(const Evidence& evidence, const Report& report) {
  return evidence.pairs && !evidence.scan_is_aside && report.has_verdict(Verdict::Random) &&
         (evidence.scan->judgement.verdict != Verdict::Random || evidence.pairs->verdict != Verdict::Random);
}

void describe_places(const Evidence& evidence, const HotspotTest& scan, const Terms& terms, Report& report) {
  const bool borderline = is_borderline(evidence, report);
  if (borderline && !scan.hotspots.empty()) report.note("What follows is a lead, and no finding.");
  describe_hotspots(scan.hotspots, borderline, terms, report);
  if (scan.judgement.verdict == Verdict::Random || borderline) return;
  const std::string where = terms.where(scan.extreme, {}, scan.bandwidths.from / 5);
  if (const auto [share, ratio] = scan.emptiness; scan.judgement.z < 0) {
    report.note_at("The {1} is {0}.", where, terms.event == "case" ? "clearest lack of cases" : "emptiest place");
    if (share > 0.01) {
      report.note(
          "Such places, where {}% of the {}s would be expected, have {}{}.", roughly(100 * share), terms.event,
          ratio > 0.02 ? fmt::format("a rate {} times lower than the rest", roughly(1 / ratio)) : "next to none",
          scan.hotspots.empty() ? ". The rest is denser as a whole, with no hotspot in it" : "");
    }
  } else if (scan.hotspots.empty()) {
    report.note_at("The densest place is {}, but too few {}s lie together there to make a hotspot.", where,
                   terms.event);
  }
}

void describe_tests(const Evidence& evidence, const HotspotTest& scan, const Terms& terms, Report& report) {
  const Judgement& judgement = scan.judgement;
  if (evidence.scan_is_aside) {
    report.note("The map of the first type gives p = {:.3g} against random events.", judgement.p_value);
  } else if (evidence.pairs) {
    const std::size_t used = evidence.pairs->testing.simulations;
    report.note(
        "Two tests were run: for hotspots (p = {:.3g}) and for {} (p = {:.3g}{}).{}", judgement.p_value,
        evidence.envelopes.empty() ? "the variation of totals" : "close pairs", evidence.pairs->p_value,
        used > 0 && used < judgement.testing.simulations ? fmt::format(", with {} of the simulations", used) : "",
        is_borderline(evidence, report) ? " One of two tests is that low too often to count." : "");
  }
  if (scan.bandwidths.length() > 0) {
    report.note("The test for hotspots allows for having looked at bandwidths from {}.",
                terms.unit.between(scan.bandwidths.from, scan.bandwidths.to));
  } else {
    report.note("The test for hotspots looked at a bandwidth of {}.", terms.unit.about(scan.bandwidths.to, 3));
  }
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
  if (has_peak(*this) && pairs->verdict == Verdict::Random)
    return Judgement{.verdict = Verdict::Clustered, .p_value = counts->p_value, .z = counts->z};
  if (!scan || scan_is_aside) return pairs;
  return pairs ? judge_both(scan->judgement, !scan->hotspots.empty(), *pairs) : scan->judgement;
}

void describe(const Evidence& evidence, const Terms& terms, Report& report) {
  if (!report.wants_verdict) return;
  const std::optional<Judgement> verdict = evidence.verdict();
  if (!verdict)
    return report.note("No verdict: it takes simulations, which for this data are too slow to run unasked.");
  report.give_verdict(*verdict, fmt::format("{} ({}{}).{}{}", reason_for(*verdict, evidence, terms), terms.scope,
                                            ground_of(*verdict), terms.aside.empty() ? "" : " ", terms.aside));
  if (verdict->verdict == Verdict::Random) describe_scope(evidence, terms, report);
  if (evidence.scan) describe_places(evidence, *evidence.scan, terms, report);
  if (has_peak(evidence)) {
    const CountPeak& peak = *evidence.counts;
    report.add({Finding::Kind::Clustered,
                fmt::format("The clearest {} is {}. It has {}.", peak.z > 0 ? "excess" : "gap", terms.square(peak),
                            count_against(peak.count, peak.expected, terms, false)),
                peak.p_value,
                {kNull, kNull},
                terms.square(peak)});
  }
  if (evidence.pairs && terms.has_ranges && verdict->verdict != Verdict::Random)
    describe_ranges(*evidence.pairs, terms, report);
  if (evidence.scan) describe_tests(evidence, *evidence.scan, terms, report);
}

void warn_if_only_repeats(std::size_t repeats, const std::function<Verdict()>& without, Report& report) {
  if (repeats == 0 || !report.has_verdict(Verdict::Clustered)) return;
  if (const Verdict verdict = without(); verdict != Verdict::Clustered) {
    report.warning(
        "the pattern may be clustered only because of {}: with one event in each place, a quick test calls it {}; if "
        "they are doubled records, remove them, and if rounding made them, trust no finding at that scale",
        counted(repeats, "repeated position"), name_of(verdict));
  }
}

void suggest_envelope(const Testing& asked, Report& report) {
  if (!asked) report.note("For a global envelope and its p-value, add {} 999.", option::kSimulations);
}

std::string at_point(Vec2 p, double error, const Frame& frame) {
  std::array ends{p, p + Vec2{0, error}};
  frame.to_output_crs(ends);
  const double own = norm(ends[1] - ends[0]);
  return fmt::format("at ({}, {})", to_within(ends[0].x, own), to_within(ends[0].y, own));
}

std::string in_square(const CountPeak& peak, const Frame& frame) {
  return fmt::format("a square of {} {}", frame.unit().about(peak.side),
                     at_point(peak.middle.at, peak.side / 10, frame));
}

}  // namespace stipple
