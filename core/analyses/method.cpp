#include "core/analyses/method.h"

#include "core/analyses/analysis.h"

namespace stipple {
namespace {

struct Reference {
  std::string_view cited_as;
  std::string_view text;
};

constexpr std::array<Reference, 12> kReferences{{
    {"Ang, Baddeley and Nair 2012",
     "Ang, Q. W., Baddeley, A. and Nair, G. (2012). Geometrically corrected second order analysis of events on a "
     "linear network, with applications to ecology and criminology. Scandinavian Journal of Statistics 39, "
     "591\u2013617."},
    {"Baddeley, Rubak and Turner 2015",
     "Baddeley, A., Rubak, E. and Turner, R. (2015). Spatial Point Patterns: Methodology and Applications with R. "
     "Chapman and Hall/CRC."},
    {"Buckland and others 2001",
     "Buckland, S. T., Anderson, D. R., Burnham, K. P., Laake, J. L., Borchers, D. L. and Thomas, L. (2001). "
     "Introduction to Distance Sampling. Oxford University Press."},
    {"Diggle 1985",
     "Diggle, P. (1985). A kernel method for smoothing point process data. Applied Statistics 34, 138\u2013147."},
    {"Holm 1979",
     "Holm, S. (1979). A simple sequentially rejective multiple test procedure. Scandinavian Journal of Statistics 6, "
     "65\u201370."},
    {"Knox 1964", "Knox, E. G. (1964). The detection of space-time interactions. Applied Statistics 13, 25\u201330."},
    {"Kulldorff and others 2005",
     "Kulldorff, M., Heffernan, R., Hartman, J., Assun\u00e7\u00e3o, R. and Mostashari, F. (2005). A space-time "
     "permutation scan statistic for disease outbreak detection. PLoS Medicine 2, e59."},
    {"Myllym\u00e4ki and others 2017",
     "Myllym\u00e4ki, M., Mrkvi\u010dka, T., Grabarnik, P., Seijo, H. and Hahn, U. (2017). Global envelope tests for "
     "spatial processes. Journal of the Royal Statistical Society B 79, 381\u2013404."},
    {"Ripley 1977",
     "Ripley, B. D. (1977). Modelling spatial patterns. Journal of the Royal Statistical Society B 39, 172\u2013212."},
    {"Stoyan, Bertram and Wendrock 1993",
     "Stoyan, D., Bertram, U. and Wendrock, H. (1993). Estimation variances for estimators of product densities and "
     "pair correlation functions of planar point processes. Annals of the Institute of Statistical Mathematics 45, "
     "211\u2013221."},
    {"Terzaghi 1965", "Terzaghi, R. D. (1965). Sources of error in joint surveys. G\u00e9otechnique 15, 287\u2013304."},
    {"Westfall and Young 1993", "Westfall, P. H. and Young, S. S. (1993). Resampling-Based Multiple Testing. Wiley."},
}};

/// A sentence is told of some analyses, in one kind of place or in any, and perhaps only if one of some options was
/// used.
struct Sentence {
  std::string_view analyses;
  std::string_view text;
  std::string_view where{};
  std::string_view needs{};
};

constexpr std::array<Sentence, 21> kSentences{{
    {"study",
     "The tests share that level by Holm's rule (Holm 1979). The details of a test that passes are judged at the whole "
     "level.",
     "", "SIMULATIONS"},
    {"intensity transect network", "The intensity of the events was estimated by kernel smoothing (Diggle 1985)."},
    {"bandwidth",
     "The bandwidth of a kernel estimate of intensity was chosen by its estimated mean square error (Diggle 1985)."},
    {"risk",
     "Relative risk was mapped as the ratio of two kernel estimates, of the cases and of those at risk (Baddeley, "
     "Rubak and Turner 2015)."},
    {"hotspots risk transect network",
     "Hotspots were sought by comparing kernel-weighted counts with their expectation. The greatest excess was "
     "compared with the greatest in each simulated pattern, so that the p-values allow for the whole search.",
     "", "SIMULATIONS"},
    {"kfunction transect", "Clustering was measured by the K function (Ripley 1977).", "along transects"},
    {"kfunction", "Clustering was measured by the K function (Ripley 1977).", "in a window"},
    {"kfunction network",
     "Clustering was measured by the geometrically corrected K function on the network (Ang, Baddeley and Nair 2012).",
     "on a network"},
    {"pcf", "The pair correlation function was estimated with a kernel (Stoyan, Bertram and Wendrock 1993)."},
    {"nearest",
     "The distances to the nearest point were summarised by Kaplan-Meier estimates of G, F and J (Baddeley, Rubak and "
     "Turner 2015)."},
    {"marks",
     "The marks of neighbours were compared by the mark correlation function and the mark variogram (Baddeley, Rubak "
     "and Turner 2015)."},
    {"pcf kfunction nearest marks transect network",
     "The curves were tested against simulated ones with a global envelope (after Myllym\u00e4ki and others 2017).", "",
     "SIMULATIONS"},
    {"types",
     "Each pair of types was compared by its K function (Ripley 1977), in one Monte Carlo test of all pairs and "
     "distances (Westfall and Young 1993)."},
    {"outbreaks",
     "Outbreaks were sought by the space-time permutation scan, which takes it that the population did not move "
     "(Kulldorff and others 2005)."},
    {"spacetime",
     "Pairs of events were counted by their distance and their lag (Knox 1964), and compared with shuffled dates in "
     "one test of the whole table (Westfall and Young 1993)."},
    {"fit",
     "A point process model was fitted, with clusters by minimum contrast of K and covariates by likelihood (Baddeley, "
     "Rubak and Turner 2015)."},
    {"abundance",
     "Density was estimated by line-transect distance sampling, with a lognormal interval (Buckland and others 2001)."},
    {"orientation", "Sets were found as peaks of the smoothed density of directions."},
    {"orientation", "Each event was weighted by its angle to the line, taken as at least 15 degrees (Terzaghi 1965).",
     "", "TRANSECTS LENGTH END SCANLINES"},
    {"intensity transect hotspots",
     "Each event was weighted by its angle to the line, taken as at least 15 degrees (Terzaghi 1965).", "", "TERZAGHI"},
    {"simulate", "The pattern is simulated."},
}};

constexpr std::array<std::pair<std::string_view, std::string_view>, 5> kReadings{{
    {"kfunction",
     "Where the curve is above the dashed line, events have more neighbours within that distance than chance gives, "
     "and below it fewer."},
    {"pcf",
     "Where the curve is above the dashed line, pairs at that distance are more common than chance gives, and below it "
     "rarer."},
    {"marks",
     "Where the variogram is below its dashed line, neighbours at that distance are more alike than chance gives. "
     "Where the correlation is above its own, their marks are larger."},
    {"nearest", "Where J is below the dashed line the points cluster, and above it they keep apart."},
    {"bandwidth", "The curve is the error of a map at each amount of smoothing, and its lowest point is taken."},
}};

/// Returns a list such as "kernel quartic, bandwidth 270 m".
std::string settings_of(std::string_view analysis, const Result& result) {
  const bool has_simulated = plain_number(result.item("SIMULATIONS")) > 0;
  std::vector<std::string> settings;
  for (const std::string& key : split(
           "MODEL DETECTION KERNEL BANDWIDTH EDGE CORRECTION MAX_DISTANCE MAX_DURATION SIMULATIONS ALPHA SEED", " ")) {
    std::string value = result.item(key);
    const bool is_of_test = key == "SIMULATIONS" || key == "ALPHA" || (key == "SEED" && result.item("MODEL").empty());
    // On lines these are recorded for all questions.
    const bool is_idle = (analysis == "hotspots" && key == "BANDWIDTH") ||
                         ((analysis == "hotspots" || analysis == "intensity") && key == "MAX_DISTANCE");
    if (value.empty() || is_idle || (is_of_test && !has_simulated)) continue;
    if (const auto length = plain_number(value); length && (key == "BANDWIDTH" || key == "MAX_DISTANCE"))
      value = result.unit.about(*length, 3);
    // A search for hotspots may stop early.
    const std::size_t made = result.verdict ? result.verdict->testing.simulations : 0;
    if (key == "SIMULATIONS" && made > 0 && static_cast<double>(made) < plain_number(value))
      value = fmt::format("{} of a planned {}", made, value);
    if (key == "MAX_DURATION") value += " " + result.item("PERIOD") + (value == "1" ? "" : "s");
    const std::string name = key == "EDGE" || key == "CORRECTION" ? "edge correction"
                             : key == "ALPHA"                     ? "level"
                                                                  : replaced(lower(key), "max_", "greatest ");
    settings.push_back(fmt::format("{}: {}", name, value));
  }
  return join(settings, "; ");
}

}  // namespace

Method Method::of(std::string_view name, const Analysis& place, const Result& result) {
  std::vector<std::string> told;
  for (const Sentence& one : kSentences) {
    const std::vector<std::string> needs = split(one.needs, " ");
    const auto is_used = [&](const std::string& key) { return !result.item(key).empty() && result.item(key) != "0"; };
    if (is_listed(name, one.analyses) && (one.where.empty() || one.where == place.where) &&
        (needs.empty() || std::any_of(needs.begin(), needs.end(), is_used)))
      told.emplace_back(one.text);
  }
  if (told.empty()) return {};
  if (const std::string settings = result.parts.empty() ? settings_of(name, result) : ""; !settings.empty())
    told.back().insert(told.back().size() - 1, " [" + settings + "]");
  Method method{join(told, " ")};
  for (const auto& [analysis, text] : kReadings) {
    if (analysis == name) method.reading = text;
  }
  for (const Reference& reference : kReferences) {
    if (method.text.find(reference.cited_as) != std::string::npos) method.references.emplace_back(reference.text);
  }
  return method;
}

}  // namespace stipple
