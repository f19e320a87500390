#include "core/estimators/time/cylinder_scan.h"

#include <bit>

#include "geometry/base/parallel.h"

namespace stipple {

/// The state of one scan.
class CylinderScan::Search {
 public:
  struct Best {
    double llr = 0;
    std::size_t centre = 0;
    std::int64_t size = 0;
    std::int32_t first = 0;  ///< These two are ranks.
    std::int32_t last = 0;
    double expected = 0;
  };

  Search(const CylinderScan& scan, const Periods& ranks, const std::vector<bool>& taken)
      : scan_(scan),
        steps_(scan.steps_.data()),
        ranks_(ranks),
        taken_(taken),
        counts_(scan.steps_.size()),
        occupied_(scan.steps_.size() / 64 + 1),
        links_(scan.steps_.size() + 2),
        earlier_(scan.steps_.size() + 1),
        later_(earlier_.size()) {
    // A cylinder counts only if it expects less than it holds, and holds two.
    for (std::int64_t c = 0; c <= scan.count_ / 2; ++c) failed_.push_back(c < 2 ? 0 : c * scan.count_);
  }

  Best run(const Monitor& monitor) {
    for (centre_ = 0; centre_ < scan_.discs_.size(); ++centre_) {
      if (centre_ % 256 == 0) monitor.check();
      const std::vector<Member>& disc = scan_.discs_[centre_];
      link(-1) = {-1, static_cast<std::int32_t>(counts_.size())};
      for (std::size_t k = 0, fresh = 0; k < disc.size(); ++k) {
        add(ranks_[disc[k].event], !taken_.empty() && taken_[disc[k].event] ? kBarred : 1);
        for (; disc[k].ends_disc != 0 && fresh <= k; ++fresh)
          try_runs(ranks_[disc[fresh].event], static_cast<std::int64_t>(k + 1));
      }
      for (const Member& member : disc) {
        const auto rank = static_cast<std::size_t>(ranks_[member.event]);
        counts_[rank] = 0;
        occupied_[rank / 64] = 0;
      }
    }
    return best_;
  }

 private:
  /// A period with an event that is taken counts at least this, and no run may hold it.
  static constexpr std::int64_t kBarred = std::int64_t{1} << 32;

  /// A run may end at this rank. `count` is what the disc has between it and the new event's period, and `bound` is the
  /// number of all events before or through it.
  struct End {
    std::int32_t rank;
    std::int32_t count;
    std::int32_t bound;
  };

  /// The occupied ranks form a chain, from -1 to the number of ranks.
  struct Link {
    std::int32_t earlier;
    std::int32_t later;
  };

  Link& link(std::int32_t rank) { return links_[static_cast<std::size_t>(rank) + 1]; }

  void add(std::int32_t rank, std::int64_t count) {
    counts_[static_cast<std::size_t>(rank)] += count;
    if (counts_[static_cast<std::size_t>(rank)] > count) return;
    auto word = static_cast<std::size_t>(rank) / 64;
    const std::uint64_t bit = std::uint64_t{1} << (rank % 64);
    std::uint64_t below = (occupied_[word] |= bit) & (bit - 1);
    while (below == 0 && word > 0) below = occupied_[--word];
    const std::int32_t earlier = static_cast<std::int32_t>(64 * word) + 63 - std::countl_zero(below);
    link(rank) = {earlier, link(earlier).later};
    link(link(rank).later).earlier = link(earlier).later = rank;
  }

  /// Lists the occupied ranks beyond `from` up to `to`, in either direction, and returns how many ends there are with
  /// that at `from` itself.
  template <bool Rising>
  std::size_t gather(std::int32_t from, std::int32_t to, End* ends) {
    std::size_t size = 0;
    std::int64_t count = 0;
    for (std::int32_t rank = from; count < kBarred; count += counts_[static_cast<std::size_t>(rank)]) {
      ends[size++] = {rank, static_cast<std::int32_t>(count), Rising ? steps_[rank].through : steps_[rank].before};
      rank = Rising ? link(rank).later : link(rank).earlier;
      if (Rising ? rank > to : rank < to) break;
    }
    return size;
  }

  void try_runs(std::int32_t rank, std::int64_t size) {
    const std::int64_t own = counts_[static_cast<std::size_t>(rank)];
    if (own >= kBarred || steps_[rank].earliest > rank) return;
    std::size_t starts = gather<false>(rank, steps_[rank].earliest, earlier_.data());
    std::size_t ends = gather<true>(rank, steps_[rank].latest, later_.data());
    if (scan_.limits_.end) {
      // The one end is the last period, unless an event that is taken lies before it.
      const auto last = static_cast<std::int32_t>(scan_.steps_.size() - 1);
      if (!taken_.empty() &&
          std::any_of(counts_.begin() + rank, counts_.end(), [](std::int64_t c) { return c >= kBarred; }))
        return;
      later_[0] = {last, later_[ends - 1].count, steps_[last].through};
      ends = 1;
    }
    // The outermost start and end go if they could not win with every event between them and the nearest other end.
    // That lowers the count for the next, and mostly nothing is left.
    for (bool is_trimmed = true; is_trimmed;) {
      const std::int64_t most =
          failed_[static_cast<std::size_t>(own + earlier_[starts - 1].count + later_[ends - 1].count)];
      const bool early = size * (later_[0].bound - earlier_[starts - 1].bound) >= most;
      const bool late = size * (later_[ends - 1].bound - earlier_[0].bound) >= most;
      starts -= early ? 1 : 0;
      ends -= late ? 1 : 0;
      if (starts == 0 || ends == 0) return;
      is_trimmed = early || late;
    }
    for (const End& start : std::span(earlier_).first(starts)) {
      while (later_[ends - 1].rank > steps_[start.rank].latest) --ends;
      const std::int64_t* failed = failed_.data() + own + start.count;
      // Going back from the longest run, every end is passed over that could not win even with the shortest's total.
      const std::int64_t least = size * (later_[0].bound - start.bound);
      for (std::size_t j = ends; j-- > 0 && least < failed[later_[j].count];) {
        const std::int64_t product = size * (later_[j].bound - start.bound);
        if (product < failed[later_[j].count])
          score(own + start.count + later_[j].count, product, {0, centre_, size, start.rank, later_[j].rank});
      }
    }
  }

  void score(std::int64_t count, std::int64_t product, Best cylinder) {
    const auto all = static_cast<double>(scan_.count_);
    cylinder.expected = static_cast<double>(product) / all;
    cylinder.llr = llr_of(static_cast<double>(count), cylinder.expected, all);
    if (cylinder.llr > best_.llr) best_ = cylinder;
    // Fewer events do no better with as much expected.
    for (auto fewer = static_cast<std::size_t>(count); fewer > 0 && failed_[fewer] > product; --fewer)
      failed_[fewer] = product;
  }

  const CylinderScan& scan_;
  const Step* steps_;
  const Periods& ranks_;
  const std::vector<bool>& taken_;
  std::vector<std::int64_t> counts_;  ///< The disc has so many events at each rank, and `occupied_` a bit if any.
  std::vector<std::uint64_t> occupied_;
  std::vector<Link> links_;
  std::vector<End> earlier_;
  std::vector<End> later_;
  /// For each c, no cylinder can win whose disc times its run holds this much or more. It never falls as c rises.
  std::vector<std::int64_t> failed_;
  std::size_t centre_ = 0;
  Best best_;
};

std::optional<CylinderScan> CylinderScan::of(const Domain& domain, const Positions& positions, const Periods& periods,
                                             const Limits& limits, const Monitor& monitor) {
  assert(positions.size() == periods.size() && !periods.empty() && limits.duration > 0);
  CylinderScan scan;
  scan.limits_ = limits;
  scan.count_ = std::ssize(periods);
  Periods sorted = periods;
  std::sort(sorted.begin(), sorted.end());
  for (std::int32_t i = 0; i < std::ssize(sorted); ++i) {
    const std::int32_t period = sorted[static_cast<std::size_t>(i)];
    if (scan.steps_.empty() || scan.steps_.back().period != period) scan.steps_.push_back({period, i, i, 0, 0});
    ++scan.steps_.back().through;
  }
  const auto rank_from = [&](std::int64_t period) {
    return static_cast<std::int32_t>(std::partition_point(scan.steps_.begin(), scan.steps_.end(),
                                                          [&](const Step& step) { return step.period < period; }) -
                                     scan.steps_.begin());
  };
  for (Step& step : scan.steps_) {
    step.earliest = rank_from(std::int64_t{limits.end.value_or(step.period)} - limits.duration + 1);
    step.latest = rank_from(std::int64_t{step.period} + limits.duration) - 1;
  }

  Rows firsts;
  for (std::uint32_t i = 0; i < positions.size(); ++i) {
    if (i == 0 || positions[i] != positions[i - 1]) firsts.push_back(i);
  }
  scan.centres_ = picked(positions, firsts);
  firsts.push_back(static_cast<std::uint32_t>(positions.size()));
  std::vector<std::vector<std::pair<double, std::uint32_t>>> near(scan.centres_.size());
  constexpr std::size_t kMostMembers = 100'000'000;
  std::size_t members = 0;
  const auto take = [&](std::size_t i, std::size_t j, double distance) {
    members += firsts[i + 1] - firsts[i] + firsts[j + 1] - firsts[j];
    if (members % 4096 < 2) monitor.check();
    near[i].emplace_back(distance, j);
    near[j].emplace_back(distance, i);
    return members <= kMostMembers;
  };
  if (!domain.for_pairs_while(scan.centres_, limits.radius + limits.tolerance, take)) return std::nullopt;

  scan.discs_.resize(near.size());
  parallel_for(near.size(), [&](std::size_t centre) {
    auto places = std::exchange(near[centre], {});
    places.emplace_back(0, centre);
    std::sort(places.begin(), places.end());
    std::vector<Member>& disc = scan.discs_[centre];
    for (std::size_t k = 0; k < places.size() && disc.size() < positions.size() / 2; ++k) {
      const auto [distance, place] = places[k];
      for (std::uint32_t event = firsts[place]; event < firsts[place + 1]; ++event)
        disc.push_back({event & 0x7fffffffU, 0, static_cast<float>(distance)});
      const bool ends = k + 1 == places.size() || places[k + 1].first - distance > limits.tolerance;
      if (ends && disc.size() <= positions.size() / 2) disc.back().ends_disc = 1;
    }
    while (!disc.empty() && disc.back().ends_disc == 0) disc.pop_back();
    disc.shrink_to_fit();
  });
  return scan;
}

Periods CylinderScan::ranked(Periods periods) const {
  for (std::int32_t& period : periods)
    period = static_cast<std::int32_t>(
        std::partition_point(steps_.begin(), steps_.end(), [&](const Step& step) { return step.period < period; }) -
        steps_.begin());
  return periods;
}

double CylinderScan::greatest(const Periods& ranks, const Monitor& monitor) const {
  const std::vector<bool> none;
  return Search(*this, ranks, none).run(monitor).llr;
}

std::optional<Cylinder> CylinderScan::strongest(const Periods& ranks, const std::vector<bool>& taken,
                                                const Monitor& monitor) const {
  const Search::Best best = Search(*this, ranks, taken).run(monitor);
  if (best.size == 0) return std::nullopt;
  const auto members = std::span(discs_[best.centre]).first(static_cast<std::size_t>(best.size));
  const auto period_of = [&](std::int32_t rank) { return steps_[static_cast<std::size_t>(rank)].period; };
  Cylinder cylinder{centres_[best.centre], members.back().distance,
                    period_of(best.first), limits_.end.value_or(period_of(best.last)),
                    best.expected,         best.llr};
  for (const Member& member : members) {
    const std::uint32_t event = member.event;
    cylinder.disc.push_back(event);
    if (ranks[event] >= best.first && ranks[event] <= best.last) cylinder.events.push_back(event);
  }
  return cylinder;
}

}  // namespace stipple
