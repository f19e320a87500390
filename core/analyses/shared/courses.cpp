#include "core/analyses/shared/courses.h"

#include "core/analyses/shared/wording.h"

namespace stipple {
namespace {

bool holds(const Ground& ground, Position position) {
  if (ground.area) return ground.area->contains(position.at);
  auto span = std::partition_point(ground.spans.begin(), ground.spans.end(),
                                   [&](const auto& one) { return one.first < position.part; });
  for (; span != ground.spans.end() && span->first == position.part; ++span) {
    if (!exceeds(span->second.from, position.at.x) && !exceeds(position.at.x, span->second.to)) return true;
  }
  return false;
}

struct Course {
  double z = 0;
  double p_value = 1;
  bool has_passed = false;  ///< It came late, but has since fallen away.
  std::array<std::array<std::size_t, 2>, 2>
      halves{};  ///< These count the events around it, and its own, in each half of the time.
};

/// Each of the periods is in order, of the events around a hotspot and of its own.
Course course_of(const std::array<std::vector<std::int32_t>, 2>& parts, std::int32_t count) {
  const auto& [around, own] = parts;
  std::vector<std::int32_t> all;
  std::merge(around.begin(), around.end(), own.begin(), own.end(), std::back_inserter(all));
  const auto rank_of = [&](std::int32_t period) {
    const auto [first, past] = std::equal_range(all.begin(), all.end(), period);
    return static_cast<double>((first - all.begin()) - (all.end() - past)) / 2;
  };
  double sum = 0;
  double lateness = 0;
  double squares = 0;
  for (const std::int32_t period : own) {
    sum += rank_of(period);
    lateness += period - (count - 1) / 2.0;
  }
  for (const std::int32_t period : all) squares += square(rank_of(period));
  const auto n = static_cast<double>(all.size());
  const double variance = static_cast<double>(around.size() * own.size()) * squares / (n * (n - 1));
  // It must change by its own count too, and not only as the ground around it goes the other way.
  if (!(variance > 0) || sum * lateness <= 0) return {};

  const auto since = [](const std::vector<std::int32_t>& some, std::int32_t period) {
    return static_cast<std::size_t>(some.end() - std::lower_bound(some.begin(), some.end(), period));
  };
  const double z = sum / std::sqrt(variance);
  const std::int32_t lately = count - (count + 4) / 5;
  const double usual = static_cast<double>(own.size() * since(around, lately)) / static_cast<double>(around.size());
  Course course{z, std::erfc(std::abs(z) / std::numbers::sqrt2),
                z > 0 && usual >= 3 && static_cast<double>(since(own, lately)) < usual / 2};
  for (const std::size_t part : {0, 1})
    course.halves[part] = {parts[part].size() - since(parts[part], count / 2), since(parts[part], count / 2)};
  // The counts that are told must bear the word out.
  const auto& [around_halves, own_halves] = course.halves;
  const double gain =
      static_cast<double>(own_halves[1] * around_halves[0]) - static_cast<double>(own_halves[0] * around_halves[1]);
  return course.has_passed || gain * z > 0 ? course : Course{};
}

}  // namespace

void add_courses(Table& layer, std::span<const Hotspot> hotspots, const Positions& positions, const Rows& rows,
                 const Times& times, double alpha, Report& report) {
  if (times.empty()) return;
  Rows order = all_rows(rows.size());
  std::sort(order.begin(), order.end(),
            [&](std::size_t a, std::size_t b) { return times.of_row[rows[a]] < times.of_row[rows[b]]; });
  std::vector<Rows> members(hotspots.size());
  parallel_for(hotspots.size(), [&](std::size_t h) {
    std::copy_if(order.begin(), order.end(), std::back_inserter(members[h]),
                 [&](std::size_t i) { return holds(hotspots[h].ground, positions[i]); });
  });
  // Children come after their parents, so each event ends with the innermost hotspot that holds it.
  std::vector<std::optional<std::size_t>> homes(rows.size());
  for (std::size_t h = 0; h < hotspots.size(); ++h) {
    for (const std::uint32_t i : members[h]) homes[i] = h;
  }
  std::vector<Course> courses(hotspots.size());
  parallel_for(courses.size(), [&](std::size_t h) {
    Rows around = order;
    std::erase_if(around, [&](std::size_t i) { return homes[i] != hotspots[h].parent; });
    courses[h] = course_of({picked(times.of_row, picked(rows, around)), picked(times.of_row, picked(rows, members[h]))},
                           times.count);
  });

  Rows rising = all_rows(courses.size());
  std::sort(rising.begin(), rising.end(),
            [&](std::size_t a, std::size_t b) { return courses[a].p_value < courses[b].p_value; });
  double least = 0;
  for (std::size_t k = 0; k < rising.size(); ++k)
    least = courses[rising[k]].p_value =
        std::clamp(courses[rising[k]].p_value * static_cast<double>(rising.size() - k), least, 1.0);

  std::vector<std::string> words;
  std::size_t changing = 0;
  for (const auto& [z, p, has_passed, halves] : courses) {
    words.emplace_back(p > alpha ? "steady" : z > 0 && !has_passed ? "growing" : "fading");
    if (p > alpha || ++changing > 3) continue;
    report.add(
        {Finding::Kind::Note,
         fmt::format(
             "Hotspot {} {}: it had {} up to {} and {} after, while the ground around it went from {} to {} ({}).",
             words.size(), has_passed ? "rose, and has faded since" : "is " + words.back(),
             counted(halves[1][0], "event"), times.last_text(times.count / 2 - 1), halves[1][1], halves[0][0],
             halves[0][1], rough_p(p)),
         p});
  }
  if (changing > 3) report.note("In all, {} hotspots grow or fade.", changing);
  if (changing < courses.size())
    report.note("{} cannot be shown to grow or fade beside the ground around, and {} marked steady.",
                counted(courses.size() - changing, changing > 0 ? "other hotspot" : "hotspot"),
                courses.size() - changing == 1 ? "is" : "are");
  layer.all_rows().set_texts("course", words);
}

}  // namespace stipple
