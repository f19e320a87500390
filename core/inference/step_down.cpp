#include "core/inference/step_down.h"

#include <map>
#include <set>

#include "core/inference/patch.h"
#include "geometry/base/parallel.h"

namespace stipple {
namespace {

using Sites = Scanner::Sites;

/// This only bounds the time. Each round takes many patches.
constexpr int kMostRounds = 100;
constexpr std::size_t kNone = SIZE_MAX;

/// A hotspot while the search goes on.
struct Found {
  std::size_t rung = 0;
  std::size_t top = 0;  ///< This is its highest site.
  double z = 0;
  double level = 1;  ///< The ground that it stood out from is so many times as dense as the null.
  Hotspot::Against against = Hotspot::Against::Null;
  std::size_t parent = kNone;
  Sites sites{};  ///< It has none once it has been joined to another, which is then its parent.
};

/// Ground that is tested against its own level: the whole place, or the core of a hotspot.
struct Area {
  std::size_t owner = kNone;
  double level = 1;
  double dispersion = 1;
  double sign = 0;       ///< This is the sign of the patches that it has given in this round.
  bool is_shut = false;  ///< If so, it gives no more in this round.
};

struct SiteState {
  std::size_t area = 0;       ///< It is kNone if the site is in no area that is tested.
  std::size_t taker = kNone;  ///< This is the outermost hotspot of its area that has taken it.
  int taken_in = 0;           ///< This is the round that took it, or 0 if it is open.
};

/// A cell whose |z| is above the critical value.
struct Peak {
  double z;
  std::size_t rung;
  std::size_t site;
};

class StepDown {
 public:
  StepDown(Scanner& scanner, std::vector<std::vector<double>> z, double critical)
      : scanner_(scanner),
        z_(std::move(z)),
        critical_(critical),
        held_(scanner.lay_out_sites()),
        states_(held_.size()) {}

  /// Searches the whole place, then all the cores of what that found, then theirs, and so on.
  void run(Monitor& monitor) {
    areas_.resize(1);
    find_levels();
    areas_[0].level = 1;
    double rounds = 0;
    while (!areas_.empty()) {
      for (round_ = 1; round_ <= kMostRounds; ++round_) {
        monitor.check();
        // How many rounds it will take is not known, so there are always taken to be twenty more.
        monitor.show_progress("searching", rounds / (rounds + 20));
        ++rounds;
        if (round_ > 1 || !found_.empty()) find_excess();
        if (!take_patches(monitor)) break;
      }
      join_alike();
      open_cores();
    }
  }

  std::vector<Hotspot> hotspots(Monitor& monitor);
  Emptiness emptiness() const {
    Holding all;
    for (const Holding& site : held_) all += site;
    const double share = empty_.expected / all.expected;
    return {share, empty_.weights.total / empty_.expected /
                       ((all.weights.total - empty_.weights.total) / (all.expected - empty_.expected))};
  }

 private:
  bool is_open(std::size_t site) const { return states_[site].area != kNone && states_[site].taken_in == 0; }

  /// Returns what a site holds at the level of its area, or nothing if it is taken.
  Holding open_holding(std::size_t site) const {
    if (!is_open(site)) return {};
    return {held_[site].events, held_[site].weights, held_[site].expected * areas_[states_[site].area].level};
  }

  void find_levels() {
    std::vector<Holding> totals(areas_.size());
    for (std::size_t site = 0; site < held_.size(); ++site) {
      if (is_open(site)) totals[states_[site].area] += held_[site];
    }
    for (std::size_t i = 0; i < areas_.size(); ++i) {
      const auto& [events, weights, expected] = totals[i];
      const double level = expected > 0 ? weights.total / expected : 0;
      areas_[i] = {areas_[i].owner, level, level > 0 ? scanner_.dispersion(weights, level) : 1};
    }
  }

  void find_excess() {
    find_levels();
    std::vector<Tally> tallies(held_.size());
    for (std::size_t site = 0; site < held_.size(); ++site) {
      if (!is_open(site)) continue;
      const Holding own = open_holding(site);
      tallies[site] = {own.weights.total, own.expected, own.expected * areas_[states_[site].area].dispersion};
    }
    parallel_for(z_.size(), [&](std::size_t rung) { z_[rung] = scanner_.excess_of(rung, tallies); });
  }

  /// Says whether a patch of this sign may spread over a site. A dense one may cover earlier hotspots.
  bool may_cover(std::size_t site, double sign) const {
    const SiteState& state = states_[site];
    return is_open(site) || (sign > 0 && state.area != kNone && state.taker != kNone && state.taken_in < round_);
  }

  std::vector<Peak> peaks() const {
    std::vector<Peak> all;
    for (std::size_t rung = 0; rung < z_.size(); ++rung) {
      for (std::size_t cell = 0; cell < z_[rung].size(); ++cell) {
        const double z = z_[rung][cell];
        const auto site = exceeds(std::abs(z), critical_) ? scanner_.site_in(rung, cell) : std::nullopt;
        if (site && may_cover(*site, z)) all.push_back({z, rung, *site});
      }
    }
    std::stable_sort(all.begin(), all.end(), [](Peak a, Peak b) { return std::abs(a.z) > std::abs(b.z); });
    return all;
  }

  /// Makes one round, and returns whether it took any ground.
  bool take_patches(Monitor& monitor) {
    bool has_taken = false;
    std::vector seen(z_.size(), std::vector<bool>(held_.size()));
    for (const Peak& peak : peaks()) {
      const std::size_t index = states_[peak.site].area;
      const double sign = std::copysign(1, peak.z);
      Area& area = areas_[index];
      if (seen[peak.rung][peak.site] || !may_cover(peak.site, sign)) continue;
      area.is_shut = area.is_shut || area.sign == -sign;
      if (area.is_shut) continue;

      monitor.check();
      bool must_wait = false;
      const auto heights = [&](std::size_t site) {
        if (states_[site].area != index) return kNull;
        const double height = sign * scanner_.at_site(peak.rung, z_[peak.rung], site);
        const bool is_new = states_[site].taken_in == round_ || seen[peak.rung][site];
        must_wait = must_wait || (is_new && exceeds(height, critical_));
        return may_cover(site, sign) && !seen[peak.rung][site] ? height : kNull;
      };
      Patch patch(peak.site, sign * peak.z, critical_, scanner_, heights);
      for (const std::size_t site : patch.sites()) seen[peak.rung][site] = true;
      if (must_wait) continue;
      patch.descend();
      if (!take(patch, peak, area)) continue;
      area.sign = sign;
      has_taken = true;
    }
    return has_taken;
  }

  /// Takes the open ground of a patch, and returns whether there was any.
  bool take(const Patch& patch, const Peak& peak, const Area& area) {
    const auto held = [&](std::size_t site) { return open_holding(site); };
    // The core is where the count is least likely. A hotspot also keeps what is twice as dense as the level around it.
    const std::size_t core = patch.cut([&](double n, double e) { return peak.z * standardised_excess(n, e); }, held);
    const std::size_t extent =
        std::max(core, peak.z > 0 ? patch.cut([](double n, double e) { return n - 2 * e; }, held) : 0);
    Sites open_core;
    using enum Hotspot::Against;
    Found own{peak.rung, 0, peak.z, area.level, area.owner != kNone ? Parent : round_ > 1 ? Rest : Null, area.owner};
    Holding total;
    std::map<std::size_t, std::size_t> covered;  // It covers so many sites of each earlier hotspot.
    for (std::size_t i = 0; i < extent; ++i) {
      const std::size_t site = patch.sites()[i];
      if (!is_open(site)) {
        ++covered[states_[site].taker];
        continue;
      }
      total += open_holding(site);
      states_[site].taken_in = round_;
      own.sites.push_back(site);
      if (i < core) open_core.push_back(site);
    }

    if (peak.z < 0 && area.owner == kNone) {
      for (const std::size_t site : own.sites) empty_ += held_[site];
    }

    // The events that made the patch must be on its own ground.
    const bool has_ground = !own.sites.empty();
    const double excess = Tally{total.weights.total, total.expected, total.expected * area.dispersion}.excess();
    if (peak.z < 0 || !(excess > critical_ / 2)) return has_ground;

    // A flank joins the hotspot that it mostly lies on, unless it is no denser than what that stood out from.
    const auto is_less = [](const auto& a, const auto& b) { return a.second < b.second; };
    const bool is_flank = 4 * own.sites.size() < 3 * extent;
    const std::size_t index =
        is_flank ? std::max_element(covered.begin(), covered.end(), is_less)->first : found_.size();
    if (is_flank && total.weights.total <= total.expected / area.level * found_[index].level) return true;
    own.top = own.sites[0];
    Sites sites = std::exchange(own.sites, {});
    if (!is_flank) found_.push_back(std::move(own));
    extend(index, std::move(sites), covered);
    cores_.emplace_back(index, std::move(open_core));
    return true;
  }

  /// Gives a hotspot more sites, and makes it the parent of those hotspots that they mostly cover.
  void extend(std::size_t index, Sites sites, const std::map<std::size_t, std::size_t>& covered) {
    for (const auto& [other, count] : covered) {
      if (other == index || 2 * count <= found_[other].sites.size()) continue;
      found_[other].parent = index;
      sites.insert(sites.end(), found_[other].sites.begin(), found_[other].sites.end());
    }
    for (const std::size_t site : sites) states_[site].taker = index;
    found_[index].sites.insert(found_[index].sites.end(), sites.begin(), sites.end());
  }

  /// Joins hotspots that touch and that differ in density by no more than chance, as the pieces of a long one do.
  void join_alike() {
    std::set<std::pair<std::size_t, std::size_t>> touching;
    std::map<std::size_t, Holding> totals;
    for (std::size_t site = 0; site < held_.size(); ++site) {
      const auto [area, taker, round] = states_[site];
      if (taker == kNone) continue;
      totals[taker] += held_[site];
      for (const std::size_t other : scanner_.neighbours(site)) {
        if (states_[other].area == area && states_[other].taker < taker) touching.emplace(states_[other].taker, taker);
      }
    }

    for (auto [first, second] : touching) {
      while (found_[first].sites.empty()) first = found_[first].parent;
      while (found_[second].sites.empty()) second = found_[second].parent;
      if (first == second) continue;
      if (second < first) std::swap(first, second);
      Holding both = totals[first];
      both += totals[second];
      const double level = both.weights.total / both.expected;
      const auto excess = [&](const Holding& own) {
        const double expected = level * own.expected;
        return Tally{own.weights.total, expected, expected * scanner_.dispersion(both.weights, level)}.excess();
      };
      if (!(std::hypot(excess(totals[first]), excess(totals[second])) < 0.75 * critical_)) continue;
      totals[first] = both;
      for (const std::size_t site : std::exchange(found_[second].sites, {})) found_[first].sites.push_back(site);
      found_[second].parent = first;
    }
  }

  void open_cores() {
    std::fill(states_.begin(), states_.end(), SiteState{kNone});
    areas_.clear();
    for (const auto& [owner, sites] : std::exchange(cores_, {})) {
      for (const std::size_t site : sites) states_[site].area = areas_.size();
      areas_.push_back({owner});
    }
  }

  Scanner& scanner_;
  std::vector<std::vector<double>> z_;
  double critical_;
  std::vector<Holding> held_;
  std::vector<SiteState> states_;
  std::vector<Area> areas_;
  std::vector<Found> found_;
  std::vector<std::pair<std::size_t, Sites>> cores_;  ///< These are still to be searched, each with its hotspot.
  Holding empty_;
  int round_ = 0;
};

std::vector<Hotspot> StepDown::hotspots(Monitor& monitor) {
  const bool is_weighted = std::any_of(held_.begin(), held_.end(), [](const Holding& site) {
    return site.weights.total != static_cast<double>(site.events);
  });
  Muted quiet(&monitor);
  Progress progress(monitor, "hotspots", found_.size());
  std::map<std::size_t, Hotspot> sound;
  for (std::size_t i = 0; i < found_.size(); ++i) {
    progress.advance();
    auto& [rung, top, z, level, against, parent, sites] = found_[i];
    if (sites.empty()) continue;
    Hotspot hotspot{
        .top = scanner_.position_of_site(top), .z = z, .bandwidth = scanner_.bandwidths()[rung], .against = against};
    std::sort(sites.begin(), sites.end());
    for (const std::size_t site : sites) hotspot.held += held_[site];
    scanner_.measure(sites, rung, hotspot, quiet);
    hotspot.held.expected *= level;
    // One row with a weight may stand for many events.
    if (hotspot.ground.size() > 0 && hotspot.ratio() > 1 && (hotspot.held.events > 1 || is_weighted))
      sound.emplace(i, std::move(hotspot));
  }

  // The order is by the number of hotspots around each. Among equals, the first round comes first, and then strength
  // counts.
  const auto parent_of = [&](std::size_t i) {
    do i = found_[i].parent;
    while (i != kNone && !sound.contains(i));
    return i;
  };
  std::vector<std::tuple<std::size_t, bool, double, std::size_t>> order;
  for (const auto& [i, hotspot] : sound) {
    std::size_t depth = 0;
    for (std::size_t above = parent_of(i); above != kNone; above = parent_of(above)) ++depth;
    order.emplace_back(depth, hotspot.against != Hotspot::Against::Null, -hotspot.z, i);
  }
  std::sort(order.begin(), order.end());
  std::vector<std::size_t> ranks(found_.size());
  std::vector<Hotspot> ranked;
  for (const auto& [depth, is_later, weakness, i] : order) {
    ranks[i] = ranked.size();
    ranked.push_back(std::move(sound[i]));
    if (depth > 0) ranked.back().parent = ranks[parent_of(i)];
  }
  return ranked;
}

}  // namespace

std::pair<std::vector<Hotspot>, Emptiness> step_down(Scanner& scanner, std::vector<std::vector<double>> z,
                                                     double critical, Monitor& monitor) {
  StepDown search(scanner, std::move(z), critical);
  search.run(monitor);
  return {search.hotspots(monitor), search.emptiness()};
}

}  // namespace stipple
