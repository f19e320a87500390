#include "core/inputs/two_types.h"

#include <array>
#include <tuple>

namespace stipple {
namespace {

std::vector<std::int64_t> distinct(std::vector<std::int64_t> ids) {
  std::sort(ids.begin(), ids.end());
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  return ids;
}

void say_left_out(const std::string& name, std::size_t count, Monitor& monitor) {
  monitor.warning("{}: the second type holds {} of the first, which would count twice; they are left out of the second",
                  name, counted(count, "event"));
}

/// Events by their weight and their cell of a fine grid. Those in the same or the next cell are at one place, which
/// allows for two files that differ in their CRS or their number of digits.
class Places {
 public:
  /// `of_spacing` is the size of a cell, as a share of the events' usual spacing.
  Places(const Pattern& events, bool by_weight, double of_spacing) : by_weight_(by_weight) {
    for (const Vec2 p : events.points) {
      if (is_somewhere(p)) box_.add(p);
    }
    const double area = std::max(box_.width() * box_.height(), square(box_.diagonal() / 100));
    cell_ = of_spacing * std::sqrt(area / static_cast<double>(events.size())) + box_.rounding();
    for (std::size_t i = 0; i < events.size() && cell_ > 0; ++i) {
      if (is_somewhere(events.points[i])) entries_.emplace_back(key_of(events, i, {0, 0}), i);
    }
    std::sort(entries_.begin(), entries_.end());
    taken_.resize(entries_.size());
  }

  /// How many are where event i of the pattern is.
  std::size_t count_at(const Pattern& events, std::size_t i) const {
    std::size_t count = 0;
    for (const Vec2 step : kSteps) {
      const auto [first, past] = range_of(key_of(events, i, step));
      count += past - first;
    }
    return count;
  }

  /// One of those that has not been taken before.
  std::optional<std::size_t> take_at(const Pattern& events, std::size_t i) {
    for (const Vec2 step : kSteps) {
      const auto [first, past] = range_of(key_of(events, i, step));
      if (first < past && first + taken_[first] < past) return entries_[first + taken_[first]++].second;
    }
    return std::nullopt;
  }

 private:
  using Key = std::tuple<double, double, double>;
  static constexpr std::array<Vec2, 9> kSteps{
      {{0, 0}, {1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {1, -1}, {-1, 1}, {-1, -1}}};

  Key key_of(const Pattern& events, std::size_t i, Vec2 step) const {
    if (!is_somewhere(events.points[i])) return {kInfinity, kInfinity, 0};
    const Vec2 at = (1 / cell_) * (events.points[i] - box_.low);
    return {std::round(at.x) + step.x, std::round(at.y) + step.y, by_weight_ ? events.weight(i) : 1};
  }
  std::pair<std::size_t, std::size_t> range_of(const Key& key) const {
    const auto place_of = [&](std::size_t index) {
      return static_cast<std::size_t>(std::lower_bound(entries_.begin(), entries_.end(), std::pair(key, index)) -
                                      entries_.begin());
    };
    return {place_of(0), place_of(SIZE_MAX)};
  }

  bool by_weight_;
  Box box_;
  double cell_ = 0;
  std::vector<std::pair<Key, std::size_t>> entries_;
  std::vector<std::size_t> taken_;  ///< At the first entry of each key.
};

/// The share of the events at whose place there are more than `least`, from a sample. It is never quite 0 or 1.
double share_on(const Places& places, const Pattern& events, std::size_t least) {
  constexpr std::size_t kSample = 2000;
  double met = 1;
  double tried = 2;
  for (std::size_t i = 0; i < events.size(); i += events.size() / kSample + 1) {
    met += places.count_at(events, i) > least ? 1 : 0;
    ++tried;
  }
  return met / tried;
}

/// How the cases pair off with the controls at their places.
struct Pairing {
  std::vector<bool> controls;  ///< Whether each has a case.
  std::size_t count = 0;
  double share = 0;        ///< Of the cases. It is 0 unless it is clearly more than chance.
  bool are_apart = false;  ///< Whether the controls seldom lie on each other.

  Pairing(const Pattern& first, const Pattern& second, double of_spacing) : controls(second.size()) {
    // A case meets a control by chance as often as a control meets another.
    Places places(second, !first.weights.empty() && !second.weights.empty(), of_spacing);
    const double chance = share_on(places, second, 1);
    are_apart = chance < 0.1;
    if (share_on(places, first, 0) < chance + 0.02) return;
    for (std::size_t i = 0; i < first.size(); ++i) {
      const auto control = places.take_at(first, i);
      if (control) controls[*control] = true;
      count += control ? 1 : 0;
    }
    // Chernoff's bound on the chance of so many.
    constexpr double kLogOfOdds = 7;
    const auto all = static_cast<double>(std::count_if(first.points.begin(), first.points.end(), is_somewhere));
    const double met = static_cast<double>(count) / all;
    const double surprise =
        met * std::log(met / chance) + (met < 1 ? (1 - met) * std::log((1 - met) / (1 - chance)) : 0);
    if (met > chance && all * surprise > kLogOfOdds) share = met;
  }
};

}  // namespace

std::optional<SecondType> SecondType::from(const Arguments& args, const option::Dataset& other) {
  using option::kCases, option::kTypeField;
  args.need(kTypeField, kCases);
  args.need(kCases, kTypeField);
  for (const Option* part : other.all()) args.forbid(kCases, *part);
  if (!args.given(kCases) && !args.given(other.path) && !args.given(other.layer) && !args.given(other.where))
    return std::nullopt;
  return SecondType{other.given(args), args.named(kTypeField), args.named(kCases)};
}

std::uint32_t SecondType::code_in(const Categories& types, Monitor& monitor) const {
  std::vector<std::string> names = types.names;
  const std::optional<double> number = plain_number(trim(cases.value));
  auto found = std::find(names.begin(), names.end(), trim(cases.value));
  if (found == names.end() && number)
    found =
        std::find_if(names.begin(), names.end(), [&](const std::string& name) { return plain_number(name) == number; });
  if (found == names.end())
    throw DataError("{} {} is no value of {}; choose from {}", cases, in_quotes(cases.value), in_quotes(field.value),
                    listed(names));
  const auto code = static_cast<std::uint32_t>(found - names.begin());
  names.erase(found);
  if (names.empty())
    throw DataError("every point has {} in {}, so there is no second type; check the field and the filter",
                    in_quotes(cases.value), in_quotes(field.value));
  if (names.size() > 1) monitor.notice("the second type is all of {}", listed(names));
  return code;
}

std::vector<bool> shared_rows(const PickedRows& rows, const NamedValue& other_where, Monitor& monitor) {
  const std::vector<std::int64_t> first = distinct(rows.first);
  const std::vector<std::int64_t> second = distinct(rows.second);
  const auto is_first = [&](std::int64_t id) { return std::binary_search(first.begin(), first.end(), id); };
  const auto shared = static_cast<std::size_t>(std::count_if(second.begin(), second.end(), is_first));
  if (shared > 0 && (shared < first.size() || shared == second.size())) {
    throw DataError("both types hold {} of the same features of {}; make {} and {} pick different ones", shared,
                    rows.name, option::kPoints.where, other_where);
  }
  if (shared > 0) say_left_out(rows.name, shared, monitor);
  if (const std::size_t picked = first.size() + second.size() - shared; picked < rows.all) {
    monitor.notice("{}: left out {} that neither {} nor {} picks", rows.name, counted(rows.all - picked, "row"),
                   option::kPoints.where, other_where);
  }
  std::vector<bool> flags(rows.second.size());
  std::transform(rows.second.begin(), rows.second.end(), flags.begin(), is_first);
  return flags;
}

std::vector<bool> shared_places(const Pattern& cases, const Pattern& controls, const std::string& name,
                                Monitor& monitor) {
  std::vector<bool> none(controls.size());
  if (cases.size() == 0 || controls.size() == 0) return none;
  constexpr double kNearlyAll = 0.9;
  // The coarser cells are for a file that was rounded. Types that go together look the same there, so they only warn.
  for (const double of_spacing : {0.001, 0.006, 0.036}) {
    const bool is_exact = of_spacing < 0.002;
    Pairing pairs(cases, controls, of_spacing);
    if (is_exact && pairs.are_apart && pairs.share >= kNearlyAll && pairs.count < controls.size()) {
      say_left_out(name, pairs.count, monitor);
      return std::move(pairs.controls);
    }
    if (pairs.share < (is_exact && pairs.are_apart ? 0.05 : kNearlyAll)) continue;
    monitor.warning(
        "{}: {} of the first type's {} lie {} one of the second; if they are the same events they count twice and look "
        "clustered, so leave them out of the second",
        name, pairs.count, counted(cases.size(), "event"), is_exact ? "on" : "almost on");
    break;
  }
  return none;
}

}  // namespace stipple
