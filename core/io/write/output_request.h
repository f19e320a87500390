#pragma once

#include <string>

#include "core/io/write/layer_writer.h"
#include "core/io/write/project.h"

namespace stipple {

/// Where and how the user wants a result written.
///
/// In a Project, `overwrite` replaces the results that have the same prefix, and `update` adds to what is there. The
/// two together replace only the layers of the same names.
struct OutputRequest {
  std::string path;   ///< It is empty for standard output.
  NamedValue format;  ///< Without one, the extension decides.
  CPLStringList creation_options;
  LayerSettings layers;
  NamedValue overwrite;
  NamedValue update;
  KnownLayers known_layers;

  /// Returns what messages call the output.
  std::string name() const { return path.empty() ? "the result" : in_quotes(path); }
};

}  // namespace stipple
