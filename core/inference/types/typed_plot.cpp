#include "core/inference/types/typed_plot.h"

#include <map>

namespace stipple {

TypedPlot::TypedPlot(const Window& window, std::shared_ptr<const TypePairs> pairs, const PairSettings& settings,
                     const Pattern& points, const TypeLabels& labels, const std::vector<std::uint32_t>& compartments)
    : window_(window),
      pairs_(std::move(pairs)),
      settings_(settings),
      labels_(labels),
      points_(pairs_->sorted(points)),
      scales_(scales_of(points.rows, points.rows, window.area())) {
  std::map<std::uint32_t, Compartment> parts;
  for (std::uint32_t i = 0; i < points_.size(); ++i) {
    Compartment& part = parts[compartments.empty() ? 0 : compartments[points_.rows()[i]]];
    part.members.push_back(i);
    part.sorted.push_back(labels[points_.rows()[i]]);
  }
  for (auto& [code, part] : parts) {
    std::sort(part.sorted.begin(), part.sorted.end());
    parts_.push_back(std::move(part));
  }
}

std::vector<double> TypedPlot::scales_of(const Rows& first, const Rows& second, double area) const {
  std::vector<std::array<double, 2>> counts(table().types);
  for (const std::uint32_t row : first) ++counts[labels_[row]][0];
  for (const std::uint32_t row : second) ++counts[labels_[row]][1];
  std::vector<double> scales(table().rows());
  for (std::size_t b = 0; b < counts.size(); ++b) {
    for (std::size_t a = 0; a <= b; ++a)
      scales[TypeTable::row_of(a, b)] =
          counts[a][0] * (a < b ? counts[b][1] : std::max(0.0, counts[a][0] - 1) / 2) / area;
  }
  return scales;
}

bool TypedPlot::is_shuffled(std::size_t type) const {
  return std::any_of(parts_.begin(), parts_.end(), [&](const Compartment& part) {
    return part.sorted.front() != part.sorted.back() &&
           std::binary_search(part.sorted.begin(), part.sorted.end(), type);
  });
}

TypePairs::Sums TypedPlot::observed(const Monitor& monitor) const {
  return pairs_->within(
      points_, 1, [&](std::size_t) { return picked(labels_, points_.rows()); }, monitor);
}

std::vector<std::vector<double>> TypedPlot::shuffled(std::span<Random> streams, const Monitor& monitor) const {
  const auto labels_of = [&](std::size_t k) {
    TypeLabels all(points_.size());
    for (const auto& [members, sorted] : parts_) {
      TypeLabels dealt = sorted;
      streams[k].shuffle_quickly(dealt);
      if (parts_.size() == 1) return dealt;
      for (std::size_t i = 0; i < dealt.size(); ++i) all[members[i]] = dealt[i];
    }
    return all;
  };
  return pairs_->within(points_, streams.size(), labels_of, monitor).tables;
}

std::vector<std::vector<double>> TypedPlot::shifted(std::span<Random> streams, Monitor& monitor) const {
  Pattern all = points_.pattern();
  all.weights.clear();
  const Null<Shifted> null = random_shifts(window_, {all, all});
  const auto [types, steps] = table();
  std::vector<std::vector<double>> tables;
  for (Random& random : streams) {
    const Shifted one = null.draw(random, monitor);
    const Window& window = one.overlap ? *one.overlap : window_;
    const auto pairs = one.overlap ? std::make_shared<const TypePairs>(window, settings_, types, monitor) : pairs_;
    std::vector<double>& sums = tables.emplace_back(one.has_pairs() ? pairs->across(one.sample, labels_, monitor)
                                                                    : std::vector<double>(table().size()));
    if (!one.overlap) continue;
    const std::vector<double> own = scales_of(one.sample.first.rows, one.sample.second->rows, window.area());
    for (std::size_t cell = 0; cell < sums.size(); ++cell) {
      const std::size_t row = cell / steps;
      const double independent =
          kPi * square(settings_.max_distance * static_cast<double>(cell % steps + 1) / static_cast<double>(steps));
      sums[cell] = scales_[row] *
                   (own[row] > 0 ? std::lerp(independent, sums[cell] / own[row], std::sqrt(one.share)) : independent);
    }
  }
  return tables;
}

}  // namespace stipple
