#include "geometry/plane/cover.h"

namespace stipple {

Cover::Cover(const Window& window, double margin, Monitor* monitor) {
  constexpr std::size_t kManyBoxes = 4096;
  constexpr std::size_t kMostBoxes = 1 << 20;
  std::vector<Box> mixed{window.bounds().grown(margin)};
  const auto area_of = [](const Box& box) { return box.width() * box.height(); };
  while (!mixed.empty() && mixed.size() < kMostBoxes && mixed[0].longer_side() > margin &&
         static_cast<double>(mixed.size()) * area_of(mixed[0]) > 2 * window.area()) {
    std::vector<Box> halves;
    const auto axis = mixed[0].width() > mixed[0].height() ? &Vec2::x : &Vec2::y;
    std::optional<Progress> progress;
    if (monitor != nullptr && mixed.size() > kManyBoxes)
      progress.emplace(*monitor, "preparing the window", mixed.size());
    for (const Box& box : mixed) {
      if (progress) progress->advance();
      Box first = box;
      Box second = box;
      first.high.*axis = second.low.*axis = box.centre().*axis;
      for (const Box& half : {first, second}) {
        if (window.index().touches(half.grown(margin))) {
          halves.push_back(half);
        } else if (window.encloses(half.centre())) {
          boxes_.push_back(half);
        }
      }
    }
    mixed = std::move(halves);
  }
  boxes_.insert(boxes_.end(), mixed.begin(), mixed.end());
  for (const Box& box : boxes_) running_area_.push_back(running_area_.back() + area_of(box));
  for (std::uint32_t part = 0, box = 0; part <= boxes_.size(); ++part) {
    const double start = part / static_cast<double>(boxes_.size()) * area();
    while (box + 1 < boxes_.size() && running_area_[box + 1] <= start) ++box;
    guide_.push_back(box);
  }
}

Vec2 Cover::at(double pick, double up) const {
  const double wanted = pick * area();
  std::size_t k = guide_[static_cast<std::size_t>(pick * static_cast<double>(boxes_.size()))];
  while (k > 0 && running_area_[k] > wanted) --k;
  while (k + 1 < boxes_.size() && running_area_[k + 1] <= wanted) ++k;
  const Box& box = boxes_[k];
  return box.low + Vec2{(wanted - running_area_[k]) / box.height(), up * box.height()};
}

std::vector<Vec2> lattice_in(const Window& window, double count) {
  const Cover cover(window);
  const auto tries = static_cast<std::size_t>(count * cover.area() / window.area());
  std::vector<Vec2> places;
  for (std::size_t i = 0; i < tries; ++i) {
    if (const Vec2 p = cover.lattice_point(i, tries); window.encloses(p)) places.push_back(p);
  }
  return places;
}

}  // namespace stipple
