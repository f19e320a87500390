#include "core/analyses/transect/steps.h"
#include "core/inference/nulls/line_nulls.h"
#include "geometry/base/numbers.h"

namespace stipple::transect {
namespace {

/// Scatters the events on each transect by itself. A transect with under two events gets none.
Null<Stretches> within_transects(const Data& data) {
  std::vector<std::pair<std::size_t, Null<Stretches>>> parts;
  std::vector<bool> taken(data.transects.size());
  for (const std::size_t s : data.recording.order) {
    const std::size_t t = data.transect_of(s);
    if (taken[t] || data.transects[t].events < 2 || !(data.transects[t].weight > 0)) continue;
    taken[t] = true;
    const std::span<const Stretch> own = data.stretches_of(t);
    parts.emplace_back(data.transects[t].first,
                       scattered_events({own.begin(), own.end()}, data.recording.part(own, data.transects[t].first)));
  }
  return {"random events on each transect", [parts, size = data.stretches.size()](Random& random, Monitor& monitor) {
            Stretches out(size);
            for (const auto& [first, null] : parts) {
              Stretches own = null.draw(random, monitor);
              std::move(own.begin(), own.end(), out.data() + first);
            }
            return out;
          }};
}

double kuiper_of(const Stretches& events, std::size_t transect, const Data& data) {
  const Totals& own = data.transects[transect];
  if (own.events < 2) return kNull;
  return kuiper_v(std::span(events).subspan(own.first, own.stretches), data.stretches_of(transect));
}

/// Makes ten bins to a power of ten, from where one pair is expected, or else fifty even ones.
std::vector<double> bin_edges(const Data& data, bool logarithmic) {
  const double last = data.max_distance.value_or(median_length(data.stretches) / 2);
  const double first = std::min(last / 4, data.spacing() * std::max(0.01, 4 / static_cast<double>(data.all.events)));
  std::vector<double> edges = even_steps(last, 50);
  edges.insert(edges.begin(), 0);
  if (logarithmic) edges = geometric_steps(first, last, 1 + static_cast<std::size_t>(10 * std::log10(last / first)));
  // Rounded distances are multiples of the step, so a bin must hold whole steps.
  if (const auto& ruler = data.recording.ruler; ruler && 2 * ruler->step < last) {
    for (double& edge : edges) edge = (std::floor(edge / ruler->step + kMargin) + 0.5) * ruler->step;
    edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  }
  return edges;
}

}  // namespace

std::vector<Scanline> scanlines(const Data& data, const Settings& settings, Monitor& monitor) {
  std::vector<Scanline> lines;
  for (std::size_t t = 0; t < data.transects.size(); ++t)
    lines.push_back(
        {data.recording.intervals ? Spacing{} : Spacing::of(data.stretches_of(t)), kuiper_of(data.stretches, t, data)});
  if (!settings.testing || settings.question != Question::All) return lines;

  Testing testing = settings.testing;
  testing.first_stream = std::uint64_t{1} << 32;
  std::vector<std::atomic<std::size_t>> as_great(lines.size());
  simulate(within_transects(data), testing, "Kuiper's test", monitor, [&](const Stretches& events, Monitor&) {
    for (std::size_t t = 0; t < lines.size(); ++t)
      as_great[t] += exceeds(lines[t].kuiper, kuiper_of(events, t, data)) ? 0 : 1;
    return 0;
  });
  for (std::size_t t = 0; t < lines.size(); ++t) {
    if (!std::isnan(lines[t].kuiper))
      lines[t].p_kuiper = static_cast<double>(as_great[t] + 1) / static_cast<double>(testing.simulations + 1);
  }
  return lines;
}

Correlation correlation(const Data& data, const Settings& settings, Monitor& monitor) {
  if (data.recording.intervals)
    throw DataError("the layer correlation counts pairs of events, but the rows are intervals; leave it out");
  const CorrelationCount count(bin_edges(data, settings.log_bins), settings.log_bins, data.stretches);
  Correlation out{count.edges(), count.distances(), count.curve(data.stretches, monitor)};
  if (settings.testing) out.envelopes = test_pairs(count, {{"g", out.g}}, data, settings, monitor).envelopes;
  return out;
}

}  // namespace stipple::transect
