#pragma once

#include <vector>

#include "core/estimators/line/line_profile.h"
#include "core/inference/line/recording.h"

namespace stipple {

/// The standardised excess along one stretch, at the middle of each piece.
///
/// With the kernel k and the null's intensity λ₀, let c = Σ wᵢk, e = ∫ kλ₀, and v = ∫ k²λ₀ times the recording's
/// dispersion. Then ce/v and e²/v are in effect the observed and the expected number of events, and z is their
/// standardised_excess(). It is safe to use from many threads.
class ExcessProfile {
 public:
  /// `index` is the stretch's place in the recording.
  ExcessProfile(const Stretch& stretch, std::size_t index, const LineRecording& recording, const Pieces& pieces,
                const Smoother& smoother);

  const Profiler& profiler() const { return profiler_; }

  /// These convert between the intensity on a piece and its z. Both give null where nothing is expected.
  double z(std::size_t piece, double intensity) const;
  double intensity_at(std::size_t piece, double z) const;
  /// Returns the greater of `least` and the greatest |z| of some events on the stretch. `sums` is working space.
  double greatest(const Stretch& events, double least, std::vector<double>& sums) const;

 private:
  Profiler profiler_;
  std::vector<double> expected_;  ///< It holds e²/v for each piece.
  std::vector<double> per_sum_;   ///< It holds e/v for each piece.
  double greatest_if_empty_ = 0;
};

}  // namespace stipple
