#include "core/analyses/pairs/study.h"

namespace stipple::pairs {
namespace {

Table& add_rows(Table& table, std::size_t count, const Curve& curve, const Job& job) {
  table.add_rows(count);
  return job.args.given(kBy) ? table.set_text("group", curve.plot != nullptr ? curve.plot->name : "") : table;
}

void add_summary(Table& table, const Study& study, const Curve& curve, const Job& job) {
  std::size_t n = 0;
  std::size_t others = 0;
  std::size_t repeats = 0;
  double area = 0;
  double perimeter = 0;
  for (const Curve& part :
       curve.plot != nullptr ? std::span(&curve, 1) : std::span(study.curves).first(study.mapped.plots.size())) {
    n += part.plot->pattern.size();
    others += part.plot->other.size();
    repeats += part.repeats;
    area += part.plot->window->area();
    perimeter += part.plot->window->perimeter();
  }
  const bool whole = &curve == &study.curves.back();
  add_rows(table, 1, curve, job)
      .set_count("n", n)
      .set("n_outside", whole ? static_cast<double>(study.mapped.outside) : kNull, FieldType::Integer);
  table.set_count("n_repeats", repeats)
      .set("area", area)
      .set("perimeter", perimeter)
      .set("intensity", static_cast<double>(n) / area * study.density.factor);
  table.set("bandwidth", study.settings.smoother ? study.settings.smoother->bandwidth : kNull)
      .set_text("correction", job.args.text(kCorrection));
  table.set_text("unit", study.unit().name)
      .set("p_value", curve.envelope ? curve.envelope->p_value : kNull)
      .set_text("per", study.density.name);
  if (study.cross) table.set_count("n_other", others);
  if (job.args.is(kTrend, "auto")) table.set("trend_bw", curve.trend_bandwidth);
}

}  // namespace

Result report(const Study& study, const LayerSpec& main, void (*set_curve)(Table&, const Curve&, const Job&),
              const Wishes& wishes, Job& job) {
  describe(study, job);
  Result result{{Table(main.name), Table(kSummary.name), Table(kStudyArea.name, ShapeKind::Area)}};
  Table& values = result.tables[0];
  Table& areas = result.tables[2];
  for (const Curve& curve : study.curves) {
    set_curve(add_rows(values, study.distances.size(), curve, job).set("r", study.distances), curve, job);
    if (curve.envelope) values.set("lo", curve.envelope->low).set("hi", curve.envelope->high);
    if (curve.plot == nullptr) values.set("sd_between", curve.between);
    add_summary(result.tables[1], study, curve, job);
    if (curve.plot == nullptr || !wishes.has(kStudyArea)) continue;
    add_rows(areas, 1, curve, job).set("area", curve.plot->window->area()).add_shape(curve.plot->window->polygons());
  }
  if (wishes.has(kStudyArea)) areas.send_home(study.mapped.frame);
  if (wishes.figure) result.figure = draw(study);
  return result;
}

}  // namespace stipple::pairs
