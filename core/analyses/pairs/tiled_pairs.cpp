#include "core/analyses/pairs/steps.h"
#include "core/inference/nulls/plane_nulls.h"
#include "core/inference/plane/pair_check.h"

namespace stipple::pairs {
namespace {

/// A tile's result is the bins of the summary, these, and the sums of the verdict's ladder.
enum Extra : std::size_t { kCapped, kTotal, kSquares, kRepeats, kExtras };

class TiledPairs : public Tiling {
 public:
  TiledPairs(Settings settings, RecipeFor recipe_for)
      : Tiling(settings.mapped), settings_(std::move(settings)), recipe_for_(std::move(recipe_for)) {}

  TilePlan plan(const Census& census, Report& report) override {
    const Data& data = data_.emplace(prepare_data(whole(census, report), settings_, report));
    const Window& window = *data.mapped.plots[0].window;
    summary_ = recipe_.emplace(recipe_for_(data, report)).summary(window, report);
    recording_.grid = Rounding::of(census.sample, window.bounds(), data.mapped.frame.reprojection(window.bounds()));
    if (recording_.coarse_step(census.points, window) > 0) recording_.grid->find_truncation(census.sample, window);

    const PairSearch search = summary_->search();
    const bool by_pair = search.correction == Correction::Ohser || search.correction == Correction::Translation;
    const CovarianceTable* table = by_pair ? search.covariance->table() : nullptr;
    PackedValues packed;
    window.pack(packed);
    packed.put(search.correction, search.reach, search.lattice, recording_.grid, data.ladder, table != nullptr);
    if (table != nullptr) packed.put(table->step, table->directions, table->mean, table->rows);
    return {std::move(packed).bytes(), widened(search.reach) + 2 * norm(recording_.cell()) + window.slack()};
  }

  std::vector<double> work(PackedValues shared, const Tile& tile, Monitor& monitor) const override {
    const Window window = Window::unpack(shared);
    PairSearch search{window, nullptr, Correction::None, 0, {}};
    PlanarRecording recording;
    std::vector<double> ladder;
    bool has_table = false;
    shared.take(search.correction, search.reach, search.lattice, recording.grid, ladder, has_table);
    CovarianceTable table;
    if (has_table) shared.take(table.step, table.directions, table.mean, table.rows);
    // A rectangle has a closed form, and needs no table.
    const auto covariance = has_table            ? tabulated_covariance(std::move(table))
                            : window.rectangle() ? fast_covariance(window, search.reach, true, monitor)
                                                 : nullptr;
    search.covariance = covariance.get();

    const PairSums sums = tally_tile(search, {tile.own}, {tile.around}, monitor);
    std::vector<double> out(sums.pairs.bins.sums().begin(), sums.pairs.bins.sums().end());
    out.insert(out.end(), {sums.pairs.capped, sums.first.total, sums.first.squares, static_cast<double>(sums.repeats)});
    for (const double sum : ladder_sums(tile.own, tile.around, window, recording, ladder, monitor)) out.push_back(sum);
    return out;
  }

  void finish(std::vector<double> sums, Report& report) const override {
    const auto of_plot = [&](const Plot& plot) { return curve_from(sums, plot, report); };
    present({settings_, *data_, compute(*data_, settings_, of_plot, recipe_->as_k, report), recipe_->presentation},
            report);
  }

 private:
  PlotCurve curve_from(std::span<const double> all, const Plot& plot, Monitor& monitor) const {
    PairSums sums{{DistanceBins(summary_->search().lattice)}};
    const std::span<double> bins = sums.pairs.bins.sums();
    if (all.size() != bins.size() + kExtras + data_->ladder.size() + 4)
      throw UsageError("the sums are not those of this plan");
    std::copy_n(all.begin(), bins.size(), bins.begin());
    const std::span<const double> extras = all.subspan(bins.size());
    sums.pairs.capped = extras[kCapped];
    sums.first.total = extras[kTotal];
    sums.first.squares = extras[kSquares];
    PairEstimate estimate = summary_->finish(sums);

    PlotCurve curve{&plot, Totals::of(plot), std::move(estimate.values), summary_->random_values(), estimate.lambda2};
    curve.totals.capped = estimate.capped;
    curve.totals.repeats = static_cast<std::size_t>(extras[kRepeats]);
    const bool laid_out = curve.totals.repeats == 0 && recording_.would_repeat(plot.count(), *plot.window);
    curve.rounding = laid_out ? 0 : recording_.coarse_step(plot.count(), *plot.window);
    curve.evidence.null_name = kRandomPoints;
    curve.counts = counts_from(extras.subspan(kExtras), static_cast<double>(plot.count()), *plot.window, recording_,
                               data_->ladder, monitor);
    if (recipe_->complete) recipe_->complete(curve, *summary_, monitor);
    return curve;
  }

  Settings settings_;
  RecipeFor recipe_for_;
  std::optional<Data> data_;
  std::optional<Recipe> recipe_;
  std::unique_ptr<PairSummary> summary_;
  PlanarRecording recording_;
};

}  // namespace

std::unique_ptr<Tiling> tiling(const Arguments& args, Settings settings, RecipeFor recipe_for) {
  refuse_on_partitions(args, joined({{&option::kSimulations, &kTrend, &kCovariates, &kFactors, &kBy, &kSetCovariance},
                                     SecondType::options(kOther)}));
  return std::make_unique<TiledPairs>(std::move(settings), std::move(recipe_for));
}

}  // namespace stipple::pairs
