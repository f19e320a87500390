#include "core/analyses/shared/panels.h"
#include "core/analyses/surface/intensity.h"
#include "geometry/base/numbers.h"

namespace stipple::surface {
namespace {

class TiledIntensity : public Tiling {
 public:
  explicit TiledIntensity(IntensitySettings settings)
      : Tiling(settings.shared.mapped), settings_(std::move(settings)) {}

  TilePlan plan(const Census& census, Report& report) override {
    mapped_ = whole(census, report);
    const Window& window = *mapped_.plots[0].window;
    const double spacing = std::sqrt(window.area() / static_cast<double>(census.points));
    smoother_ = {settings_.shared.kernel,
                 *plausible_length(settings_.bandwidth, {spacing / 100, 2 * window.bounds().diagonal()},
                                   mapped_.frame.unit(), report)};
    density_ = Density::per_area(settings_.shared.per, mapped_.frame.unit());
    report.note("{} in {}.", counted(census.points, "point"),
                describe_density(census.weight, window.area(), density_, mapped_.frame.unit()));
    report.note("The bandwidth is {}. A map of partitions has no verdict; the pair correlation function gives one.",
                mapped_.frame.unit().show(smoother_.bandwidth));
    PackedValues packed;
    window.pack(packed);
    packed.put(smoother_, density_.factor);
    return {.shared = std::move(packed).bytes(),
            .reach = widened(smoother_.planar_reach()) + window.slack(),
            .figure = figure_grid(window)};
  }

  std::vector<double> work(PackedValues shared, const Tile& tile, Monitor& monitor) const override {
    const auto window = std::make_shared<const Window>(Window::unpack(shared));
    Smoother smoother;
    double factor = 1;
    shared.take(smoother, factor);
    return scaled(
        IntensitySurface(window, PointStrips(tile.own), smoother, settings_.edge, monitor).on_grid(tile.cells), factor);
  }

  void finish(std::vector<double> sums, Report& report) const override {
    const auto& window = mapped_.plots[0].window;
    const FieldView view{
        std::make_shared<IntensitySurface>(window, PointStrips(Pattern{}), smoother_, settings_.edge, report),
        density_.factor, "per " + density_.name};
    FieldOutput(settings_.output, kValues, mapped_, settings_.shared.mapped.reading, report)
        .add(view, smoother_, report);
    report.record(kBandwidth, smoother_.bandwidth);
    if (!report.wants_figure) return;
    const Unit& unit = mapped_.frame.unit();
    const Density shown = density_.for_area(window->area(), unit);
    report.result.figure = {"Intensity at a bandwidth of " + unit.about(smoother_.bandwidth, 3),
                            {image_panel([cells = scaled(sums, shown.factor / density_.factor)] { return cells; },
                                         *window, mapped_.frame, "Intensity", "per " + shown.name)}};
  }

 private:
  IntensitySettings settings_;
  MappedPoints mapped_;
  Smoother smoother_;
  Density density_;
};

}  // namespace

std::unique_ptr<Tiling> tile_intensity(const Arguments& args) {
  refuse_on_partitions(args, {&kAdaptive, &kAt.path, &option::kTimeField});
  if (!parse_length(args.text(kBandwidth))) {
    throw UsageError(
        "{} {} needs all the points in one process; choose it on a part of the window, and give it as a length",
        kBandwidth, args.text(kBandwidth));
  }
  IntensitySettings settings = IntensitySettings::from(args);
  settings.shared.mapped.takes_lines = false;
  return std::make_unique<TiledIntensity>(std::move(settings));
}

}  // namespace stipple::surface
