#pragma once

#include <string>

#include "core/analyses/report.h"

namespace stipple::html {

/// Returns the result as one page that needs no other file. The result must have been made with its figure.
std::string page(const Result& result, bool hides_events);

/// Returns text as it can stand in an element or in a quoted attribute.
std::string escaped(std::string_view text);

/// Returns an element that holds a PNG picture. `attributes` are written as they are.
std::string picture(const std::string& png, std::string_view description, std::string_view attributes = "");

/// Returns the listing as a table that the page's script can sort. Its rows are tied to the shapes of `viewer`, if that
/// has an id.
std::string table(const Listing& listing, const Unit& unit, const std::string& viewer);

/// Returns a map or a profile whose ranked shapes can be clicked. It is empty if this build has no Leaflet for a map.
std::string viewer(const Panel& panel, std::string_view title, const std::string& id, double pixels_per_point);

/// Takes out all that shows where a single event is or what its row holds, and returns sentences on what is left.
std::string hide_events(Result& result);

/// The build embeds these. Those of Leaflet are empty if it was not found.
extern const std::string_view kStyle, kScript, kLeafletStyle, kLeafletScript;

}  // namespace stipple::html
