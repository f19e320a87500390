#include "core/io/read/open_source.h"

#include "core/io/read/open_dataset.h"
#include "core/io/text/column_names.h"
#include "core/io/text/text.h"

namespace stipple {

std::unique_ptr<Source> open_source(const SourceRequest& request, Job& job) {
  const option::Dataset& options = request.dataset;
  const std::string path = request.path.empty() ? job.args.text(options.path) : request.path;
  const std::string layer = job.args.given(options.layer) ? job.args.text(options.layer) : request.layer;
  std::vector<std::string> expected = split(kWktNames, " ");
  for (const std::string& column : request.columns) {
    if (!name_key(column).empty()) expected.push_back(name_key(column));
  }

  auto sources = open_layers(path, expected, options.path, job);
  std::vector<std::string> names;
  for (const auto& source : sources) names.push_back(source->layer);
  if (sources.empty())
    throw DataError("{} holds no layer or table; give a file with {}", in_quotes(path), request.content);
  if (!layer.empty()) {
    const bool exact = std::find(names.begin(), names.end(), layer) != names.end();
    std::erase_if(sources, [&](const auto& source) {
      return exact ? source->layer != layer : lower(source->layer) != lower(layer);
    });
    if (sources.size() != 1)
      throw DataError("{} {} does not name one layer of {}; it has {}", options.layer, in_quotes(layer),
                      in_quotes(path), listed(names));
  } else if (sources.size() > 1) {
    std::erase_if(sources, [&](const auto& source) { return !request.suits(*source); });
    if (sources.size() != 1) {
      throw DataError("{} has {} with {}; choose one of {} with {}", in_quotes(path),
                      sources.empty() ? "no layer" : "several layers", request.content, listed(names), options.layer);
    }
  }
  if (job.args.given(options.where)) sources[0]->filter(options.where, job.args.text(options.where));
  return std::move(sources[0]);
}

}  // namespace stipple
