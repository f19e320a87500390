#include <cpl_string.h>
#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <filesystem>
#include <set>

#include "core/analyses/run.h"
#include "plugin/plot/page.h"
#include "plugin/report/html.h"

namespace stipple::html {
namespace {

using Parts = std::span<const Result>;

std::string element(std::string_view tag, std::string_view text, std::string_view style = "") {
  return fmt::format("<{0}{1}>{2}</{0}>\n", tag, style.empty() ? "" : fmt::format(" class=\"{}\"", style),
                     escaped(text));
}

std::string section(std::string_view id, std::string_view heading, const std::string& content) {
  return content.empty() ? ""
                         : fmt::format("<section id=\"{}\">\n{}{}</section>\n", id, element("h2", heading), content);
}

/// The first statement leads. With `folds`, those after the first few are shown on request, unless they are tests.
std::string statements(const std::vector<Finding>& findings, bool folds) {
  constexpr std::size_t kOpen = 3;
  std::string open;
  std::string folded;
  for (std::size_t k = 0; k < findings.size(); ++k) {
    const Finding& one = findings[k];
    const bool is_test = one.kind == Finding::Kind::Note && !std::isnan(one.p_value);
    (folds && k >= kOpen && !is_test ? folded : open) += element("p", one.text, k == 0 ? "lead" : "");
  }
  return open + (folded.empty() ? "" : "<details><summary>More</summary>" + folded + "</details>\n");
}

/// A page is sent on, so it names files without their folders.
std::string remark(const std::string& tag, Tone tone, std::string text, const Inputs& read) {
  for (const std::string& file : read.files)
    text = replaced(text, file, std::filesystem::path(file).filename().string());
  return tone == Tone::Warning ? element(tag, "Warning: " + text + ".", "warning")
                               : element(tag, "Notice: " + text + ".");
}

std::string findings_of(const Result& result) {
  std::vector<Finding> own = result.findings;
  std::erase_if(own, [](const Finding& one) { return !one.analysis.empty(); });
  std::string out = statements(own, false);
  if (const auto count = std::count_if(result.remarks.begin(), result.remarks.end(),
                                       [](const auto& one) { return one.first == Tone::Warning; });
      count > 0) {
    out += fmt::format("<p class=\"warning\">Before you act on this, read <a href=\"#remarks\">{}</a>.</p>\n",
                       count > 1 ? fmt::format("the {} warnings", count) : "the warning");
  }
  for (const Result& part : result.parts) {
    out += element("h3", part.title) + statements(part.findings, part.verdict.has_value());
    for (const auto& [tone, text] : part.remarks) out += remark("p", tone, text, result.read);
  }
  return out;
}

bool has_ranks(const Panel& panel) {
  return std::any_of(panel.series.begin(), panel.series.end(),
                     [](const Series& one) { return !one.layer.empty() && !one.x.empty(); });
}

/// Each part that ranks places has its map or its profile, and then its tables. If none does, the first map is shown.
std::string places_of(Parts parts, double pixels_per_point) {
  const auto ranks_any = [](const Result& part) {
    return std::any_of(part.figure.panels.begin(), part.figure.panels.end(), has_ranks);
  };
  bool takes_any_map = std::none_of(parts.begin(), parts.end(), ranks_any);
  std::string out;
  for (const Result& part : parts) {
    const std::vector<Panel>& panels = part.figure.panels;
    const auto panel = std::find_if(panels.begin(), panels.end(), [&](const Panel& one) {
      return has_ranks(one) || (takes_any_map && one.map && !one.is_bare);
    });
    const std::string id = fmt::format("viewer{}", &part - parts.data());
    std::string own = panel != panels.end() ? viewer(*panel, part.figure.title, id, pixels_per_point) : "";
    takes_any_map = takes_any_map && own.empty();
    const bool has_viewer = !own.empty();
    for (const Listing& listing : part.listings) {
      const auto draws_it = [&](const Series& one) { return one.layer == listing.layer; };
      own += table(listing, part.unit,
                   has_viewer && std::any_of(panel->series.begin(), panel->series.end(), draws_it) ? id : "");
    }
    if (!own.empty()) out += (parts.size() > 1 ? element("h3", part.title) : "") + own;
  }
  return out;
}

std::string figures_of(Parts parts, double pixels_per_point) {
  std::string out;
  for (const Result& part : parts) {
    if (part.figure.panels.empty()) continue;
    const std::string caption(trim((parts.size() > 1 ? part.title + " " : "") + part.method.reading));
    out += fmt::format("<figure>{}<div class=\"wide\" tabindex=\"0\">{}</div></figure>\n",
                       caption.empty() ? "" : element("figcaption", caption),
                       picture(plot::render(part.figure, plot::Format::Png, pixels_per_point), part.figure.title));
  }
  return out;
}

std::string remarks_of(const Result& result) {
  std::string out;
  for (const Tone wanted : {Tone::Warning, Tone::Notice}) {
    for (const auto& [tone, text] : result.remarks) {
      if (tone == wanted) out += remark("li", tone, text, result.read);
    }
  }
  return out.empty() ? "<p>Nothing was dropped or repaired.</p>\n" : "<ul>\n" + out + "</ul>\n";
}

std::string versions() {
  std::array<int, 3> proj{};
  std::array<int, 3> geos{};
  OSRGetPROJVersion(proj.data(), &proj[1], &proj[2]);
  OGRGetGEOSVersion(geos.data(), &geos[1], &geos[2]);
  return fmt::format("The analysis was made with Stipple {}, on GDAL {}, GEOS {}.{}.{} and PROJ {}.{}.{}.", release(),
                     GDALVersionInfo("RELEASE_NAME"), geos[0], geos[1], geos[2], proj[0], proj[1], proj[2]);
}

std::string methods_of(const Result& result) {
  std::vector<std::string> sentences;
  std::set<std::string> references(result.method.references.begin(), result.method.references.end());
  std::string commands = result.command;
  for (const Result& part : result.parts) {
    sentences.push_back(part.method.text);
    references.insert(part.method.references.begin(), part.method.references.end());
    commands += "\n" + part.command;
  }
  if (!result.method.text.empty()) sentences.push_back(result.method.text);
  sentences.push_back(versions());
  std::string out = element("p", join(sentences, " "));
  for (const std::string& reference : references) out += element("p", reference, "reference");
  if (result.command.empty()) return out;
  return out +
         element("p", result.parts.empty() ? "This command repeats the analysis."
                                           : "The first command repeats the study, and each of the others one part.") +
         element("pre", commands);
}

std::string page_at(const Result& result, const std::string& revealed, double pixels_per_point) {
  const Parts parts = result.parts.empty() ? Parts(&result, 1) : Parts(result.parts);
  const std::string places = places_of(parts, pixels_per_point);
  const bool has_map = places.find("<div class=\"map\"") != std::string::npos;
  std::string out =
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" "
      "content=\"width=device-width, initial-scale=1\">\n"
      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; style-src "
      "'unsafe-inline'; script-src 'unsafe-inline'\">\n"
      "<link rel=\"icon\" href=\"data:,\">\n";
  out += element("title", result.title) +
         fmt::format("<style>{}\n{}</style>\n</head>\n<body>\n<main>\n", has_map ? kLeafletStyle : "", kStyle);
  out += element("h1", result.title) + section("findings", "Findings", findings_of(result));
  out += section("places", has_map ? "Maps and tables" : "In detail", places) +
         section("figures", "Figures", figures_of(parts, pixels_per_point));
  out += section("revealed", "What this page still reveals", revealed.empty() ? "" : element("p", revealed));
  out += section("remarks", "What was dropped or assumed", remarks_of(result)) +
         section("methods", "Methods", methods_of(result)) + "</main>\n";
  if (has_map) {
    out += fmt::format(
        "<script>/* Leaflet, (c) Vladimir Agafonkin and CloudMade, under the BSD 2-Clause licence. */\n{}</script>\n",
        kLeafletScript.substr(0, kLeafletScript.find("//# sourceMappingURL")));
  }
  return out + fmt::format("<script>{}</script>\n</body>\n</html>\n", kScript);
}

}  // namespace

std::string escaped(std::string_view text) {
  std::string out(text);
  if (CPLIsUTF8(out.c_str(), -1) == 0)
    out = std::unique_ptr<char, void (*)(void*)>(CPLForceToASCII(out.c_str(), -1, '?'), VSIFree).get();
  for (const auto& [sign, name] : {std::pair("&", "&amp;"), {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}})
    out = replaced(std::move(out), sign, name);
  return out;
}

std::string picture(const std::string& png, std::string_view description, std::string_view attributes) {
  const std::vector<GByte> bytes(png.begin(), png.end());
  const std::unique_ptr<char, void (*)(void*)> coded(CPLBase64Encode(static_cast<int>(bytes.size()), bytes.data()),
                                                     VSIFree);
  return fmt::format("<img alt=\"{}\" {} src=\"data:image/png;base64,{}\">", escaped(description), attributes,
                     coded.get());
}

std::string page(const Result& result, bool hides_events) {
  constexpr std::size_t kMostBytes = 4'800'000;
  Result hidden;
  if (hides_events) hidden = result;
  const std::string revealed = hides_events ? hide_events(hidden) : "";
  std::string out;
  for (const double pixels_per_point : {2.0, 1.4, 1.0, 0.7}) {
    out = page_at(hides_events ? hidden : result, revealed, pixels_per_point);
    if (out.size() < kMostBytes) break;
  }
  return out;
}

}  // namespace stipple::html
