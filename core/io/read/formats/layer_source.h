#pragma once

#include <memory>

#include "core/io/read/source.h"

class GDALDataset;
class OGRLayer;

namespace stipple {

/// One layer of an open dataset as a source.
std::unique_ptr<Source> layer_source(std::shared_ptr<GDALDataset> dataset, OGRLayer& layer, Job& job);

}  // namespace stipple
