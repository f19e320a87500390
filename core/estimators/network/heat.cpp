#include "core/estimators/network/heat.h"

#include <Eigen/SparseLU>
#include <cassert>
#include <complex>

#include "geometry/base/error.h"
#include "geometry/base/parallel.h"

namespace stipple {
namespace {

using Complex = std::complex<double>;

/// Solves sF − F″/2 = the events, with κ² = 2s. On an edge, F is the events' own Σ w exp(−κ|x − xᵢ|)/κ, plus the two
/// exponentials that bring it to the values at the nodes.
class Transformed {
 public:
  Transformed(const Network& network, const Places& events, Complex kappa)
      : network_(network), events_(events), kappa_(kappa), own_(network.edges().size()) {
    // Each edge adds to the equations of its two nodes.
    const auto size = static_cast<Eigen::Index>(network.nodes().size());
    std::vector<Eigen::Triplet<Complex>> terms;
    Eigen::VectorXcd sources = Eigen::VectorXcd::Zero(size);
    for (std::size_t e = 0; e < own_.size(); ++e) {
      const Network::Edge& edge = network.edges()[e];
      for (std::size_t i = events.first[e]; i < events.first[e + 1]; ++i) {
        own_[e][0] += events.weights[i] / kappa * decay(events.places[i].offset);
        own_[e][1] += events.weights[i] / kappa * decay(edge.length - events.places[i].offset);
      }
      // The slopes that leave a node add up to zero.
      const Complex across = 2.0 * decay(edge.length) / coupling(edge.length);
      const Complex same = 2.0 / coupling(edge.length) - 1.0;
      const std::array ends{static_cast<int>(edge.from), static_cast<int>(edge.to)};
      for (std::size_t side = 0; side < 2; ++side) {
        terms.emplace_back(ends[side], ends[side], same);
        terms.emplace_back(ends[side], ends[1 - side], -across);
        sources[ends[side]] += (same + 1.0) * own_[e][side] - across * own_[e][1 - side];
      }
    }

    Eigen::SparseMatrix<Complex> system(size, size);
    system.setFromTriplets(terms.begin(), terms.end());
    const Eigen::SparseLU<Eigen::SparseMatrix<Complex>> solver(system);
    if (solver.info() != Eigen::Success)
      throw DataError("heat cannot be diffused on these lines; choose another kernel");
    at_nodes_ = solver.solve(sources);
  }

  /// Adds the imaginary part of factor·F at the sites on an edge.
  void add(std::size_t e, Complex factor, const Places& at, std::vector<double>& values) const {
    const Network::Edge& edge = network_.edges()[e];
    const Complex start = at_nodes_[static_cast<Eigen::Index>(edge.from)] - own_[e][0];
    const Complex end = at_nodes_[static_cast<Eigen::Index>(edge.to)] - own_[e][1];

    // Each exponential is carried along from its end of the edge, and takes in the events that it passes.
    Complex carried = (start - decay(edge.length) * end) / coupling(edge.length);
    double here = 0;
    const auto move_to = [&](double offset) { carried *= decay(std::abs(offset - std::exchange(here, offset))); };
    std::size_t i = events_.first[e];
    for (std::size_t site = at.first[e]; site < at.first[e + 1]; ++site) {
      for (; i < events_.first[e + 1] && events_.places[i].offset <= at.places[site].offset; ++i) {
        move_to(events_.places[i].offset);
        carried += events_.weights[i] / kappa_;
      }
      move_to(at.places[site].offset);
      values[site] += (factor * carried).imag();
    }

    // The second runs backwards. An event exactly on a site was taken in by the first.
    carried = (end - decay(edge.length) * start) / coupling(edge.length);
    here = edge.length;
    i = events_.first[e + 1];
    for (std::size_t site = at.first[e + 1]; site-- > at.first[e];) {
      for (; i > events_.first[e] && events_.places[i - 1].offset > at.places[site].offset; --i) {
        move_to(events_.places[i - 1].offset);
        carried += events_.weights[i - 1] / kappa_;
      }
      move_to(at.places[site].offset);
      values[site] += (factor * carried).imag();
    }
  }

 private:
  Complex decay(double distance) const { return std::exp(-kappa_ * distance); }
  /// 1 − decay², which keeps its digits on a tiny edge.
  Complex coupling(double length) const {
    const Complex z = kappa_ * length;
    return std::abs(z) < 1 ? 2.0 * std::exp(-z) * std::sinh(z) : 1.0 - std::exp(-2.0 * z);
  }

  const Network& network_;
  const Places& events_;
  Complex kappa_;
  std::vector<std::array<Complex, 2>> own_;  ///< The events' own term at both ends of each edge.
  Eigen::VectorXcd at_nodes_;
};

}  // namespace

std::vector<double> diffuse(const Network& network, double sd, const Places& events, const Places& at,
                            Monitor& monitor) {
  assert(sd > 0);
  assert(events.first.size() == network.edges().size() + 1 && at.first.size() == events.first.size());
  constexpr std::size_t kHalf = 8;  // The other half of the contour is its mirror image.
  constexpr double kPoints = 2 * kHalf;
  constexpr double kNoiseFloor = 1e-9;

  // The inverse transform is the midpoint rule along the contour, with the constants of Trefethen and others.
  std::vector<std::vector<double>> parts(kHalf);
  Progress progress(monitor, "diffusion", kHalf);
  parallel_for(kHalf, [&](std::size_t k) {
    const double angle = (static_cast<double>(k) + 0.5) * kPi / kHalf;
    const double cot = 1 / std::tan(0.6407 * angle);
    const Complex z = kPoints * Complex(0.5017 * angle * cot - 0.6122, 0.2645 * angle);
    const Complex slope = kPoints * Complex(0.5017 * (cot - 0.6407 * angle * (1 + cot * cot)), 0.2645);
    const Transformed transformed(network, events, std::sqrt(2.0 * z) / sd);
    parts[k].resize(at.size());
    for (std::size_t edge = 0; edge < network.edges().size(); ++edge) {
      if (at.first[edge] < at.first[edge + 1])
        transformed.add(edge, std::exp(z) * slope / (kHalf * sd * sd), at, parts[k]);
    }
    progress.advance();
  });

  // Far from all events the terms cancel to noise, which may be negative.
  std::vector<double> values(at.size());
  const double floor = kNoiseFloor * events.total() / static_cast<double>(events.size()) / sd;
  for (std::size_t site = 0; site < values.size(); ++site) {
    for (const std::vector<double>& part : parts) values[site] += part[site];
    if (values[site] < floor) values[site] = 0;
  }
  return values;
}

}  // namespace stipple
