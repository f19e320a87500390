#include "core/inputs/points/false_zeros.h"

#include "core/inputs/points/point_records.h"
#include "core/io/text/number_text.h"

namespace stipple {
namespace {

bool has_zero(Vec2 p) { return p.x == 0 || p.y == 0; }

/// Blanks the points that have a 0 where their row's column of coordinates is blank. The rows are not kept with the
/// points, so this reads the source again, which is needed only where some coordinate is 0.
void blank_by_columns(std::vector<Vec2>& points, Source& source, const Reading& reading, Monitor& monitor) {
  const std::vector<std::size_t> fields = coordinate_fields(source, reading);
  if (fields.empty()) return;

  std::vector<std::size_t> blanks;
  std::size_t next = 0;
  std::size_t unexplained = 0;
  source.scan(fields, [&](const Row& row) {
    const std::size_t place = next;
    next += entries_for(row.shapes());
    const bool no_x = is_blank(row.text(fields[0]));
    const bool no_y = is_blank(row.text(fields[1]));
    if (place >= points.size() || !(no_x || no_y) || !is_somewhere(points[place])) return;
    if ((no_x && points[place].x == 0) || (no_y && points[place].y == 0)) {
      blanks.push_back(place);
    } else {
      ++unexplained;
    }
  });

  // Points that have a place though their columns are blank were not made from those.
  if (blanks.empty() || unexplained > 0) return;
  for (const std::size_t place : blanks) points[place] = kNowhere;
  monitor.warning(
      "{}: {} with blank coordinates, which another program made 0 or 0,0; each counts as having no position",
      source.name, counted(blanks.size(), "row"));
}

std::size_t most_at_one_place(Path points) {
  std::sort(points.begin(), points.end());
  std::size_t most = 0;
  for (std::size_t i = 0, run = 0; i < points.size(); ++i) {
    run = i > 0 && points[i] == points[i - 1] ? run + 1 : 1;
    most = std::max(most, run);
  }
  return most;
}

}  // namespace

void blank_false_zeros(std::vector<Vec2>& points, Source& source, bool from_columns, const Reading& reading,
                       Monitor& monitor) {
  constexpr std::size_t kFewestOthers = 10;
  if (std::none_of(points.begin(), points.end(), has_zero)) return;
  if (!from_columns) blank_by_columns(points, source, reading, monitor);

  const auto zeros = static_cast<std::size_t>(std::count(points.begin(), points.end(), Vec2{}));
  if (zeros == 0) return;
  Path others;
  std::copy_if(points.begin(), points.end(), std::back_inserter(others),
               [](Vec2 p) { return is_somewhere(p) && p != Vec2{}; });
  if (others.size() < kFewestOthers) return;

  // A real point seldom falls on exactly 0,0 where fewer than a tenth of the others have round coordinates. Nor do more
  // real points coincide there than at any other place. Both signs together are taken as proof.
  const auto round = static_cast<std::size_t>(std::count_if(others.begin(), others.end(), [](Vec2 p) {
    return has_zero(p) || (p.x == std::round(p.x) && p.y == std::round(p.y));
  }));
  const bool is_fine = 10 * round < others.size();
  const bool stands_out = zeros > 1 && zeros > most_at_one_place(std::move(others));
  if (is_fine && stands_out) {
    std::replace(points.begin(), points.end(), Vec2{}, kNowhere);
    monitor.warning("{}: {} at exactly 0,0, as programs write for blank coordinates; each counts as having no position",
                    source.name, counted(zeros, "point"));
  } else if (is_fine || stands_out) {
    monitor.warning("{}: {} at exactly 0,0, as programs write for blank coordinates; if it is no real place, blank it",
                    source.name, counted(zeros, "point"));
  }
}

}  // namespace stipple
