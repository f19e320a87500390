#include "core/analyses/shared/testing.h"
#include "core/analyses/transect/study.h"
#include "core/inference/nulls/events_within_stretches.h"

namespace stipple::transect {
namespace {

using namespace option;

constexpr double kMostDefaultRows = 1e6;

/// By default a piece is half a standard deviation of the kernel, or shorter if that draws too coarse a picture.
Pieces pieces_for(double length, const Smoother& smoother, const std::optional<double>& step, double total) {
  if (step) return {length, *step};
  return Pieces::evenly(length, std::max(std::min(smoother.sd() / 2, total / 512), total / kMostDefaultRows));
}

std::vector<Hotspot> runs_above(const Profile& profile, const Stretch& stretch) {
  std::vector<Hotspot> runs;
  const auto above = [&](std::size_t k) {
    return k < profile.values.size() && exceeds(profile.values[k], profile.high[k]);
  };
  for (std::size_t k = 0; k < profile.values.size(); ++k) {
    if (!above(k)) continue;
    Hotspot run{profile.stretch, profile.pieces[k], 0, 0};
    for (; above(k); ++k) {
      run.span.to = profile.pieces[k].to;
      run.peak = std::max(run.peak, profile.values[k]);
    }
    run.events = static_cast<std::size_t>(std::upper_bound(stretch.x.begin(), stretch.x.end(), run.span.to) -
                                          std::lower_bound(stretch.x.begin(), stretch.x.end(), run.span.from));
    runs.push_back(run);
  }
  return runs;
}

std::vector<Group> choose_bandwidths(const Data& data, const Settings& settings, Monitor& monitor) {
  const Stretches& stretches = data.stretches;
  const bool each = settings.each();
  std::vector<Group> groups;
  if (!each) groups.push_back({"", 0, stretches.size()});
  for (std::size_t s = 0; each && s < stretches.size(); ++s) {
    if (groups.empty() || groups.back().id != data.id_of(s)) groups.push_back({data.id_of(s), s, 0});
    ++groups.back().count;
  }
  const auto scales_of = [&](const Criterion& criterion, const std::vector<std::size_t>& minima) {
    std::vector<Smoother> scales(minima.size());
    std::transform(minima.begin(), minima.end(), scales.begin(),
                   [&](std::size_t i) { return Smoother::like_interval(settings.kernel, criterion.t[i]); });
    return scales;
  };
  Muted quiet(&monitor);
  Progress progress(monitor, "bandwidths", each ? groups.size() : 0);
  parallel_for(groups.size(), [&](std::size_t g) {
    Group& group = groups[g];
    group.curves =
        line_curves(std::span(stretches).subspan(group.first, group.count), data.max_distance, each ? quiet : monitor);
    if (!group.curves.criterion.empty()) group.minima = group.curves.criterion.minima(settings.scales);
    group.scales = data.bandwidth ? std::vector{Smoother{settings.kernel, *data.bandwidth}}
                                  : scales_of(group.curves.criterion, group.minima);
    progress.advance();
  });

  const auto lacking = static_cast<std::size_t>(
      std::count_if(groups.begin(), groups.end(), [](const Group& g) { return g.scales.empty(); }));
  if (lacking > 0) {
    const Criterion pooled = line_criterion(stretches, data.max_distance, monitor);
    if (pooled.empty()) {
      throw DataError(
          "there are too few events to choose a bandwidth, which takes two at different places on one stretch; give a "
          "length as {}",
          kBandwidth);
    }
    for (Group& group : groups) {
      if (group.scales.empty()) group.scales = scales_of(pooled, {pooled.lowest()});
    }
    monitor.notice("{} with too few events to choose a bandwidth took that of all transects together",
                   counted(lacking, "transect"));
  }
  return groups;
}

std::vector<Profile> make_profiles(const std::vector<Group>& groups, const Data& data, const Settings& settings,
                                   Monitor& monitor) {
  const Stretches& stretches = data.stretches;
  std::vector<Profile> profiles;
  bool coarse = false;
  for (std::size_t scale = 0; scale < settings.scales; ++scale) {
    for (const Group& group : groups) {
      for (std::size_t s = group.first; scale < group.scales.size() && s < group.first + group.count; ++s) {
        const Smoother& smoother = group.scales[scale];
        profiles.push_back({s, scale, smoother, pieces_for(stretches[s].length, smoother, data.step, data.all.length)});
        coarse = coarse || std::min(profiles.back().pieces.step, stretches[s].length) > 2 * smoother.bandwidth;
      }
    }
  }
  if (coarse)
    monitor.warning("the profile's step is wider than the kernel, so it misses some events; lower {} or raise {}",
                    kStep, kBandwidth);
  Muted quiet(&monitor);
  Progress progress(monitor, "profiles", profiles.size() > 1 ? profiles.size() : 0);
  parallel_for(profiles.size(), [&](std::size_t p) {
    Profile& profile = profiles[p];
    const Stretch& stretch = stretches[profile.stretch];
    profile.values = Profiler(profile.pieces, profile.smoother, stretch.x.size(), stretch.rounding)
                         .intensity(stretch, profiles.size() > 1 ? quiet : monitor);
    progress.advance();
  });
  return profiles;
}

void test(const Data& data, const Testing& settings, Findings& findings, Monitor& monitor) {
  const Stretches& stretches = data.stretches;
  auto& [groups, profiles, p_value, k_envelope, hotspots] = findings;
  const std::span shown = std::span(profiles).first(stretches.size());
  double rows = 0;
  for (const Profile& profile : shown) rows += static_cast<double>(profile.values.size());
  check_curves_fit(settings, rows, kStep);

  // Curves at the simulations' own bandwidths are only ranked, never shown. They need resolve no more than the kernel,
  // and where that is far narrower than the data's they are kept to a like size.
  const Smoother& own = groups[0].scales[0];
  const double least_step = data.all.length / std::max(2 * rows, 4096.0);
  const auto pieces = [&](double length, const Smoother& smoother) {
    return smoother.bandwidth == own.bandwidth
               ? pieces_for(length, smoother, data.step, data.all.length)
               : Pieces::evenly(length, data.step.value_or(std::max(smoother.sd() / 3, least_step)));
  };
  const ProfileTest outcome =
      test_profile(stretches, {own, pieces, !data.bandwidth, data.max_distance}, settings, monitor);
  p_value = outcome.envelope.p_value;
  std::size_t offset = 0;
  for (Profile& profile : shown) {
    profile.low.assign(outcome.envelope.low.data() + offset,
                       outcome.envelope.low.data() + offset + profile.values.size());
    profile.high.assign(outcome.envelope.high.data() + offset,
                        outcome.envelope.high.data() + offset + profile.values.size());
    offset += profile.values.size();
    for (const Hotspot& run : runs_above(profile, stretches[profile.stretch])) hotspots.push_back(run);
  }
  std::stable_sort(hotspots.begin(), hotspots.end(),
                   [](const Hotspot& a, const Hotspot& b) { return a.peak > b.peak; });
  if (outcome.outermost > 2 * settings.alpha) {
    const double needed = static_cast<double>(settings.simulations + 1) *
                          -std::log1p(-std::min(outcome.outermost, 0.99)) / settings.alpha;
    monitor.notice(
        "with so few simulations for so long a profile, a short hotspot can be missed; about {:.0f} would give the "
        "test its full power",
        std::ceil(needed / 1000) * 1000);
  }
  Testing second = settings;
  second.use = Random::Use::SecondEnvelope;
  second.first_stream = 1;
  const LineK& k = groups[0].curves.k;
  k_envelope = global_envelope(simulate_curves(EventsWithinStretches(stretches), LineKSummary(k), k.k, second, monitor),
                               settings.alpha);
}

}  // namespace

Findings compute(const Data& data, const Settings& settings, Monitor& monitor) {
  Findings findings;
  findings.groups = choose_bandwidths(data, settings, monitor);
  findings.profiles = make_profiles(findings.groups, data, settings, monitor);
  if (settings.testing) test(data, *settings.testing, findings, monitor);
  return findings;
}

}  // namespace stipple::transect
