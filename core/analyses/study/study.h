#pragma once

// A study runs other analyses, and adds nothing to them but the rule by which their tests share one level.

#include "core/analyses/analysis.h"
#include "core/io/read/source.h"

namespace stipple {

/// Declares it from those others, which must be complete.
Analysis study_analysis(const std::vector<Analysis>& others);

/// Says which of the columns that no option names look as if one could, and which other analyses they call for.
/// `options` are those on offer, and `named` the fields that are in use.
void point_out_columns(Source& source, const Options& options, const std::vector<std::string>& named, Report& report);

}  // namespace stipple
