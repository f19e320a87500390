#pragma once

#include "core/estimators/pairs/type_pairs.h"
#include "core/inference/nulls/shifts.h"

namespace stipple {

/// The points of one plot with their types, and the tables of TypePairs that they give as they are, shuffled or
/// shifted. It is safe to use from many threads.
class TypedPlot {
 public:
  /// Each point has the label at its row, and the compartment too unless there are none. The window and the labels must
  /// outlive this, and `pairs` must be that of the window.
  TypedPlot(const Window& window, std::shared_ptr<const TypePairs> pairs, const PairSettings& settings,
            const Pattern& points, const TypeLabels& labels, const std::vector<std::uint32_t>& compartments);

  const TypeTable& table() const { return pairs_->table(); }
  /// For each row of the table, this is the number of possible pairs over the area. A sum divided by it is K.
  const std::vector<double>& scales() const { return scales_; }
  bool has_compartments() const { return parts_.size() > 1; }
  /// Says whether a type shares a compartment with another, so that a shuffle can move it.
  bool is_shuffled(std::size_t type) const;

  TypePairs::Sums observed(const Monitor& monitor) const;
  /// Returns a table for each stream, with the types shuffled within each compartment.
  std::vector<std::vector<double>> shuffled(std::span<Random> streams, const Monitor& monitor) const;
  /// Does the same with each type shifted against each lower one. The sums are scaled to the whole window, in their
  /// mean and their variance. A type has no sums with itself.
  std::vector<std::vector<double>> shifted(std::span<Random> streams, Monitor& monitor) const;

 private:
  struct Compartment {
    Rows members;
    TypeLabels sorted;
  };

  std::vector<double> scales_of(const Rows& first, const Rows& second, double area) const;

  const Window& window_;
  std::shared_ptr<const TypePairs> pairs_;
  PairSettings settings_;
  const TypeLabels& labels_;
  PointStrips points_;
  std::vector<Compartment> parts_;
  std::vector<double> scales_;
};

}  // namespace stipple
