#include "core/analyses/transect/study.h"

#include "geometry/base/parallel.h"

namespace stipple::transect {
namespace {

using namespace option;

constexpr double kMostRows = 1e7;
constexpr double kMostDefaultRows = 1e6;

void sort_events(Stretch& stretch) {
  if (std::is_sorted(stretch.x.begin(), stretch.x.end())) return;
  if (stretch.w.empty()) return parallel_sort(stretch.x);
  Path events;
  for (std::size_t i = 0; i < stretch.x.size(); ++i) events.push_back({stretch.x[i], stretch.w[i]});
  std::sort(events.begin(), events.end());
  for (std::size_t i = 0; i < events.size(); ++i) {
    stretch.x[i] = events[i].x;
    stretch.w[i] = events[i].y;
  }
}

/// By default a piece is half a standard deviation of the kernel, or shorter if that draws too coarse a picture.
Pieces pieces_for(double length, const Smoother& smoother, const std::optional<double>& step, double total) {
  if (step) return {length, *step};
  return Pieces::evenly(length, std::max(std::min(smoother.sd() / 2, total / 512), total / kMostDefaultRows));
}

std::vector<Hotspot> runs_above(const Profile& profile, const Stretch& stretch) {
  std::vector<Hotspot> runs;
  const auto above = [&](std::size_t k) {
    return k < profile.values.size() && profile.values[k] > profile.high[k] * (1 + 1e-12);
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

std::optional<Testing> checked_testing(const Job& job) {
  if (job.args.given(kSimulations) && job.args.is(kBandwidth, "each")) {
    throw UsageError(
        "{} cannot be combined with {} each, since all transects are tested together; use auto or a length",
        kSimulations, kBandwidth);
  }
  if (job.args.count(kScales) > 1 && !job.args.is(kBandwidth, "auto") && !job.args.is(kBandwidth, "each")) {
    throw UsageError("{} cannot be combined with a given {}; leave one out", kScales, kBandwidth);
  }
  return Testing::of(job);
}

}  // namespace

Study::Study(bool with_ids, Job& job)
    : testing(checked_testing(job)),
      placed(TransectEvents::read(with_ids, job)),
      density(Density::of(job, unit(), false)),
      kernel(kernel_of(job)) {
  collect_stretches();
  double longest = 0;
  double events = 0;
  for (const Stretch& stretch : stretches) {
    longest = std::max(longest, stretch.length);
    length_ += stretch.length;
    events += static_cast<double>(stretch.x.size());
  }
  const double tiny = std::min(length_ / events, longest) / 20;
  max_distance_ = plausible_length(kMaxDistance, tiny, longest / 2 * (1 + 1e-9), unit(), job);
  step_ = plausible_length(kStep, 0, longest * (1 + 1e-9), unit(), job);
  if (step_ && length_ / *step_ * job.args.number(kScales) > kMostRows) {
    throw DataError("{} {} would cut {} of transect into more than the limit of {:.0f} rows; check its unit", kStep,
                    job.args.text(kStep), unit().show(length_), kMostRows);
  }
  choose_bandwidths(plausible_length(kBandwidth, tiny, 2 * longest, unit(), job), job);
  make_profiles(job);
  if (testing) test(*testing, job);
}

void Study::collect_stretches() {
  for (const Survey::Part& part : survey().stretches)
    stretches.push_back({part.span.length(), {}, {}, survey().rounding});
  for (std::size_t i = 0; i < placed.events.size(); ++i) {
    const Event& event = placed.events[i];
    if (event.status != EventStatus::Used) continue;
    Stretch& stretch = stretches[event.stretch];
    stretch.x.push_back(std::clamp(event.distance - survey().stretches[event.stretch].span.from, 0.0, stretch.length));
    if (!placed.weights.empty()) stretch.w.push_back(placed.weights[i]);
  }
  parallel_for(stretches.size(), [&](std::size_t s) { sort_events(stretches[s]); });
}

void Study::choose_bandwidths(const std::optional<double>& given, Job& job) {
  chosen = !given;
  const bool each = job.args.is(kBandwidth, "each");
  if (!each) groups.push_back({"", 0, stretches.size()});
  for (std::size_t s = 0; each && s < stretches.size(); ++s) {
    if (groups.empty() || groups.back().id != id_of(s)) groups.push_back({id_of(s), s, 0});
    ++groups.back().count;
  }
  const auto scales_of = [&](const Criterion& criterion, const std::vector<std::size_t>& minima) {
    std::vector<Smoother> scales(minima.size());
    std::transform(minima.begin(), minima.end(), scales.begin(),
                   [&](std::size_t i) { return Smoother::like_interval(kernel, criterion.t[i]); });
    return scales;
  };
  Muted quiet(&job.monitor);
  Progress progress(job.monitor, "bandwidths", each ? groups.size() : 0);
  parallel_for(groups.size(), [&](std::size_t g) {
    Group& group = groups[g];
    group.curves =
        line_curves(std::span(stretches).subspan(group.first, group.count), max_distance_, each ? quiet : job.monitor);
    if (!group.curves.criterion.empty()) group.minima = group.curves.criterion.minima(job.args.count(kScales));
    group.scales = given ? std::vector{Smoother{kernel, *given}} : scales_of(group.curves.criterion, group.minima);
    progress.advance();
  });

  const auto lacking = static_cast<std::size_t>(
      std::count_if(groups.begin(), groups.end(), [](const Group& g) { return g.scales.empty(); }));
  if (lacking > 0) {
    const Criterion pooled = line_criterion(stretches, max_distance_, job.monitor);
    if (pooled.empty()) {
      throw DataError(
          "there are too few events to choose a bandwidth, which takes two at different places on one stretch; give a "
          "length as {}",
          kBandwidth);
    }
    for (Group& group : groups) {
      if (group.scales.empty()) group.scales = scales_of(pooled, {pooled.lowest()});
    }
    job.monitor.notice("{} with too few events to choose a bandwidth took that of all transects together",
                       counted(lacking, "transect"));
  }
  if (!each) job.args.settle(kBandwidth, groups[0].scales[0].bandwidth);
  if (!each) job.args.settle(kMaxDistance, groups[0].curves.k.t.back());
}

void Study::make_profiles(Job& job) {
  bool coarse = false;
  for (std::size_t scale = 0; scale < job.args.count(kScales); ++scale) {
    for (const Group& group : groups) {
      for (std::size_t s = group.first; scale < group.scales.size() && s < group.first + group.count; ++s) {
        const Smoother& smoother = group.scales[scale];
        profiles.push_back({s, scale, smoother, pieces_for(stretches[s].length, smoother, step_, length_)});
        coarse = coarse || std::min(profiles.back().pieces.step, stretches[s].length) > 2 * smoother.bandwidth;
      }
    }
  }
  if (coarse)
    job.monitor.warning("the profile's step is wider than the kernel, so it misses some events; lower {} or raise {}",
                        kStep, kBandwidth);
  Muted quiet(&job.monitor);
  Progress progress(job.monitor, "profiles", profiles.size() > 1 ? profiles.size() : 0);
  parallel_for(profiles.size(), [&](std::size_t p) {
    Profile& profile = profiles[p];
    const Stretch& stretch = stretches[profile.stretch];
    profile.values = Profiler(profile.pieces, profile.smoother, stretch.x.size(), stretch.rounding)
                         .intensity(stretch, profiles.size() > 1 ? quiet : job.monitor);
    progress.advance();
  });
}

void Study::test(const Testing& settings, Job& job) {
  const std::span shown = std::span(profiles).first(stretches.size());
  double rows = 0;
  for (const Profile& profile : shown) rows += static_cast<double>(profile.values.size());
  settings.check_size(rows, kStep);

  // Curves at the simulations' own bandwidths are only ranked, never shown. They need resolve no more than the kernel,
  // and where that is far narrower than the data's they are kept to a like size.
  const Smoother& own = groups[0].scales[0];
  const double least_step = length_ / std::max(2 * rows, 4096.0);
  const auto pieces = [&](double length, const Smoother& smoother) {
    return smoother.bandwidth == own.bandwidth
               ? pieces_for(length, smoother, step_, length_)
               : Pieces::evenly(length, step_.value_or(std::max(smoother.sd() / 3, least_step)));
  };
  const ProfileTest outcome = test_profile(stretches, {own, pieces, chosen, max_distance_}, settings.simulations,
                                           settings.seed, settings.alpha, job.monitor);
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
    job.monitor.notice(
        "with so few simulations for so long a profile, a short hotspot can be missed; about {:.0f} would give the "
        "test its full power",
        std::ceil(needed / 1000) * 1000);
  }
  k_envelope =
      test_line_k(stretches, groups[0].curves.k.t, settings.simulations, settings.seed, settings.alpha, job.monitor);
}

}  // namespace stipple::transect
