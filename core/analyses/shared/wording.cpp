#include "core/analyses/shared/wording.h"

#include "core/io/text/text.h"

namespace stipple {

std::string capitalised(const std::string& words) { return upper(words.substr(0, 1)) + words.substr(1); }

void describe_choice(const Criterion& criterion, const std::vector<std::size_t>& minima, std::size_t scales,
                     double per_t, const Unit& unit, Report& report) {
  const Interval range = criterion.near_best();
  report.note("The criterion picks a bandwidth of {}; those from {} to {} do nearly as well.",
              unit.show(per_t * criterion.t[minima[0]]), Unit{}.show(per_t * range.from), unit.show(per_t * range.to));
  for (std::size_t rank = 1; rank < minima.size(); ++rank) {
    report.note(
        "Scale {} is another view, at a bandwidth of {}. Such minima also arise by chance, so it is no finding.",
        rank + 1, unit.show(per_t * criterion.t[minima[rank]]));
  }
  if (minima.size() < scales) report.note("No further minimum stands clear of the criterion's noise.");
  const bool clustered = report.has_verdict(Verdict::Clustered);
  if (minima[0] == 0) {
    report.warning("the criterion is lowest at the small end of its search{}",
                   clustered ? ": the events come in very tight groups, or their positions are coarsely rounded"
                             : ", which chance or coarsely rounded positions can cause");
  } else if (minima[0] + 1 == criterion.t.size()) {
    report.warning("the criterion is lowest at the large end of its search, {}",
                   clustered ? "so only broad changes show; a smaller bandwidth shows more of the clustering"
                             : "as is usual where there is no structure to resolve");
  }
}

void describe_rounding(double step, const Unit& unit, Monitor& monitor) {
  if (step > 0) monitor.notice("the positions are rounded to {}, and the verdict allows for that", unit.show(step));
}

void say_repeats_are_dropped(std::size_t repeats, Monitor& monitor) {
  if (repeats > 0)
    monitor.warning("{} left out: a model is fitted to the distinct positions", counted(repeats, "repeat"));
}

void describe_repeats(std::size_t repeats, std::string_view effect, bool against_random, Monitor& monitor) {
  if (repeats == 0) return;
  if (against_random) {
    monitor.warning("{}: simulated patterns have none, so the test may reject for that alone",
                    counted(repeats, "repeated position"));
  } else {
    monitor.notice("{}: {}", counted(repeats, "repeated position"), effect);
  }
}

}  // namespace stipple
