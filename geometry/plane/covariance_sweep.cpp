#include "geometry/plane/covariance_sweep.h"

namespace stipple {
namespace {

/// Sums ∫ (r − D(y))₊ dy over trapezoids for every whole r at once, as changes to a running quadratic in r.
class RampSums {
 public:
  explicit RampSums(std::size_t steps) : top_(static_cast<double>(steps)), nodes_(steps + 2) {}

  /// A trapezoid of signed height whose gap D runs linearly from a to b.
  void add(double a, double b, double height) {
    const double p = std::min(a, b);
    const double q = std::max(a, b);
    if (p >= top_) return;
    const auto first = static_cast<std::ptrdiff_t>(p) + 1;
    const auto past = static_cast<std::ptrdiff_t>(std::min(q, top_)) + 1;
    Node* nodes = nodes_.data();
    nodes[past].c0 -= height * (p + q) / 2;
    nodes[past].c1 += height;
    if (past == first) return;
    const double bend = height / (2 * (q - p));
    if (past == first + 1) {  // The bend may be huge here, and would not cancel in the running sums.
      nodes[first].own += bend * square(static_cast<double>(first) - p);
      return;
    }
    nodes[first].bend(bend, p);
    nodes[past].bend(-bend, p);
  }

  std::vector<double> values() const {
    std::vector<double> out(nodes_.size() - 1);
    Node running;
    for (std::size_t k = 0; k < out.size(); ++k) {
      running.c0 += nodes_[k].c0;
      running.c1 += nodes_[k].c1;
      running.c2 += nodes_[k].c2;
      const auto r = static_cast<double>(k);
      out[k] = running.c0 + r * (running.c1 + r * running.c2) + nodes_[k].own;
    }
    return out;
  }

 private:
  struct Node {
    double c0 = 0, c1 = 0, c2 = 0, own = 0;
    void bend(double amount, double from) {
      c0 += amount * from * from;
      c1 -= 2 * amount * from;
      c2 += amount;
    }
  };
  double top_;
  std::vector<Node> nodes_;
};

struct Vertex {
  double x, y, slope;  ///< The slope dx/dy of the edge above.
};

/// Consecutive edges that all rise or all fall, as vertices in rising order.
struct Chain {
  Box box;
  std::size_t cursor;  ///< The vertex at or below the sweep.
  double sign;
};

void add_chains(const Path& ring, std::vector<Vertex>& vertices, std::vector<Chain>& chains) {
  for (std::size_t begin = 0; begin + 1 < ring.size();) {
    std::size_t end = begin + 1;
    if (ring[end].y != ring[begin].y) {
      const double sign = ring[end].y > ring[begin].y ? 1 : -1;
      while (end + 1 < ring.size() && sign * (ring[end + 1].y - ring[end].y) > 0) ++end;
      chains.push_back({Box::around({&ring[begin], end - begin + 1}), vertices.size(), sign});
      for (std::size_t k = 0; k <= end - begin; ++k) {
        const Vec2 p = ring[sign > 0 ? begin + k : end - k];
        if (k > 0) vertices.back().slope = (p.x - vertices.back().x) / (p.y - vertices.back().y);
        vertices.push_back({p.x, p.y, 0});
      }
    }
    begin = end;
  }
}

/// Walks up two chains together, from height `low` to `high`.
void add_gaps(const Vertex* a, const Vertex* b, double low, double high, double sign, RampSums& sums) {
  const auto gap_at = [&](double y) { return std::abs(a->x + a->slope * (y - a->y) - b->x - b->slope * (y - b->y)); };
  double gap = gap_at(low);
  while (low < high) {
    const double next = std::min(a[1].y, b[1].y);
    const double next_gap = gap_at(next);
    sums.add(gap, next_gap, sign * (next - low));
    a += a[1].y == next ? 1 : 0;
    b += b[1].y == next ? 1 : 0;
    low = next;
    gap = next_gap;
  }
}

}  // namespace

std::vector<double> covariance_along(const Window& window, double angle, double step, std::size_t steps) {
  const Vec2 along = (1 / step) * heading(angle);
  const Vec2 centre = window.bounds().centre();
  std::vector<Vertex> vertices;
  vertices.reserve(2 * window.index().segments().size());
  std::vector<Chain> chains;
  Path turned;
  for (const Polygon& polygon : window.polygons()) {
    for (const Path& ring : polygon) {
      turned.resize(ring.size());
      for (std::size_t i = 0; i < ring.size(); ++i) {
        turned[i] = {dot(ring[i] - centre, along), cross(along, ring[i] - centre)};
      }
      add_chains(turned, vertices, chains);
    }
  }
  std::sort(chains.begin(), chains.end(), [](const Chain& a, const Chain& b) { return a.box.low.y < b.box.low.y; });

  RampSums sums(steps);
  const auto reach = static_cast<double>(steps);
  double shadow = 0;
  std::vector<Chain> active;
  for (const Chain& chain : chains) {
    const double low = chain.box.low.y;
    shadow += chain.box.height();
    std::erase_if(active, [&](const Chain& other) { return other.box.high.y <= low; });
    for (Chain& other : active) {
      if (std::max(other.box.low.x - chain.box.high.x, chain.box.low.x - other.box.high.x) >= reach) continue;
      while (vertices[other.cursor + 1].y <= low) ++other.cursor;
      add_gaps(&vertices[chain.cursor], &vertices[other.cursor], low, std::min(chain.box.high.y, other.box.high.y),
               chain.sign * other.sign, sums);
    }
    active.push_back(chain);
  }

  std::vector<double> shares = sums.values();
  const double scale = step * step / window.area();
  for (std::size_t k = 0; k <= steps; ++k) {
    shares[k] = std::max(0.0, 1 - scale * (static_cast<double>(k) * shadow / 2 + shares[k]));
  }
  return shares;
}

double covariance_slope(const Window& window, double angle) {
  const Vec2 along = heading(angle);
  double shadow = 0;
  for (const Segment& edge : window.index().segments()) shadow += std::abs(cross(along, edge.b - edge.a));
  return shadow / 2;
}

}  // namespace stipple
