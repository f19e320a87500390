#include "core/estimators/kernel/distance_bins.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/estimators/kernel/distance_bins.cpp"
#include <hwy/foreach_target.h>

#include "geometry/base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

constexpr std::size_t kBlock = 256;

/// Adds terms to bins, `Width` neighbouring sums at a time. No instruction set can do this across distances, since
/// two of them may share a bin; but one vector addition updates all the moments of one.
template <std::size_t Width>
HWY_INLINE void scatter(const int32_t* HWY_RESTRICT places, const double* HWY_RESTRICT terms, std::size_t count,
                        double* HWY_RESTRICT sums) {
  const hn::CappedTag<double, Width> row;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < count; ++i) {
    double* bin = sums + places[i];
    for (std::size_t k = 0; k < Width; k += hn::Lanes(row)) {
      hn::StoreU(hn::LoadU(row, bin + k) + hn::LoadU(row, terms + Width * i + k), row, bin + k);
    }
  }
}

/// Adds w·(1, s, s², s²) to bins. It is built as (sa + b)(sc + d), which is quicker than turning columns into rows.
template <bool Weighted>
HWY_INLINE void scatter_quadratic(const int32_t* HWY_RESTRICT places, const double* HWY_RESTRICT offsets,
                                  const double* HWY_RESTRICT weights, std::size_t count, double* HWY_RESTRICT sums) {
  static constexpr std::array<double, 16> kFactors{0, 1, 1, 1, 1, 0, 0, 0, 0, 0, 1, 1, 1, 1, 0, 0};
  const hn::CappedTag<double, 4> row;
  for (std::size_t k = 0; k < 4; k += hn::Lanes(row)) {
    const auto a = hn::LoadU(row, &kFactors[k]);
    const auto b = hn::LoadU(row, &kFactors[4 + k]);
    const auto c = hn::LoadU(row, &kFactors[8 + k]);
    const auto d = hn::LoadU(row, &kFactors[12 + k]);
#pragma GCC unroll 4
    for (std::size_t i = 0; i < count; ++i) {
      double* bin = sums + places[i] + k;
      const auto s = hn::Set(row, offsets[i]);
      auto first = hn::MulAdd(s, a, b);
      if constexpr (Weighted) first = first * hn::Set(row, weights[i]);
      hn::StoreU(hn::MulAdd(first, hn::MulAdd(s, c, d), hn::LoadU(row, bin)), row, bin);
    }
  }
}

template <std::size_t Moments>
void add_block(const Lattice lattice, const double* values, const double* weights, std::size_t count, double* sums) {
  // NOLINTBEGIN(*-member-init): written before they are read, in the innermost loop
  alignas(64) std::array<int32_t, kBlock> places;
  alignas(64) std::array<double, kBlock> logarithms;
  alignas(64) std::array<double, (Moments == 8 ? 8 : 1) * kBlock> terms;
  // NOLINTEND(*-member-init)
  const Vec last = all(static_cast<double>(lattice.cells) * (1 - 0x1p-52));
  const Vec per_cell = all(1 / lattice.cell);
  const Vec split = all(lattice.halved ? lattice.split : 2);
  const Vec stride = all(lattice.halved ? 2 * Moments : Moments);
  if (lattice.logarithmic) {
    // In a loop of their own, more of these long calculations are under way at once.
    for (std::size_t i = 0; i < count; i += lanes())
      store(hn::Log(Tag(), hn::Max(load(values + i), all(std::numeric_limits<double>::min()))), &logarithms[i]);
    values = logarithms.data();
  }

  // Find each distance's bin and its terms, a vector at a time.
  for (std::size_t i = 0; i < count; i += lanes()) {
    const Vec position = clamp((load(values + i) - all(lattice.origin)) * per_cell, all(0), last);
    const Vec cell = hn::Floor(position);
    const Mask second = position - cell >= split;
    store_indices(hn::MulAdd(cell, stride, hn::IfThenElseZero(second, all(Moments))), &places[i]);
    const Vec s = position - cell - hn::IfThenElseZero(second, split);
    const Vec w = weights != nullptr ? load(weights + i) : all(1);
    if constexpr (Moments == 8) {
      const Vec ws = w * s;
      const Vec s2 = s * s;
      const Vec s4 = s2 * s2;
      hn::StoreInterleaved4(w, ws, w * s2, ws * s2, Tag(), &terms[4 * i]);
      hn::StoreInterleaved4(w * s4, ws * s4, w * s2 * s4, ws * s2 * s4, Tag(), &terms[4 * (kBlock + i)]);
    } else {
      store(Moments == 1 ? w : s, &terms[i]);
    }
  }

  // Add the terms to their bins, one distance at a time.
  if constexpr (Moments == 1) {
    scatter<1>(places.data(), terms.data(), count, sums);
  } else if constexpr (Moments == 8) {
    scatter<4>(places.data(), terms.data(), count, sums);
    scatter<4>(places.data(), &terms[4 * kBlock], count, sums + 4);
  } else if (weights != nullptr) {
    scatter_quadratic<true>(places.data(), terms.data(), weights, count, sums);
  } else {
    scatter_quadratic<false>(places.data(), terms.data(), weights, count, sums);
  }
}

void add_distances(const Lattice& lattice, const double* values, const double* weights, std::size_t count,
                   double* sums) {
  const auto add = lattice.moments == 1 ? add_block<1> : lattice.moments == 4 ? add_block<4> : add_block<8>;
  for (std::size_t i = 0; i < count; i += kBlock) {
    add(lattice, values + i, weights != nullptr ? weights + i : nullptr, std::min(kBlock, count - i), sums);
  }
}

double sum_products(const double* a, const double* b, std::size_t count) {
  Vec even = all(0);
  Vec odd = all(0);
  std::size_t i = 0;
  for (; i + 2 * lanes() <= count; i += 2 * lanes()) {
    even = hn::MulAdd(load(a + i), load(b + i), even);
    odd = hn::MulAdd(load(a + i + lanes()), load(b + i + lanes()), odd);
  }
  double total = sum(even + odd);
  for (; i < count; ++i) total += a[i] * b[i];
  return total;
}

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

HWY_EXPORT(add_distances);
HWY_EXPORT(sum_products);

void DistanceBins::add(const double* distances, const double* weights, std::size_t count) {
  assert(lattice_.moments == 1 || lattice_.moments == 4 || lattice_.moments == 8);
  HWY_DYNAMIC_DISPATCH(add_distances)(lattice_, distances, weights, count, sums_.data());
}

void DistanceBins::add(const DistanceBins& other, double share) {
  assert(other.sums_.size() == sums_.size());
  for (std::size_t i = 0; i < sums_.size(); ++i) sums_[i] += share * other.sums_[i];
}

std::array<QuadratureNode, 3> DistanceBins::nodes_of(std::size_t bin) const {
  assert(lattice_.moments == 4 && !lattice_.halved);
  static const double kNode = gauss_nodes<3>().back().place - 0.5;  // From the middle of the bin.
  const double* m = &sums_[bin * lattice_.moments];
  const double middle = static_cast<double>(bin) + 0.5;
  const double slope = (m[1] - m[0] / 2) / (2 * kNode);
  const double bend = (m[2] - m[1] + m[0] / 4) / (2 * kNode * kNode);
  return {{{lattice_.distance(middle - kNode), bend - slope},
           {lattice_.distance(middle), m[0] - 2 * bend},
           {lattice_.distance(middle + kNode), bend + slope}}};
}

double DistanceBins::sum_of(std::size_t bin, const std::function<double(double)>& f) const {
  if (sums_[bin * lattice_.moments] == 0) return 0;
  double total = 0;
  for (const QuadratureNode& node : nodes_of(bin)) total += node.weight * f(node.place);
  return total;
}

double dot_product(const double* a, const double* b, std::size_t count) {
  return HWY_DYNAMIC_DISPATCH(sum_products)(a, b, count);
}

}  // namespace stipple
#endif
