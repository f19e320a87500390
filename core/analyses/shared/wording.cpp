#include "core/analyses/shared/wording.h"

#include "core/io/text/text.h"

namespace stipple {

std::string capitalised(const std::string& words) { return upper(words.substr(0, 1)) + words.substr(1); }

std::string against_chance(double ratio, std::string_view things) {
  if (ratio > 1.5) return fmt::format("{} times as many {} as by chance", roughly(ratio), things);
  if (ratio > 0.05)
    return fmt::format("{}% {} {} than by chance", roughly(100 * std::abs(ratio - 1)), ratio > 1 ? "more" : "fewer",
                       things);
  return fmt::format("{} {}", std::isnan(ratio) ? "some" : "next to no", things);
}

void describe_choice(const Criterion& criterion, const std::vector<std::size_t>& minima, std::size_t scales,
                     double per_t, const Unit& unit, Report& report) {
  const Interval range = criterion.near_best();
  const bool has_range = range.to > 1.1 * range.from;
  report.note(
      "The criterion picks a bandwidth of {}{}.", unit.about(per_t * criterion.t[minima[0]], 3),
      has_range ? "; those from " + unit.between(per_t * range.from, per_t * range.to) + " do nearly as well" : "");
  for (std::size_t rank = 1; rank < minima.size(); ++rank) {
    report.note(
        "Scale {} is another view, at a bandwidth of {}. Such minima also arise by chance, so it is no finding.",
        rank + 1, unit.about(per_t * criterion.t[minima[rank]], 3));
  }
  if (minima.size() < scales) report.note("No further minimum stands clear of the criterion's noise.");
  if (minima[0] == 0 || minima[0] + 1 == criterion.t.size()) warn_of_search_end(minima[0] == 0, report);
}

void warn_of_search_end(bool at_small_end, Report& report) {
  const bool clustered = report.has_verdict(Verdict::Clustered);
  if (at_small_end) {
    report.warning(
        "the best bandwidth is at the small end of the search, {}, so single spots stand out; for a smoother picture, "
        "give a greater length as --bandwidth",
        clustered ? "as the events come in very tight groups or are coarsely rounded"
                  : "which chance or coarse rounding can cause");
  } else if (clustered) {
    report.warning(
        "the best bandwidth is at the large end of the search, so only broad changes show; to see more of the "
        "clustering, give a smaller length as --bandwidth");
  } else {
    report.notice(
        "the best bandwidth is at the large end of the search, as is usual where there is no structure to resolve");
  }
}

void describe_rounding(double step, const Unit& unit, Monitor& monitor) {
  if (step > 0) monitor.notice("the positions are rounded to {}, and the verdict allows for that", unit.about(step, 3));
}

void say_repeats_are_dropped(std::size_t repeats, Monitor& monitor) {
  if (repeats > 0)
    monitor.warning("{} left out: a model is fitted to the distinct positions", counted(repeats, "repeat"));
}

void describe_repeats(std::size_t repeats, std::string_view effect, bool against_random, Monitor& monitor) {
  if (repeats == 0) return;
  if (against_random) {
    monitor.warning(
        "{}: random patterns lack them, so they alone can make the verdict clustered; if they are doubled records, "
        "remove them",
        counted(repeats, "repeated position"));
  } else {
    monitor.notice("{}: {}", counted(repeats, "repeated position"), effect);
  }
}

}  // namespace stipple
