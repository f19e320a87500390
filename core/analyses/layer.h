#pragma once

#include "core/io/data/table.h"
#include "core/options/option.h"

namespace stipple {

/// How a GIS should draw a layer.
struct Style {
  /// It is "graduated", "ranked", "classes", "highlight", "areas", "outline" or "points", and empty for a table.
  std::string_view kind{};
  std::string_view field{};   ///< The colours follow this field.
  std::string_view lane{};    ///< This field numbers, from 1, lines that lie on one another and are drawn side by side.
  std::string_view listed{};  ///< A page has a table of these fields, which are separated by spaces.
};

/// When a layer is written. By default it always is.
struct Written {
  bool on_request = false;
  const Option* needs = nullptr;  ///< The layer is there only if this option is given.
};

inline constexpr Written kOnRequest{true};

/// The one declaration of a layer. Its fields, its help, its reference page and its style in a GIS all follow from it.
struct LayerSpec : Written {
  std::string_view name;
  std::string_view help;
  Schema fields;
  Style style;

  constexpr LayerSpec(std::string_view own_name, std::string_view own_help, const Schema& schema, Style drawn = {},
                      Written when = {})
      : Written(when), name(own_name), help(own_help), fields(schema), style(drawn) {}

  /// Makes an empty table with these fields. The declaration must outlive it.
  Table table(ShapeKind kind = ShapeKind::None) const { return Table(name, kind, &fields); }
};

/// Fields that many layers have, and short ways to declare others.
namespace field {

constexpr FieldSpec real(std::string_view names, std::string_view meaning, std::string_view when = "") {
  return {names, FieldType::Real, meaning, when};
}
constexpr FieldSpec whole(std::string_view names, std::string_view meaning, std::string_view when = "") {
  return {names, FieldType::Integer, meaning, when};
}
constexpr FieldSpec words(std::string_view names, std::string_view meaning, std::string_view when = "") {
  return {names, FieldType::Text, meaning, when};
}

inline constexpr std::string_view kSimulated = "With `--simulations`";
inline constexpr auto kN = whole("n", "The number of events that were used");
inline constexpr auto kOthers = whole("n_other", "The number of events of that type", "With a second type");
inline constexpr auto kRepeats = whole("n_repeats", "How many of the events lie on an earlier one");
inline constexpr auto kArea = real("area", "The area of the window");
inline constexpr auto kR = real("r", "The distance");
inline constexpr auto kEnvelope = real("lo hi", "The global envelope", kSimulated);
inline constexpr auto kBandwidth = real("bandwidth", "The bandwidth that was used");
inline constexpr auto kKernel = words("kernel", "The shape of the kernel");
inline constexpr auto kUnit = words("unit", "The unit of lengths");
inline constexpr auto kPer = words("per", "The length or area that intensities are per");
inline constexpr auto kVerdict = words("verdict", "`clustered`, `regular` or `random`");
inline constexpr auto kPVerdict =
    real("p_verdict", "The p-value behind the verdict. Without a simulated test it is a rough bound");
inline constexpr auto kInputs = real("", "The input's own fields, in its order");
inline constexpr auto kSourceId = whole("source_id", "The input's feature id, or its row of data");
inline constexpr auto kQueryId = whole(kSourceId.names, kSourceId.meaning, "Unless the input has such a field");

}  // namespace field
}  // namespace stipple
