#pragma once

#include <memory>

#include "core/io/read/source.h"

namespace stipple {

/// The blocks and circles of a CAD drawing as points, each at its place of insertion or its centre. `entities` must
/// have its blocks as references and its filter applied, and `quiet` is the monitor that it was opened with.
///
/// Returns null if the drawing has points of its own or only a few symbols that all differ; or if `lines_will_do`, and
/// it has more other shapes than symbols. `where` is for messages. `drawing` is what is read otherwise, and gets a
/// remark if that leaves out many symbols.
std::unique_ptr<Source> symbol_source(std::unique_ptr<Source> entities, std::unique_ptr<Monitor> quiet,
                                      bool lines_will_do, const NamedValue& where, Source& drawing);

}  // namespace stipple
