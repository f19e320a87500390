#include "core/io/text/column_names.h"

#include <algorithm>

#include "core/io/text/notations.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

constexpr std::string_view kBreaks = " _()[]{},./\t";

bool is_unit_word(const std::string& word) {
  return unit_named(word) ||
         is_listed(lower(word),
                   "deg degree degrees dd \u00b0 rad % s min h d day days yr year years count n no g kg t m2 ha");
}

/// Returns the words of a name in lower case. A capital also starts a word: "RiverKm" gives "river" and "km".
std::vector<std::string> words_of(std::string_view name) {
  std::string spaced;
  for (const char c : replaced(replaced(std::string(name), "\u00b0", " "), "\u00ba", " ")) {
    if (c >= 'A' && c <= 'Z' && !spaced.empty() && spaced.back() >= 'a' && spaced.back() <= 'z') spaced += ' ';
    spaced += c;
  }
  return split(lower(spaced), kBreaks);
}

}  // namespace

std::string name_key(std::string_view name) {
  std::string key = lower(replaced(std::string(trim(name)), "\u00a0", ""));
  std::erase_if(
      key, [](char c) { return static_cast<unsigned char>(c) < 0x80 && (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
  return key;
}

std::string bare_key(std::string_view name) {
  const std::size_t bracket = name.find_first_of("([");
  if (bracket != std::string_view::npos && bracket > 0) return name_key(name.substr(0, bracket));
  if (const char letter = hemisphere_in_name(name); letter != 0) {
    for (const std::string& word : words_of(name)) {
      if (word.starts_with(letter == 'N' || letter == 'S' ? "lat" : "lon")) return word;
    }
  }

  std::vector<std::string> words = split(name, kBreaks);
  // One letter is more often a direction or an index than a unit, except for metres.
  if (words.size() > 1 && (unit_named(words.back()) || (words.back().size() > 1 && is_unit_word(words.back()))))
    words.pop_back();
  return name_key(join(words, ""));
}

std::optional<Unit> unit_in_name(std::string_view name) {
  if (const std::size_t open = name.find_first_of("(["); open != std::string_view::npos) {
    const std::vector<std::string> inside = split(name.substr(open, name.find_first_of(")]", open) - open), kBreaks);
    if (auto unit = inside.size() == 1 ? unit_named(inside[0]) : std::nullopt) return unit;
  }

  // "depth_in" is as likely the start of something as it is inches, and "m" alone a measure.
  if (const std::vector<std::string> parts = split(name, kBreaks); parts.size() > 1 && lower(parts.back()) != "in") {
    if (auto unit = unit_named(parts.back())) return unit;
  }

  // What follows "from", "to" or "at" names a place, and no unit.
  std::vector<std::string> words = words_of(name);
  words.erase(std::find_if(words.begin(), words.end(),
                           [](auto& word) { return word == "from" || word == "to" || word == "at"; }),
              words.end());
  for (const std::string& word : words) {
    // Anywhere but at the end, foot, yard and mm are likelier to be places.
    const bool clear = word == "km" || word == "mile" || word == "miles" ||
                       (&word == &words.back() && word.size() > 1 && word != "in");
    if (auto unit = clear ? unit_named(word) : std::nullopt) return unit;
  }

  // Last come the names of markers along roads and pipelines.
  const std::string key = name_key(join(words, ""));
  const auto has = [&](std::string_view part) { return key.find(part) != std::string::npos; };
  if (has("milep") || has("milemark") || has("mileage") || key == "mp") return unit_named("mi");
  if (has("kilomet") || has("kmp") || key.ends_with("km") || key == "kp" || key == "pk") return unit_named("km");
  return std::nullopt;
}

char hemisphere_in_name(std::string_view name) {
  char found = 0;
  for (const std::string& word : words_of(name)) {
    const char letter = hemisphere_named(word);
    if (letter != 0 && found != 0) return 0;  // As in "Latitude N/S".
    if (letter != 0) found = letter;
  }
  return found;
}

std::optional<Unit> unit_in_cell(std::string_view cell) {
  const std::vector<std::string> words = split(cell, kBreaks);
  return words.empty() ? std::nullopt : unit_named(words[0]);
}

bool is_unit_cell(std::string_view cell) {
  const std::vector<std::string> words = split(cell, kBreaks);
  return cell.starts_with('(') || cell.starts_with('[') || std::any_of(words.begin(), words.end(), is_unit_word) ||
         lower(cell).starts_with("unit") || cell.starts_with("\u00b0") || lower(cell).starts_with("yyyy");
}

const std::vector<CoordinateNames>& coordinate_names() {
  static const std::vector<CoordinateNames> kNames{
      {"x xcoord xcoordinate coordx pointx posx xpos utmx xutm gx cellxposition",
       "y ycoord ycoordinate coordy pointy posy ypos utmy yutm gy cellyposition", false},
      {"easting eastings east utme utmeast utmeasting rechtswert",
       "northing northings north utmn utmnorth utmnorthing hochwert", false},
      {"e", "n", false},
      {"positionx xposition centroidx xcentroid centerx centrex locationcenterx",
       "positiony yposition centroidy ycentroid centery centrey locationcentery", false},
      {"longitude long lon lng decimallongitude", "latitude lat decimallatitude", true},
  };
  return kNames;
}

}  // namespace stipple
