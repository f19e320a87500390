#include "plugin/plot/matrix.h"

#include <fmt/format.h>

namespace stipple::plot {
namespace {

/// The names get room by their number of letters, since the height is needed before there is a canvas.
double name_room(const Matrix& matrix) {
  std::size_t longest = 0;
  for (const auto* names : {&matrix.rows, &matrix.columns}) {
    for (const std::string& name : *names) longest = std::max(longest, name.size());
  }
  return std::min(100.0, 14 + 5.2 * static_cast<double>(longest));
}

double cell_side(const Matrix& matrix, double width) {
  return std::min(44.0, (width - name_room(matrix) - 24) /
                            static_cast<double>(std::max(matrix.rows.size(), matrix.columns.size())));
}

}  // namespace

double matrix_height(const Matrix& matrix, double width) {
  return name_room(matrix) + cell_side(matrix, width) * static_cast<double>(matrix.rows.size()) + 12;
}

void draw_matrix(Canvas& canvas, const Matrix& matrix, const Box& room) {
  const double names = name_room(matrix);
  const double side = cell_side(matrix, room.width());
  const std::size_t count = matrix.columns.size();
  const Vec2 corner{room.centre().x + (names - side * static_cast<double>(count)) / 2, room.low.y};
  const auto at = [&](double column, double row) { return corner + side * Vec2{column, row}; };
  for (std::size_t j = 0; j < count; ++j) {
    canvas.text(canvas.fitted(matrix.columns[j], names - 6),
                at(static_cast<double>(j) + 0.5, static_cast<double>(matrix.rows.size())) + Vec2{0, 4},
                {.anchor = 1, .upright = true});
  }
  for (std::size_t i = 0; i < matrix.rows.size(); ++i) {
    const auto row = static_cast<double>(i);
    canvas.text(canvas.fitted(matrix.rows[i], names - 6), at(0, row + 0.5) - Vec2{4, 0}, {.anchor = 1});
    for (std::size_t j = 0; j < count; ++j) {
      const double ratio = matrix.ratios[i * count + j];
      const auto column = static_cast<double>(j);
      // A finding is never as pale as a blank, and four times chance has the full colour.
      const double strength = std::min(1.0, 0.2 + 0.4 * std::abs(std::log2(ratio)));
      const Box cell = Box{at(column, row), at(column + 1, row + 1)}.grown(-0.5);
      const bool is_clear = matrix.is_clear[i * count + j];
      canvas.fill(cell, !is_clear ? Colour::hex(0xf2f2f2) : ramp(0.5 + std::copysign(strength / 2, ratio - 1), true));
      if (!std::isfinite(ratio) || side < 20) continue;
      const std::string number = ratio < 0.995 ? fmt::format("{:.2f}", ratio) : roughly(ratio, ratio < 1.1 ? 3 : 2);
      const std::string note = matrix.notes.empty() || side < 30 ? "" : matrix.notes[i * count + j];
      const Vec2 half{std::max(canvas.width_of(number, {.size = 7}), canvas.width_of(note, {.size = 6})) / 2 + 1,
                      note.empty() ? 4.5 : 8.5};
      if (is_clear && strength > 0.7)
        canvas.fill({cell.centre() - half, cell.centre() + half}, Colour::hex(0xffffff, 0.75));
      canvas.text(number, cell.centre() - Vec2{0, half.y - 4.5}, {.size = 7, .anchor = 0.5});
      canvas.text(note, cell.centre() + Vec2{0, 4.5}, {.size = 6, .anchor = 0.5});
    }
  }
}

}  // namespace stipple::plot
