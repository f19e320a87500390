#pragma once

#include <memory>

#include "core/io/read/source.h"

namespace stipple {

/// Returns the blocks and circles of a CAD drawing as points, each at its place of insertion or its centre. `entities`
/// must have its blocks as references and its filter applied, and `quiet` is the monitor that it was opened with.
///
/// It returns null if the drawing has points of its own, or fewer than ten symbols that all differ. If `lines_will_do`,
/// it also returns null unless symbols outnumber the other shapes. `drawing` is what is read in those cases, and gets a
/// remark if its points leave out more symbols. Messages name `where` as the way to choose.
std::unique_ptr<Source> symbol_source(std::unique_ptr<Source> entities, std::unique_ptr<Monitor> quiet,
                                      bool lines_will_do, const NamedValue& where, Source& drawing);

}  // namespace stipple
