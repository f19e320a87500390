#pragma once

#include <functional>
#include <map>
#include <memory>

#include "core/io/read/input_log.h"
#include "core/io/read/source.h"

namespace stipple {

/// Where some data is: a dataset, its layer, and which of its features.
struct SourceChoice {
  NamedValue path;
  NamedValue layer{};
  NamedValue where{};

  /// This holds the data if it is in memory. The value of `path` is then only its name.
  std::shared_ptr<const Table> held{};

  explicit operator bool() const { return static_cast<bool>(path); }

  /// Returns whether the two name one dataset, however its path is spelled.
  bool shares_dataset(const SourceChoice& other) const;

  /// Returns the end of a message that nothing was found, which says what to check.
  std::string advice_if_empty() const;
};

/// What the caller looks for in a dataset.
struct Sought {
  /// Messages call what is sought by this plural, such as "points" or "polygons".
  std::string_view content;

  /// This says whether a layer, or a column of shapes, could be the one meant where there are several.
  std::function<bool(Source&)> suits;

  /// These are the names of the columns that will be looked for, which help to find a table's header.
  std::vector<std::string> columns{};

  /// If this is set, closed lines, a raster mask or a bare extent will do in place of polygons.
  bool is_area = false;

  /// If this is set, the points of several KML folders are taken together, and the symbols of a drawing stand for their
  /// places.
  bool is_points = false;

  /// If this is set, a layer of lines will do where no layer suits.
  bool takes_lines = false;
};

/// Opens the dataset, picks its layer, applies its filter, and says what it assumed. The layer is the one that the
/// choice names, or else the only one, or else the only one that suits. The settings and the monitor must outlive the
/// source. Throws DataError if there is no such layer, and UsageError if the filter cannot be used.
std::shared_ptr<Source> open_source(const SourceChoice& choice, const Sought& sought, const ReadSettings& settings,
                                    Monitor& monitor);

/// While this lives, open_source() on this thread opens and reads each dataset once, and then gives the same source to
/// all who make the same choice. Those sources speak to this monitor, which must outlive it.
class KeptSources {
 public:
  explicit KeptSources(Monitor& monitor);
  ~KeptSources();
  KeptSources(const KeptSources&) = delete;
  KeptSources& operator=(const KeptSources&) = delete;

  std::shared_ptr<Source> open(const SourceChoice& choice, const Sought& sought, const ReadSettings& settings);
  /// The choice must have been opened.
  Source& of(const SourceChoice& choice) const { return *kept_.at(key_of(choice)).source; }

 private:
  using Key = std::array<std::string, 4>;
  /// The source refers to the other two.
  struct Kept {
    SourceChoice choice;
    ReadSettings settings;
    std::shared_ptr<Source> source{};
  };

  static Key key_of(const SourceChoice& choice) {
    return {choice.path.name, choice.path.value, choice.layer.value, choice.where.value};
  }

  KeptSources* outer_;
  Monitor& monitor_;
  std::map<Key, Kept> kept_;
};

/// Throws DataError if the setting names a column of shapes that none of the inputs has.
void check_geometry_names(const NamedValue& geometry, const Inputs& read);

}  // namespace stipple
