#include "core/analyses/transect/steps.h"

namespace stipple::transect {
namespace {

constexpr double kMostDefaultRows = 1e6;

/// By default a piece is half a standard deviation of the kernel, or shorter if that draws too coarse a picture.
Pieces pieces_for(double length, const Smoother& smoother, const std::optional<double>& step, double total) {
  if (step) return {length, *step};
  return Pieces::evenly(length, std::max(std::min(smoother.sd() / 2, total / 512), total / kMostDefaultRows));
}

std::vector<Group> choose_bandwidths(const Data& data, const Settings& settings, Report& report) {
  // Among fewer events the criterion has sharp teeth, and the whole of it is cheap.
  constexpr std::size_t kMany = 50'000;
  const bool is_shown = report.wants(kCriterion) || report.wants(kKFunction) || report.wants_figure;
  const bool everywhere = is_shown || settings.each() || settings.testing || settings.scales > 1 ||
                          data.recording.ruler || data.recording.events < kMany;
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
  Muted quiet(&report);
  Progress progress(report, "bandwidths", each ? groups.size() : 0);
  parallel_for(groups.size(), [&](std::size_t g) {
    Group& group = groups[g];
    group.curves = line_curves(std::span(stretches).subspan(group.first, group.count), data.max_distance,
                               each ? static_cast<Monitor&>(quiet) : report,
                               everywhere ? Criterion::Search::Whole : Criterion::Search::Best);
    progress.advance();
    if (settings.question == Question::Pairs) return;
    if (!group.curves.criterion.empty()) group.minima = group.curves.criterion.minima(settings.scales);
    group.scales = data.bandwidth ? std::vector{Smoother{settings.kernel, *data.bandwidth}}
                                  : scales_of(group.curves.criterion, group.minima);
  });

  const auto lacking = static_cast<std::size_t>(
      std::count_if(groups.begin(), groups.end(), [](const Group& g) { return g.scales.empty(); }));
  if (lacking > 0 && settings.question != Question::Pairs) {
    const Criterion pooled = line_criterion(stretches, data.max_distance, report);
    if (pooled.empty()) {
      throw DataError(
          "there are too few events to choose a bandwidth, which takes two at different places on one stretch; give a "
          "length as {}",
          kBandwidth);
    }
    for (Group& group : groups) {
      if (group.scales.empty()) group.scales = scales_of(pooled, {pooled.lowest()});
    }
    report.notice("{} with too few events to choose a bandwidth took that of all transects together",
                  counted(lacking, "transect"));
  }
  return groups;
}

std::vector<Profile> lay_out_profiles(const std::vector<Group>& groups, const Data& data, const Settings& settings,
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
  return profiles;
}

void evaluate(std::vector<Profile>& profiles, const Data& data, const std::optional<HotspotTest>& test,
              Monitor& monitor) {
  Muted quiet(&monitor);
  Progress progress(monitor, "profiles", profiles.size() > 1 ? profiles.size() : 0);
  parallel_for(profiles.size(), [&](std::size_t p) {
    Profile& profile = profiles[p];
    const Stretch& stretch = data.stretches[profile.stretch];
    const ExcessProfile excess(stretch, profile.stretch, data.recording, profile.pieces, profile.smoother);
    profile.values = excess.profiler().intensity(stretch, profiles.size() > 1 ? quiet : monitor);
    for (std::size_t k = 0; k < profile.values.size(); ++k) {
      profile.z.push_back(excess.z(k, profile.values[k]));
      if (!test || profile.scale > 0) continue;
      profile.low.push_back(excess.intensity_at(k, -test->critical));
      profile.high.push_back(excess.intensity_at(k, test->critical));
    }
    progress.advance();
  });
}

}  // namespace

Estimates compute(const Data& data, const Settings& settings, Report& report) {
  Estimates estimates;
  if (report.wants(kCorrelation)) estimates.correlation = correlation(data, settings, report);
  estimates.scanlines = scanlines(data, settings, report);
  estimates.groups = choose_bandwidths(data, settings, report);
  estimates.pooled_k =
      estimates.groups.size() == 1 ? estimates.groups[0].curves.k : line_curves(data.stretches, std::nullopt, report).k;
  estimates.profiles = lay_out_profiles(estimates.groups, data, settings, report);
  estimates.evidence = test(data, settings, estimates, report);
  evaluate(estimates.profiles, data, estimates.evidence.scan, report);
  return estimates;
}

}  // namespace stipple::transect
