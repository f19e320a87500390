#include "core/analyses/shared/panels.h"
#include "core/analyses/transect/steps.h"
#include "geometry/base/numbers.h"

namespace stipple::transect {
namespace {

ShapeKind if_drawn(const Computed& computed, ShapeKind kind) {
  return computed.data.survey().drawn() ? kind : ShapeKind::None;
}

void add_line(Table& table, const Computed& computed, std::size_t stretch, Interval part) {
  if (!computed.data.survey().drawn()) return;
  const Track& track = computed.data.survey().tracks[computed.data.survey().stretches[stretch].track];
  const Interval along{computed.data.start_of(stretch) + part.from, computed.data.start_of(stretch) + part.to};
  table.add_shape(track.between(along), track.heights_between(along));
}

}  // namespace

Table intensity_table(std::string_view name, const Computed& computed) {
  Table table(name, if_drawn(computed, ShapeKind::Line));
  const double factor = computed.data.density.factor;
  for (const Profile& profile : computed.estimates.profiles) {
    std::vector<double> distances;
    for (std::size_t k = 0; k < profile.values.size(); ++k) {
      distances.push_back(computed.data.start_of(profile.stretch) + profile.pieces.middle(k));
      add_line(table, computed, profile.stretch, profile.pieces[k]);
    }
    table.add_rows(distances.size())
        .set_text("transect", computed.data.id_of(profile.stretch))
        .set_count("scale", profile.scale + 1);
    table.set("bandwidth", profile.smoother.bandwidth)
        .set("distance", distances)
        .set("intensity", scaled(profile.values, factor));
    if (computed.settings.testing) table.set("lo", scaled(profile.low, factor)).set("hi", scaled(profile.high, factor));
    table.set("expected", computed.data.recording.intensity(computed.data.stretches[profile.stretch]) * factor)
        .set("z", profile.z);
  }
  return table;
}

Table summary_table(std::string_view name, const Computed& computed) {
  const std::vector<Totals>& transects = computed.data.transects;
  std::vector<const Group*> groups(transects.size());
  for (const Group& group : computed.estimates.groups) {
    for (std::size_t s = group.first; s < group.first + group.count; ++s) groups[computed.data.transect_of(s)] = &group;
  }
  Table table(name);
  const double per_t = Smoother::like_interval(computed.settings.kernel, 1).bandwidth;
  for (std::size_t t = 0; t < transects.size(); ++t) {
    const Totals& totals = transects[t];
    const Group* group = groups[t];
    const bool searched = group != nullptr && !group->minima.empty();
    const Interval near = searched ? group->curves.criterion.near_best() : Interval{kNull, kNull};
    table.add_rows(1)
        .set_text("transect", computed.data.survey().ids[t])
        .set_count("n", totals.events)
        .set("length", totals.length);
    table.set("mean", totals.weight / totals.length * computed.data.density.factor);
    table.set("t0", searched ? group->curves.criterion.t[group->minima[0]] : kNull);
    table.set("bandwidth", group != nullptr ? group->scales[0].bandwidth : kNull);
    table.set_text("kernel", computed.settings.kernel_name)
        .set_text("unit", computed.data.unit().name)
        .set("p_value", computed.estimates.tests.profile ? computed.estimates.tests.profile->p_value : kNull);
    table.set("p_k", computed.estimates.tests.k_envelope ? computed.estimates.tests.k_envelope->p_value : kNull);
    table.set("bw_lo", per_t * near.from)
        .set("bw_hi", per_t * near.to)
        .set_count("n_repeats", totals.repeats)
        .set_text("per", computed.data.density.name)
        .set_text("verdict", std::string(name_of(computed.estimates.tests.verdict)));
    const Scanline& line = computed.estimates.scanlines[t];
    table.set("spacing", line.spacing.mean).set("cv", line.spacing.cv);
    table.set("kuiper", line.kuiper).set("p_kuiper", line.p_kuiper);
  }
  return table;
}

Table criterion_table(std::string_view name, const Computed& computed) {
  Table table(name);
  for (const Group& group : computed.estimates.groups) {
    set_criterion(table.add_rows(group.curves.criterion.t.size()).set_text("transect", group.id),
                  group.curves.criterion, group.minima);
  }
  return table;
}

Table k_table(std::string_view name, const Computed& computed) {
  Table table(name);
  const std::optional<Envelope>& envelope = computed.estimates.tests.k_envelope;
  for (const Group& group : computed.estimates.groups) {
    const LineK& k = group.curves.k;
    std::vector<double> excess = k.k;
    for (std::size_t i = 0; i < excess.size(); ++i) excess[i] -= 2 * k.t[i];
    table.add_rows(k.t.size())
        .set_text("transect", group.id)
        .set("t", k.t)
        .set("k", k.k)
        .set("excess", excess)
        .set("sd_poisson", k.sd);
    if (computed.settings.testing)
      table.set("lo", envelope ? envelope->low : std::vector<double>())
          .set("hi", envelope ? envelope->high : std::vector<double>());
    table.set("expected", k.expected);
  }
  return table;
}

Table correlation_table(std::string_view name, const Computed& computed) {
  const auto& [edges, r, g, envelope] = *computed.estimates.correlation;
  Table table(name);
  table.add_rows(r.size()).set("r", r);
  table.set("r_from", std::vector(edges.begin(), edges.end() - 1))
      .set("r_to", std::vector(edges.begin() + 1, edges.end()));
  table.set("g", g).set("lo", envelope ? envelope->low : std::vector<double>());
  table.set("hi", envelope ? envelope->high : std::vector<double>());
  return table;
}

Table hotspot_table(std::string_view name, const Computed& computed) {
  Table table(name, if_drawn(computed, ShapeKind::Line));
  // A table without rows still has its fields.
  const auto add = [&](std::size_t rows, const Hotspot& hotspot) {
    const double start = computed.data.start_of(hotspot.stretch);
    const Stretch& stretch = computed.data.stretches[hotspot.stretch];
    const auto first = static_cast<std::size_t>(
        std::lower_bound(stretch.x.begin(), stretch.x.end(), hotspot.span.from) - stretch.x.begin());
    std::size_t past = first;
    double weight = 0;
    while (past < stretch.x.size() && stretch.x[past] <= hotspot.span.to) weight += stretch.weight(past++);
    table.add_rows(rows)
        .set_text("transect", computed.data.id_of(hotspot.stretch))
        .set("dist_from", start + hotspot.span.from);
    table.set("dist_to", start + hotspot.span.to)
        .set_count("n", past - first)
        .set("peak", hotspot.peak * computed.data.density.factor);
    table.set_count("rank", table.rows())
        .set("expected", computed.data.recording.intensity(stretch) * hotspot.span.length())
        .set("z", hotspot.z)
        .set("p_value", hotspot.p_value)
        .set("bandwidth", hotspot.bandwidth);
    if (!computed.data.placed.weights.empty()) table.set("weight", weight);
  };
  add(0, {});
  for (const Hotspot& hotspot : computed.estimates.hotspots()) {
    add(1, hotspot);
    add_line(table, computed, hotspot.stretch, hotspot.span);
  }
  return table;
}

Table event_table(std::string_view name, const Computed& computed) {
  const TransectEvents& placed = computed.data.placed;
  Table table(name, if_drawn(computed, ShapeKind::Point));
  for (std::size_t i = 0; i < placed.events.size(); ++i) {
    const Event& event = placed.events[i];
    const Track* track = event.track != Event::kNone ? &computed.data.survey().tracks[event.track] : nullptr;
    table.add_rows(1)
        .set_text("transect", track != nullptr ? computed.data.survey().ids[track->transect] : "")
        .set("distance", event.distance);
    table.set("off_line", !placed.off_line.empty() ? placed.off_line[i] : track != nullptr ? 0 : kNull);
    table.set_text("status", std::string(status_name(event.status)))
        .set("weight", placed.weights.empty() ? 1 : placed.weights[i]);
    table.set("source_id", static_cast<double>(placed.ids[event.record]), FieldType::Integer);
    if (!computed.data.survey().drawn()) continue;
    const bool on_line = track != nullptr && event.status != EventStatus::PastEnd;
    const Vec2 p = !placed.points.empty() ? placed.points[i] : on_line ? track->point_at(event.distance) : kNowhere;
    // A point that came without a height has that of its place on the line, and without either it has no shape.
    std::vector<double> height = track != nullptr ? track->height_at(event.distance) : std::vector<double>{};
    if (!placed.heights.empty()) height = {placed.heights[i]};
    const bool lacks_height = computed.settings.input.survey.true_length && (height.empty() || std::isnan(height[0]));
    table.add_shape(std::span(lacks_height ? &kNowhere : &p, 1), height);
  }
  return table;
}

}  // namespace stipple::transect
