#include "core/analyses/transect/steps.h"
#include "geometry/base/numbers.h"

namespace stipple::transect {
namespace {

Table drawn_table(const LayerSpec& layer, const Data& data, ShapeKind kind) {
  return layer.table(data.survey().drawn() ? kind : ShapeKind::None);
}

void add_line(Table& table, const Data& data, std::size_t stretch, Interval part) {
  if (!data.survey().drawn()) return;
  const Interval along{data.start_of(stretch) + part.from, data.start_of(stretch) + part.to};
  table.add_shape(data.track_of(stretch).between(along), data.track_of(stretch).heights_between(along));
}

Table intensity_layer(const Computed& computed) {
  const auto& [settings, data, estimates] = computed;
  Table table = drawn_table(kIntensity, data, ShapeKind::Line);
  const double factor = data.density.factor;
  for (const Profile& profile : estimates.profiles) {
    std::vector<double> distances;
    for (std::size_t k = 0; k < profile.values.size(); ++k) {
      distances.push_back(data.start_of(profile.stretch) + profile.pieces.middle(k));
      add_line(table, data, profile.stretch, profile.pieces[k]);
    }
    table.add_rows(distances.size()).set_text("transect", data.id_of(profile.stretch)).set("scale", profile.scale + 1);
    table.set("bandwidth", profile.smoother.bandwidth)
        .set("distance", distances)
        .set("intensity", scaled(profile.values, factor));
    table.set("expected", data.recording.intensity(data.stretches[profile.stretch]) * factor).set("z", profile.z);
    if (settings.testing) table.set("lo", scaled(profile.low, factor)).set("hi", scaled(profile.high, factor));
  }
  table.to_output_crs(data.frame());
  return table;
}

Table summary_layer(const Computed& computed, const std::optional<Judgement>& verdict) {
  const auto& [settings, data, estimates] = computed;
  std::vector<const Group*> groups(data.transects.size());
  for (const Group& group : estimates.groups) {
    for (std::size_t s = group.first; s < group.first + group.count; ++s) groups[data.transect_of(s)] = &group;
  }
  Table table = kSummary.table();
  const double per_t = Smoother::like_interval(settings.kernel, 1).bandwidth;
  for (std::size_t t = 0; t < data.transects.size(); ++t) {
    const Totals& totals = data.transects[t];
    const auto& [spacing, kuiper, p_kuiper] = estimates.scanlines[t];
    table.add_rows(1)
        .set_text("transect", data.survey().ids[t])
        .set("n", totals.events)
        .set("n_repeats", totals.repeats);
    table.set("length", totals.length).set("mean", totals.weight / totals.length * data.density.factor);
    table.set("spacing", spacing.mean).set("cv", spacing.cv).set("kuiper", kuiper).set("p_kuiper", p_kuiper);
    if (groups[t] != nullptr) table.set("bandwidth", groups[t]->bandwidth());
    if (groups[t] == nullptr || groups[t]->minima.empty()) continue;
    const Criterion& criterion = groups[t]->curves.criterion;
    table.set("t0", criterion.t[groups[t]->minima[0]])
        .set("bw_lo", per_t * criterion.near_best().from)
        .set("bw_hi", per_t * criterion.near_best().to);
  }
  set_verdict(table.all_rows(), verdict)
      .set("p_value", estimates.evidence.p_of_scan())
      .set("p_k", estimates.evidence.p_of_curves());
  table.set_text("unit", data.unit().name).set_text("per", data.density.name);
  if (settings.input.survey.exposure_field) table.set("exp_power", data.power);
  if (settings.question != Question::Pairs) table.set_text("kernel", settings.kernel_name);
  return table;
}

Table k_layer(const Computed& computed) {
  Table table = kKFunction.table();
  for (const Group& group : computed.estimates.groups) {
    const LineK& k = group.curves.k;
    table.add_rows(k.t.size())
        .set_text("transect", group.id)
        .set("t", k.t)
        .set("k", k.k)
        .set("sd_poisson", k.sd)
        .set("expected", k.expected);
    table.set("excess", all_rows(k.t.size()), [&](std::size_t i) { return k.k[i] - 2 * k.t[i]; });
    if (computed.settings.testing) table.set("lo", kNull).set("hi", kNull);
    for (const Envelope& envelope : computed.estimates.evidence.envelopes)
      table.set("lo", envelope.low).set("hi", envelope.high);
  }
  return table;
}

}  // namespace

void add_layers(const Computed& computed, Report& report) {
  const Data& data = computed.data;
  const Estimates& estimates = computed.estimates;
  if (report.wants(kIntensity)) report.add(intensity_layer(computed));
  if (report.wants(kSummary)) report.add(summary_layer(computed, report.result.verdict));
  if (report.wants(kKFunction)) report.add(k_layer(computed));
  if (report.wants(kEventLayer)) report.add(transect_event_layer(kEventLayer, data.placed, report));

  Table& criterion = report.add(kCriterion.table());
  for (const Group& group : estimates.groups)
    set_criterion(criterion.add_rows(group.curves.criterion.t.size()).set_text("transect", group.id),
                  group.curves.criterion, group.minima);

  const auto add_span = [&](Table& table, const Ground& ground) {
    const auto [stretch, span] = ground.spans[0];
    table.set_text("transect", data.id_of(stretch)).set("dist_from", data.start_of(stretch) + span.from);
    if (const auto& time = computed.settings.input.survey.time) {
      table.set_text("start", time->text(data.start_of(stretch) + span.from, 0));
      table.set_text("end", time->text(data.start_of(stretch) + span.to, 0));
    }
    add_line(table.set("dist_to", data.start_of(stretch) + span.to), data, stretch, span);
  };
  Table hotspots = hotspot_layer(drawn_table(kHotspots, data, ShapeKind::Line), estimates.evidence.hotspots(),
                                 data.density.factor, data.weighted(), data.frame(), add_span);
  if (const Times& times = data.placed.columns.times; !times.empty()) {
    const auto [positions, rows] = data.events();
    add_courses(hotspots, estimates.evidence.hotspots(), positions, rows, times, estimates.evidence.alpha, report);
  }
  report.add(std::move(hotspots));

  if (!estimates.correlation) return;
  const auto& [edges, r, g, envelopes] = *estimates.correlation;
  Table& count = report.add(kCorrelation.table()).add_rows(r.size()).set("r", r).set("g", g);
  count.set("r_from", std::vector(edges.begin(), edges.end() - 1))
      .set("r_to", std::vector(edges.begin() + 1, edges.end()));
  for (const Envelope& envelope : envelopes) count.set("lo", envelope.low).set("hi", envelope.high);
}

}  // namespace stipple::transect
