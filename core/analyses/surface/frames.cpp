// The intensity in each period.

#include "core/analyses/surface/intensity.h"
#include "geometry/base/numbers.h"

namespace stipple::surface {

std::vector<Raster::Frame> frames_of(const Data& data, const Smoother& smoother, EdgeCorrection edge, Report& report) {
  constexpr std::int32_t kMostFrames = 1000;
  const Times& times = data.mapped.columns.times;
  const auto count = static_cast<std::size_t>(times.count);
  if (times.count > kMostFrames) {
    throw DataError("the {} from {} to {} are over the limit of {} bands; give a longer {}, or {} and {}",
                    times.length_text(count), times.first_text(0), times.last_text(times.count - 1), kMostFrames,
                    option::kPeriod, option::kSince, option::kUntil);
  }
  std::vector<Pattern> patterns(count);
  const Pattern& all = data.pattern();
  for (std::size_t i = 0; i < all.size(); ++i) {
    Pattern& own = patterns[static_cast<std::size_t>(times.of_row[all.rows[i]])];
    own.points.push_back(all.points[i]);
    if (!all.weights.empty()) own.weights.push_back(all.weights[i]);
  }
  std::vector<Raster::Frame> frames;
  for (std::int32_t index = 0; index < times.count; ++index) {
    frames.push_back({times.text_of(times.start(index)), times.text_of(times.start(index + 1)),
                      std::make_shared<IntensitySurface>(
                          data.mapped.plots[0].window, PointStrips(patterns[frames.size()]), smoother, edge, report)});
  }

  report.note(
      "There is a band for each of {}, from {} to {}, with that one bandwidth. The verdict is of them all together.",
      times.length_text(count), times.first_text(0), times.last_text(times.count - 1));
  for (std::int32_t index = 0; index < times.count; index += std::max(1, times.count - 1)) {
    if (times.share_known(index) > 0.9) continue;
    report.warning("the data covers only {:.0f}% of the {} {}, from {} to {}, so that band is the paler",
                   100 * times.share_known(index), index == 0 ? "first" : "last", name_of(times.period),
                   times.first_text(index), times.last_text(index));
  }
  if (all.size() < 10 * count)
    report.warning("a {} has only {} points on average, so its map shows little but chance; give a longer {}",
                   name_of(times.period), roughly(static_cast<double>(all.size()) / times.count), option::kPeriod);
  return frames;
}

std::vector<Panel> frame_panels(const std::vector<Raster::Frame>& frames, const FieldView& whole, const Data& data) {
  const Window& window = data.window();
  const auto panel_of = [&](const std::shared_ptr<const Field>& field, double factor, const std::string& title) {
    Panel panel =
        image_panel([field, factor, grid = figure_grid(window)] { return scaled(field->on_grid(grid), factor); },
                    window, data.mapped.frame, "Intensity", whole.unit);
    panel.key = {title};
    return panel;
  };
  const Times& times = data.mapped.columns.times;
  std::vector<Panel> panels{
      panel_of(whole.field, whole.factor / static_cast<double>(frames.size()),
               fmt::format("The mean {}, and below some single ones in the same colours", name_of(times.period)))};
  panels[0].wide = true;
  double top = 0;
  std::vector<std::size_t> shown{0, frames.size() / 3, 2 * frames.size() / 3, frames.size() - 1};
  shown.erase(std::unique(shown.begin(), shown.end()), shown.end());
  for (const std::size_t index : shown) {
    Panel& panel = panels.emplace_back(
        panel_of(frames[index].field, whole.factor, times.first_text(static_cast<std::int32_t>(index))));
    panel.key.push_back("to " + times.last_text(static_cast<std::int32_t>(index)));
    panel.is_bare = true;
    panel.colour_label = panel.x_label = panel.y_label = "";
    for (const double value :
         frames[index].field->on_grid(Grid::covering(window.bounds(), window.bounds().longer_side() / 200)))
      top = std::fmax(top, value * whole.factor);
  }
  for (Panel& panel : panels) panel.colour_top = top > 0 ? top : 1;
  return panels;
}

}  // namespace stipple::surface
