#include "core/analyses/shared/curve_view.h"
#include "core/analyses/shared/panels.h"
#include "core/analyses/types/steps.h"
#include "geometry/base/numbers.h"

namespace stipple::types {
namespace {

/// Returns the types of the strongest pairs, in their own order.
std::vector<std::size_t> shown_types(const Computed& computed) {
  constexpr std::size_t kFew = 10;
  constexpr std::size_t kMost = 30;
  std::vector<std::size_t> shown;
  for (const TypeTest::Pair* pair : computed.estimates.ranked) {
    // Types without a finding only fill up a small matrix.
    if (computed.relation(*pair) == Finding::Kind::Note && shown.size() >= kFew) break;
    for (const std::size_t type : {pair->a, pair->b}) {
      if (shown.size() < kMost && std::find(shown.begin(), shown.end(), type) == shown.end()) shown.push_back(type);
    }
  }
  std::sort(shown.begin(), shown.end());
  return shown;
}

Panel matrix_of(const Computed& computed) {
  const std::vector<std::size_t> shown = shown_types(computed);
  Matrix matrix{picked(computed.data.names, shown)};
  for (const std::size_t a : shown) {
    for (const std::size_t b : shown) {
      const TypeTest::Pair& pair = computed.estimates.test.pairs[TypeTable::row_of(a, b)];
      matrix.is_clear.push_back(computed.relation(pair) != Finding::Kind::Note);
      matrix.notes.push_back(matrix.is_clear.back() ? computed.data.unit().about(computed.data.distance(pair.step))
                                                    : "");
      matrix.ratios.push_back(computed.relation(pair) == Finding::Kind::Note ? kNull
                              : std::isnan(pair.ratio())                     ? kInfinity
                                                                             : pair.ratio());
    }
  }
  Panel panel{.x_label = "",
              .y_label = "",
              .key = {fmt::format("Close pairs against types that are {}, within the distance where that is clearest.",
                                  computed.null_name()),
                      computed.settings.shifts
                          ? "Red types go together, and blue ones keep apart. Blank pairs are within chance, or on the "
                            "diagonal not tested."
                          : "Red types go together, and blue ones keep apart. Blank pairs are within chance."},
              .matrix = std::move(matrix)};
  if (shown.size() < computed.data.names.size())
    panel.key.push_back(fmt::format("These are the {} of {} types that have the strongest pairs.", shown.size(),
                                    computed.data.names.size()));
  return panel;
}

std::vector<std::string> key_of(const TypeTest::Pair& pair, const Data& data) {
  return {data.names[pair.a], pair.a == pair.b ? "with itself" : "and " + data.names[pair.b]};
}

Panel curve_of(const TypeTest::Pair& pair, const Computed& computed) {
  const Data& data = computed.data;
  // Where pairs are few the range of chance is vast, and would flatten the curve.
  double top = 2;
  for (std::size_t k = 0; k < pair.k.size(); ++k)
    top = pair.expected[k] > 0 ? std::max(top, 1.2 * pair.k[k] / pair.expected[k]) : top;
  std::vector<double> high = pair.high;
  for (std::size_t k = 0; k < high.size(); ++k) high[k] = std::min(high[k], top * pair.expected[k]);
  const CurveStyle style{
      "K", axis_label("Distance r", data.unit()), "Pairs within r, over chance",
      [&](std::size_t k, double value) { return pair.expected[k] > 0 ? value / pair.expected[k] : kNull; }};
  CurveView view{.style = style,
                 .distances = even_steps(data.pairs.max_distance, data.pairs.steps),
                 .values = pair.k,
                 .label = "",
                 .reference = pair.expected,
                 .reference_label = "",
                 .band = Band{"", "", pair.low, high, true}};
  Panel panel = view.panel();
  panel.key = key_of(pair, data);
  return panel;
}

/// Shows a dot for each subject, with those of a group side by side.
Panel subjects_of(std::size_t index, const Computed& computed) {
  const Data& data = computed.data;
  const TypeTest::Pair& pair = computed.estimates.test.pairs[index];
  const GroupDifference& one = computed.estimates.differences[index];
  Panel panel{.x_label = "Subjects", .y_label = "Close pairs over chance", .key = key_of(pair, data)};
  panel.key.push_back(fmt::format("p = {:.3g}", one.p_value));
  double place = 0;
  for (std::size_t group = 0; group < data.groups.size(); ++group) {
    Series& dots =
        panel.series.emplace_back(Series{.kind = Series::Kind::Markers, .label = data.groups[group], .colour = group});
    for (std::size_t s = 0; s < one.subjects.size(); ++s) {
      if (data.design.value().group_of[s] != group) continue;
      dots.x.push_back(++place);
      dots.y.push_back(one.subjects[s].value);
    }
  }
  panel.series.push_back({.kind = Series::Kind::DashedLine, .x = {0, place + 1}, .y = {1, 1}});
  return panel;
}

}  // namespace

Figure draw(const Computed& computed) {
  Figure figure{"Which types go together, and which keep apart", {matrix_of(computed)}};
  for (const std::size_t i : computed.ranked_differences()) {
    if (figure.panels.size() < 4 && !std::isnan(computed.estimates.differences[i].p_value))
      figure.panels.push_back(subjects_of(i, computed));
  }
  if (figure.panels.size() > 1) {
    figure.panels[0].key.emplace_back("That is of all groups together. Below are the pairs in which they differ most.");
    return figure;
  }
  figure.panels[0].key.emplace_back("Below are the strongest pairs, with the range of chance in grey.");

  // The clearest pair of each relation comes first, and a type with itself only if there are too few others.
  std::vector<const TypeTest::Pair*> pairs = computed.estimates.ranked;
  std::erase_if(pairs, [](const TypeTest::Pair* pair) { return std::isnan(pair->z); });
  const auto is_finding = [&](const TypeTest::Pair* pair) {
    return pair->a != pair->b && computed.relation(*pair) != Finding::Kind::Note;
  };
  const auto end = std::stable_partition(pairs.begin(), pairs.end(), is_finding);
  const auto other =
      std::find_if(pairs.begin(), end, [&](const TypeTest::Pair* pair) { return pair->z * pairs[0]->z < 0; });
  if (other != end) std::rotate(pairs.begin() + 1, other, other + 1);
  for (std::size_t i = 0; i < std::min<std::size_t>(pairs.size(), 3); ++i)
    figure.panels.push_back(curve_of(*pairs[i], computed));
  return figure;
}

}  // namespace stipple::types
