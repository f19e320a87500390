#include "core/analyses/shared/panels.h"
#include "core/analyses/survey/orientation.h"

namespace stipple::orientation {
namespace {

using Kind = Series::Kind;

/// Projects an axis from the lower hemisphere onto the unit disc, keeping areas.
Vec2 on_net(Vec3 axis) { return (axis.z > 0 ? -1 : 1) / std::sqrt(1 + std::abs(axis.z)) * axis.plan(); }

Vec2 towards(double azimuth) { return Heading{azimuth}.vector().plan(); }

/// Adds the circle of directions at an angle from an axis. It is broken where it leaves by the rim.
void add_cone(Series& series, Vec3 axis, double angle) {
  const Heading own = Heading::of(axis);
  const Vec3 side = Heading{own.azimuth + 90}.vector();
  const Vec3 up = Heading{own.azimuth, own.plunge - 90}.vector();
  Path path;
  for (int turn = 0; turn <= 720; ++turn) {
    const Vec2 ring = std::sin(angle * kDegree) * towards(turn / 2.0);
    const auto part = [&](double Vec3::*way) {
      return std::cos(angle * kDegree) * axis.*way + ring.x * side.*way + ring.y * up.*way;
    };
    const Vec2 p = on_net({part(&Vec3::x), part(&Vec3::y), part(&Vec3::z)});
    if (!path.empty() && norm(p - path.back()) > 1) add_path(series, std::exchange(path, {}));
    path.push_back(p);
  }
  add_path(series, path);
}

/// Returns the rim with a tick every ten degrees, and a long one to the north.
Series rim() {
  Series lines{Kind::Outline};
  Path circle;
  for (int azimuth = 0; azimuth <= 360; azimuth += 2) {
    circle.push_back(towards(azimuth));
    if (azimuth % 10 == 0)
      add_path(lines, {circle.back(), (azimuth % 360 == 0 ? 1.1 : azimuth % 90 == 0 ? 1.05 : 1.02) * circle.back()});
  }
  add_path(lines, circle);
  add_path(lines, {{-0.02, 1.06}, {0, 1.1}, {0.02, 1.06}});
  return lines;
}

std::string label_of(const Data& data, const JointSets& found, std::size_t k) {
  return fmt::format("Set {} {}", k + 1, attitude_text(found.sets[k].pole, data.poles.are_level));
}

Panel stereonet(const Data& data, const JointSets& found) {
  Panel panel{.series = {rim()},
              .map = true,
              .key = {"Poles on the lower hemisphere, equal area, with north at the top.",
                      "A large dot is a set's mean pole, and the arc of its colour is its mean plane."},
              .is_bare = true,
              .has_frame = false};
  std::vector<Series> dots{{.kind = Kind::Spots, .label = "In no set", .colour = 6}};
  std::vector<Series> means;
  for (std::size_t k = 0; k < found.sets.size(); ++k) {
    dots.push_back({.kind = Kind::Spots, .label = label_of(data, found, k), .colour = k});
    add_cone(panel.series.emplace_back(Series{.kind = Kind::Line, .colour = k}), found.sets[k].pole, 90);
    const Vec2 mean = on_net(found.sets[k].pole);
    means.push_back({.kind = Kind::Markers, .x = {mean.x}, .y = {mean.y}, .colour = k});
  }
  constexpr std::size_t kMostDots = 5000;
  for (std::size_t i = 0; i < data.rows.size(); i += data.rows.size() / kMostDots + 1) {
    dots[found.labels[i]].x.push_back(on_net(data.poles.axes[i]).x);
    dots[found.labels[i]].y.push_back(on_net(data.poles.axes[i]).y);
  }
  std::rotate(dots.begin(), dots.begin() + 1, dots.end());
  panel.series.insert(panel.series.end(), dots.begin(), dots.end());

  Series lines{Kind::Crosses, "Direction of a line"};
  const std::optional<Vec3> common = data.headings.common();
  for (const Vec3 direction : common ? std::vector{*common} : data.headings.directions) {
    lines.x.push_back(on_net(direction).x);
    lines.y.push_back(on_net(direction).y);
  }
  Series blind{Kind::DashedLine, "Edges of the blind zone"};
  if (common) add_cone(blind, *common, 90 - kBlindAngle);
  panel.series.insert(panel.series.end(), {lines, blind});
  panel.series.insert(panel.series.end(), means.begin(), means.end());
  return panel;
}

/// The area of a petal follows its weight, and each set's part lies beyond that of the one before.
Panel rose(const Data& data, const JointSets& found) {
  constexpr std::size_t kPetals = 18;
  constexpr double kWidth = 180.0 / kPetals;
  const std::size_t parts = found.sets.size() + 1;
  std::vector<std::vector<double>> reached(kPetals, std::vector<double>(parts + 1));
  double greatest = 0;
  for (std::size_t i = 0; i < data.rows.size(); ++i) {
    std::vector<double>& petal =
        reached[static_cast<std::size_t>(wrapped(trend_of(data.poles.axes[i]) + kWidth / 2, 180) / kWidth)];
    for (std::size_t part = found.labels[i] == 0 ? parts : found.labels[i]; part <= parts; ++part)
      petal[part] += data.poles.weights[i];
    greatest = std::max(greatest, petal.back());
  }

  Panel panel{.series = {rim()},
              .map = true,
              .key = {fmt::format("North is at the top. A petal's area follows {}.",
                                  data.map ? "the length of its traces" : "its crossings, weighed by their angle")},
              .is_bare = true,
              .has_frame = false};
  for (std::size_t part = 0; part < parts; ++part) {
    const bool is_set = part + 1 < parts;
    Series& petals = panel.series.emplace_back(Series{.kind = is_set ? Kind::Filled : Kind::Outline,
                                                      .label = is_set ? label_of(data, found, part) : "In no set",
                                                      .colour = part});
    for (std::size_t k = 0; k < 2 * kPetals; ++k) {
      const Interval radii{std::sqrt(reached[k % kPetals][part] / greatest),
                           std::sqrt(reached[k % kPetals][part + 1] / greatest)};
      const auto at = [&](double radius, double side) {
        return 0.97 * radius * towards((static_cast<double>(k) + side) * kWidth);
      };
      if (radii.length() > 0)
        add_path(petals, {at(radii.from, -0.5), at(radii.to, -0.5), at(radii.to, 0.5), at(radii.from, 0.5),
                          at(radii.from, -0.5)});
    }
  }
  if (const std::optional<Vec3> common = data.placed ? data.headings.common() : std::nullopt)
    add_path(panel.series.emplace_back(Series{Kind::DashedLine, "Direction of the lines"}),
             {common->plan(), -1 * common->plan()});
  return panel;
}

}  // namespace

Figure draw(const Data& data, const JointSets& found) {
  if (data.poles.are_level) return {"Directions of the traces", {rose(data, found)}};
  return {"Poles of " + counted(data.rows.size(), "plane"), {stereonet(data, found)}};
}

}  // namespace stipple::orientation
