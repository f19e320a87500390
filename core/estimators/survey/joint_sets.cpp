#include "core/estimators/survey/joint_sets.h"

#include <Eigen/Eigenvalues>
#include <numeric>

#include "geometry/base/numbers.h"
#include "geometry/base/parallel.h"
#include "geometry/base/tolerance.h"

namespace stipple {
namespace {

/// Poles with no preferred direction have a peak of this height in standard errors less than once in fifty.
constexpr double kClearOnSphere = 2.5;
constexpr double kClearOnCircle = 2.1;

struct Peak {
  Vec3 at;
  double height = 0;  ///< It stands so many standard errors above its pass, and `rise` in all.
  double rise = 0;
};

/// Returns directions that cover half the sphere or the circle evenly, about `step` degrees apart.
std::vector<Vec3> even_axes(double step, bool level) {
  const auto count = static_cast<int>(level ? 180 / step : 2 * kPi / square(step * kDegree));
  const double golden_angle = 180 * (3 - std::sqrt(5.0));
  std::vector<Vec3> axes;
  axes.reserve(static_cast<std::size_t>(count));
  for (int k = 0; k < count; ++k)
    axes.push_back(
        (level ? Heading{180.0 * k / count, 0} : Heading{golden_angle * k, std::asin((k + 0.5) / count) / kDegree})
            .vector());
  return axes;
}

/// Lets the water fall from the top. Where two islands meet, the lower peak has found its pass.
std::vector<Peak> peaks_of(const Poles& poles, double smoothing, const Monitor& monitor) {
  const double step = smoothing / (poles.are_level ? 10 : 3);
  const std::vector<Vec3> nodes = even_axes(step, poles.are_level);
  std::vector<double> density(nodes.size());
  std::vector<double> squares(nodes.size());
  parallel_for(nodes.size(), [&](std::size_t k) {
    monitor.check();
    std::tie(density[k], squares[k]) = poles.kernel_sums(nodes[k], smoothing);
  });
  std::vector<std::size_t> order(nodes.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return density[a] > density[b]; });

  std::vector<Peak> peaks;
  // Capped weights leave a trough, by which the rest of an even density stands a little above its median.
  const double usual = 1.1 * median(density);
  const auto add = [&](std::size_t top, double pass) {
    // The root of a count has the same error whatever the count, and one event here counts as squares/density.
    const double floor = std::max(pass, usual);
    if (density[top] > 1.001 * floor && squares[top] > 0)
      peaks.push_back({nodes[top],
                       (std::sqrt(density[top]) - std::sqrt(floor)) * std::sqrt(2 * density[top] / squares[top]),
                       density[top] - floor});
  };
  const double near = std::cos(1.9 * step * kDegree);
  std::vector<std::size_t> towards(nodes.size());  // This leads from each rank towards that of its island's top.
  const auto top_of = [&](std::size_t rank) {
    while (towards[rank] != rank) rank = towards[rank] = towards[towards[rank]];
    return rank;
  };
  for (std::size_t rank = 0; rank < order.size() && density[order[rank]] > usual; ++rank) {
    towards[rank] = rank;
    for (std::size_t higher = 0; higher < rank; ++higher) {
      if (std::abs(dot(nodes[order[rank]], nodes[order[higher]])) < near) continue;
      const auto [high, low] = std::minmax({top_of(rank), top_of(higher)});
      if (high != low) add(order[low], density[order[rank]]);
      towards[low] = high;
    }
  }
  for (std::size_t rank = 0; rank < order.size() && density[order[rank]] > usual; ++rank) {
    if (towards[rank] == rank) add(order[rank], usual);
  }
  return peaks;
}

/// Gives each plane to a set, and each set the mean of its planes, until neither changes.
void settle(JointSets& found, const Poles& poles, const Monitor& monitor) {
  constexpr int kMostRounds = 30;
  constexpr Interval kCones{15, 45};
  const double median_in_deviations = poles.are_level ? 0.6745 : 1.1774;
  std::vector<double> cones(found.sets.size(), 25);
  for (int round = 0; round < kMostRounds; ++round) {
    monitor.check();
    std::vector<std::size_t> labels;
    std::vector<Poles> members(found.sets.size());
    std::vector<std::vector<double>> angles(found.sets.size());
    for (std::size_t i = 0; i < poles.axes.size(); ++i) {
      std::size_t label = 0;
      double least = kInfinity;
      for (std::size_t k = 0; k < found.sets.size(); ++k) {
        const double angle = angle_between(poles.axes[i], found.sets[k].pole);
        if (angle <= cones[k] && angle < least && poles.weights[i] > 0)
          std::tie(label, least) = std::pair(k + 1, angle);
      }
      labels.push_back(label);
      if (label == 0) continue;
      members[label - 1].axes.push_back(poles.axes[i]);
      members[label - 1].weights.push_back(poles.weights[i]);
      angles[label - 1].push_back(least);
    }
    if (round > 1 && labels == found.labels) return;
    found.labels = std::move(labels);

    for (std::size_t k = 0; k < found.sets.size(); ++k) {
      JointSets::Set& set = found.sets[k];
      const Poles& own = members[k];
      set.count = own.axes.size();
      set.weight = std::accumulate(own.weights.begin(), own.weights.end(), 0.0);
      if (set.count == 0) continue;
      const std::array<Vec3, 3> axes = principal_axes(own.axes, own.weights);
      set.pole = axes[0];
      Vec2 squares;
      for (const Vec3 axis : own.axes) squares = squares + Vec2{square(dot(axis, axes[1])), square(dot(axis, axes[2]))};
      set.elongation = poles.are_level ? 1 : std::sqrt(squares.x / (squares.y + kTiny));
      set.spread = spread_about(set.pole, own.axes, own.weights);
      cones[k] = std::clamp(3 * median(angles[k]) / median_in_deviations, kCones.from, kCones.to);
    }
  }
}

}  // namespace

std::array<Vec3, 3> principal_axes(const std::vector<Vec3>& axes, const std::vector<double>& weights) {
  Eigen::Matrix3d scatter = Eigen::Matrix3d::Zero();
  for (std::size_t i = 0; i < axes.size(); ++i) {
    const Eigen::Vector3d axis(axes[i].x, axes[i].y, axes[i].z);
    scatter += weights[i] * axis * axis.transpose();
  }
  const Eigen::Matrix3d vectors = Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>(scatter).eigenvectors();
  const auto column = [&](int k) { return Vec3{vectors(0, k), vectors(1, k), vectors(2, k)}; };
  return {column(2), column(1), column(0)};
}

double spread_about(Vec3 mean, const std::vector<Vec3>& axes, const std::vector<double>& weights) {
  double squares = 0;
  for (std::size_t i = 0; i < axes.size(); ++i) squares += weights[i] * square(angle_between(axes[i], mean));
  return std::sqrt(squares / std::accumulate(weights.begin(), weights.end(), 0.0));
}

std::pair<double, double> Poles::kernel_sums(Vec3 at, double smoothing) const {
  constexpr double kNegligible = -14;
  const double concentration = 0.5 / square(smoothing * kDegree);
  std::pair<double, double> sums;
  double term = 0;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    const double exponent = concentration * (square(dot(axes[i], at)) - 1);
    if (exponent > kNegligible) term += weights[i] * std::exp(exponent);
    if (i + 1 < sources.size() && sources[i + 1] == sources[i]) continue;
    sums.first += term;
    sums.second += square(std::exchange(term, 0));
  }
  return sums;
}

JointSets JointSets::find(const Poles& poles, std::optional<std::size_t> wanted, const Monitor& monitor) {
  assert(poles.axes.size() == poles.weights.size());
  const double clear = poles.are_level ? kClearOnCircle : kClearOnSphere;
  std::vector<Peak> peaks = peaks_of(poles, Poles::kSmoothing, monitor);
  // Peaks are better if more of those wanted are clear, or else if more of them are there at all.
  const auto merit = [&](const std::vector<Peak>& some) {
    const auto above = [&](double height) {
      return std::min(wanted.value_or(0),
                      static_cast<std::size_t>(std::count_if(some.begin(), some.end(),
                                                             [&](const Peak& one) { return one.height >= height; })));
    };
    return std::pair(above(clear), above(0));
  };
  for (const double smoothing : {7, 5}) {
    if (!(wanted > 1) || merit(peaks).first == wanted) break;
    if (std::vector<Peak> finer = peaks_of(poles, smoothing, monitor); merit(finer) > merit(peaks))
      peaks = std::move(finer);
  }
  if (!wanted) std::erase_if(peaks, [&](const Peak& peak) { return peak.height < clear; });
  // The main set is the heaviest. Any others that are asked for are the clearest.
  std::sort(peaks.begin(), peaks.end(),
            [&](const Peak& a, const Peak& b) { return wanted == 1 ? a.rise > b.rise : a.height > b.height; });
  peaks.resize(std::min(peaks.size(), wanted.value_or(peaks.size())));

  JointSets found;
  for (const Peak& peak : peaks) found.sets.push_back({.pole = peak.at, .is_clear = peak.height >= clear});
  settle(found, poles, monitor);

  std::vector<std::size_t> order(found.sets.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return found.sets[a].weight > found.sets[b].weight; });
  JointSets sorted;
  std::vector<std::size_t> numbers(order.size() + 1);
  for (const std::size_t k : order) {
    if (found.sets[k].count == 0) continue;
    sorted.sets.push_back(found.sets[k]);
    numbers[k + 1] = sorted.sets.size();
  }
  for (const std::size_t label : found.labels) sorted.labels.push_back(numbers[label]);
  return sorted;
}

}  // namespace stipple
