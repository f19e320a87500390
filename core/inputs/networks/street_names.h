#pragma once

#include <string>
#include <vector>

#include "core/inputs/transects/survey.h"
#include "geometry/network/sites.h"

namespace stipple {

/// Names the parts of a network by its streets. A name is empty where the lines have none.
class StreetNames {
 public:
  /// The network must be that of the survey. Both must outlive this.
  StreetNames(const Survey& survey, const Network& network);

  /// Returns a name such as "High Street and Mill Lane".
  std::string of_junction(const RoadSites::Junction& junction) const;
  /// Returns a name such as "High Street between Mill Lane and Station Road", or "Mill Lane, 20 to 310 m east of High
  /// Street".
  std::string of_link(const RoadSites& sites, const RoadSites::Link& link) const;
  /// Lists up to `most` streets of some ground, and counts the rest. Those near `top` come first, and then the longest.
  std::string of_ground(const EdgeSpans& spans, Place top, std::size_t most) const;

 private:
  std::string_view at(Place place) const;
  /// Returns the names of the lines that leave some nodes, sorted and each once.
  std::vector<std::string> around(const std::vector<std::size_t>& nodes) const;

  const Network& network_;
  Unit unit_;
  std::vector<std::string_view> names_;  ///< Each link has one. Of those drawn twice, it is the first in the alphabet.
};

}  // namespace stipple
