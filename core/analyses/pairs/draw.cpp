#include "core/analyses/pairs/study.h"
#include "core/analyses/shared/panels.h"

namespace stipple::pairs {

Figure draw(const Study& study) {
  using Kind = Series::Kind;
  constexpr std::size_t kMostNamed = 6;
  const bool is_g = study.settings.smoother.has_value();
  const std::vector<double>& r = study.distances;
  // L − r spreads out what K and L themselves would hide along a diagonal.
  const auto shown = [&](std::vector<double> values) {
    if (is_g) return values;
    values = l_function(std::move(values));
    for (std::size_t k = 0; k < values.size(); ++k) values[k] -= r[k];
    return values;
  };
  Panel panel{.x_label = axis_label("Distance r", study.unit()),
              .y_label = is_g ? "g(r)" : axis_label("L(r) \u2212 r", study.unit()),
              .from_zero = is_g};

  const Curve& main = study.curves.back();
  const std::vector<double> random = random_values(study, main);
  if (main.envelope && study.testing) {
    panel.series.push_back(
        {Kind::Band,
         fmt::format("{:g}% global envelope, p = {:.3g}", 100 * (1 - study.testing->alpha), main.envelope->p_value), r,
         shown(main.envelope->low), shown(main.envelope->high)});
  } else if (const std::vector<double>& sd = main.deviations.g_poisson; !sd.empty()) {
    Series& band = panel.series.emplace_back(Series{Kind::Band, "\u00b1 2 s.d., pointwise", r});
    for (std::size_t k = 0; k < r.size(); ++k) {
      band.y.push_back(random[k] - std::min(2 * sd[k], random[k]));
      band.y2.push_back(random[k] + 2 * sd[k]);
    }
  }
  if (!random.empty())
    panel.series.push_back({Kind::DashedLine, study.cross ? "Independent" : "Random", r, shown(random)});
  const bool named = study.curves.size() <= kMostNamed + 1;
  for (std::size_t i = 0; i + 1 < study.curves.size(); ++i) {
    const Curve& curve = study.curves[i];
    if (!curve.values.empty())
      panel.series.push_back({Kind::FaintLine,
                              named    ? curve.plot->name
                              : i == 0 ? "Each plot"
                                       : "",
                              r,
                              shown(curve.values),
                              {},
                              named ? i + 1 : 1});
  }
  panel.series.push_back({Kind::Line, main.plot == nullptr ? "Pooled" : "Observed", r, shown(main.values)});
  const std::string kind = study.cross ? ", between two types"
                           : std::isnan(study.curves[0].lambda2) && !study.curves[0].values.empty()
                               ? ", allowing for the trend"
                               : "";
  return {(is_g ? "Pair correlation function" : "L function") + kind, {panel}};
}

}  // namespace stipple::pairs
