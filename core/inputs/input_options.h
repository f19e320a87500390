#pragma once

// The options that say where data is and how to read it, shared by all analyses.

#include "core/io/read/open_source.h"
#include "core/options/arguments.h"

namespace stipple::option {

using enum OptionType;

/// A dataset with its choice of layer and features.
struct Dataset {
  Option path;
  Option layer;
  Option where;

  constexpr Dataset(const Option& dataset, std::string_view layer_name, std::string_view where_name)
      : path(dataset),
        layer{.name = layer_name,
              .type = Layer,
              .label = "Layer",
              .help = "Its layer or sheet, if it has several.",
              .parent = dataset.name,
              .advanced = true},
        where{.name = where_name,
              .type = Filter,
              .label = "Filter",
              .help = "An SQL condition on its fields.",
              .parent = dataset.name,
              .advanced = true} {}

  Options all() const { return {&path, &layer, &where}; }

  /// Returns them as they are given, even a layer or a filter without a dataset.
  SourceChoice given(const Arguments& args) const {
    return {args.named(path), args.named(layer), args.named(where), args.held(path)};
  }
  /// Does the same, but throws UsageError for a layer or a filter without a dataset.
  SourceChoice chosen(const Arguments& args) const {
    for (const Option* part : {&layer, &where}) args.need(*part, path);
    return given(args);
  }
};

inline constexpr Dataset kPoints{{.name = "input",
                                  .type = Vector,
                                  .label = "Points",
                                  .help = "The points: a layer, or a table with coordinates.",
                                  .holds = "point table",
                                  .required = true},
                                 "input_layer",
                                 "where"};
inline constexpr Dataset kEvents{
    {.name = "input",
     .type = Vector,
     .label = "Events",
     .help = "The events: points, lines that cross the transects, or a table of distances.",
     .holds = "point line table",
     .required = true},
    "input_layer",
    "where"};
inline constexpr Dataset kWindow{
    {.name = "window",
     .type = Vector,
     .label = "Observed area",
     .help =
         "The observed area: polygons, a raster mask, WKT, an extent, or the hull (the default) or bbox of the points.",
     .form_help = "The polygons in which points were looked for. Default: the hull of the points.",
     .words = "hull bbox",
     .holds = "polygon"},
    "window_layer",
    "window_where"};
inline constexpr Dataset kSurveyed{{.name = "window",
                                    .type = Vector,
                                    .label = "Observed area",
                                    .help = "The observed area, as polygons or WKT. Transects are cut to it.",
                                    .form_help = "The polygons in which events were looked for. Lines are cut to them.",
                                    .holds = "polygon"},
                                   "window_layer",
                                   "window_where"};
inline constexpr Dataset kTransects{{.name = "transects",
                                     .type = Vector,
                                     .label = "Transects",
                                     .help = "The transects: lines, WKT, or a table of lengths or of starts and ends.",
                                     .form_help = "The transects: lines, or a table of lengths.",
                                     .holds = "line table"},
                                    "transects_layer",
                                    "transects_where"};
inline constexpr Dataset kExclude{{.name = "exclude",
                                   .type = Vector,
                                   .label = "Areas to leave out",
                                   .help = "Polygons or WKT to leave out of the transects, such as a fault zone.",
                                   .form_help = "Polygons to leave out of the transects, such as a fault zone.",
                                   .holds = "polygon"},
                                  "exclude_layer",
                                  "exclude_where"};

inline constexpr Option kXField{.name = "x_field",
                                .type = Field,
                                .label = "X field",
                                .help = "The column of eastings or longitudes, if its name is unusual.",
                                .parent = "input",
                                .advanced = true};
inline constexpr Option kYField{.name = "y_field",
                                .type = Field,
                                .label = "Y field",
                                .help = "The column of northings or latitudes, if its name is unusual.",
                                .parent = "input",
                                .advanced = true};
inline constexpr Option kGeometryField{
    .name = "geometry_field",
    .type = Text,
    .label = "Geometry column",
    .help = "The column of shapes to use in an input that has several. For several inputs, separate names by commas.",
    .advanced = true};
inline constexpr Option kWeightField{.name = "weight_field",
                                     .type = Field,
                                     .label = "Weight field",
                                     .help = "A count or weight for each event.",
                                     .parent = "input"};
inline constexpr Option kTypeField{
    .name = "type_field",
    .type = Field,
    .label = "Type field",
    .help = "Each point's type. With --cases it gives two types in place of two filters.",
    .form_help = "Each point's type, of which one value marks the cases.",
    .parent = "input",
    .advanced = true};
inline constexpr Option kCases{
    .name = "cases",
    .type = Text,
    .label = "Value of the cases",
    .help = "The value of the type field that marks the first type, or the cases. All others are the second.",
    .advanced = true};
inline constexpr Option kInputCrs{
    .name = "input_crs",
    .type = CoordinateSystem,
    .label = "CRS of the input",
    .help = "The CRS of an input that declares none, such as EPSG:32632; or none, to ignore what is declared.",
    .form_help = "The CRS of an input that has none.",
    .advanced = true};
inline constexpr Option kCrs{
    .name = "crs",
    .type = CoordinateSystem,
    .label = "CRS to measure in",
    .help = "The CRS to measure in. Default: the data's own if it is true to 1%, else metres on the ground.",
    .advanced = true};
inline constexpr Option kUnit{.name = "unit",
                              .type = Text,
                              .label = "Unit of data without a CRS",
                              .help = "The unit of data that has no CRS, such as m, ft, um, px or year.",
                              .advanced = true};
inline constexpr Option kEncoding{.name = "encoding",
                                  .type = Text,
                                  .label = "Encoding of text tables",
                                  .help = "The code page of text tables that are not Unicode. Default: CP1252.",
                                  .advanced = true};
inline constexpr Option kDecimal{.name = "decimal",
                                 .type = Choice,
                                 .label = "Decimal mark",
                                 .help = "The decimal mark in tables, where their numbers leave it open.",
                                 .words = "point comma",
                                 .advanced = true};

inline constexpr Option kIdField{
    .name = "id_field",
    .type = Field,
    .label = "Transect name field",
    .help = "Names each transect. Events that have this field too are tied to that transect.",
    .parent = "transects"};
inline constexpr Option kDistanceField{
    .name = "distance_field",
    .type = Field,
    .label = "Distance field",
    .help = "Each event's distance along its transect, its chainage, or its date or time.",
    .parent = "input"};
inline constexpr Option kLength{.name = "length",
                                .type = Length,
                                .label = "Length, without a transect layer",
                                .help = "The length of one transect that has no geometry.",
                                .least = kAboveZero,
                                .own_axis = true};
inline constexpr Option kStart{
    .name = "start",
    .type = Length,
    .label = "Distance at the start",
    .help = "The distance at which each transect starts; or a date, from which distances are days.",
    .fallback = "0",
    .dates = true,
    .advanced = true};
inline constexpr Option kEnd{.name = "end",
                             .type = Length,
                             .label = "Distance at the end",
                             .help = "The distance or date at which one transect that has no geometry ends.",
                             .dates = true,
                             .own_axis = true,
                             .advanced = true};
inline constexpr Option kMeasures{
    .name = "measures",
    .type = Flag,
    .label = "Distances are M values",
    .help = "Distances along the lines are their M values.",
    .form_help =
        "Distances along the lines are their M values, and those in this form are in the unit of the M values.",
    .own_axis = true,
    .advanced = true};
inline constexpr Option kLengthField{
    .name = "length_field",
    .type = Field,
    .label = "True length field",
    .help = "Each transect's true length, where it has no line or its line is not to scale.",
    .parent = "transects",
    .advanced = true};
inline constexpr Option kTrueLength{
    .name = "true_length",
    .type = Flag,
    .label = "Measure along the slope",
    .help =
        "Measure the lines along their slope and place events in three dimensions, by the Z values, as for boreholes."};
inline constexpr Option kStartField{
    .name = "start_field",
    .type = Field,
    .label = "Start of the log field",
    .help = "The distance at which each transect's log starts, such as the foot of a casing.",
    .parent = "transects",
    .advanced = true};
inline constexpr Option kEndField{.name = "end_field",
                                  .type = Field,
                                  .label = "End of the log field",
                                  .help = "The distance at which each transect's log ends.",
                                  .parent = "transects",
                                  .advanced = true};
inline constexpr Option kSimplify{
    .name = "simplify",
    .type = Length,
    .label = "Straighten wiggles smaller than",
    .help = "Straighten the wiggles of the lines that are smaller than this, such as a GPS receiver's at rest.",
    .least = kAboveZero,
    .advanced = true};
inline constexpr Option kExposureField{
    .name = "exposure_field",
    .type = Field,
    .label = "Exposure field",
    .help = "Each line's traffic or effort per unit of length. Events are expected in proportion to it.",
    .parent = "transects"};
inline constexpr Option kNameField{.name = "name_field",
                                   .type = Field,
                                   .label = "Street name field",
                                   .help = "Each line's street name, by which hotspots, junctions and links are named.",
                                   .parent = "network"};
inline constexpr Option kLevelField{
    .name = "level_field",
    .type = Field,
    .label = "Level field",
    .help = "Each line's level, blank or 0 on the ground. Lines on different levels cross without meeting.",
    .parent = "network",
    .advanced = true};
inline constexpr Option kExcludeRange{.name = "exclude_range",
                                      .type = Lengths,
                                      .label = "Distances to leave out",
                                      .help = "Distances A,B to leave out of every transect; A,B,C,D for two ranges.",
                                      .dates = true};
inline constexpr Option kSnap{.name = "snap",
                              .type = Length,
                              .label = "Greatest distance from the line",
                              .help = "Points farther than this from their transect are dropped. Default: no limit.",
                              .least = 0};
inline constexpr Option kTerzaghi{.name = "terzaghi",
                                  .type = Flag,
                                  .label = "Terzaghi weights",
                                  .help =
                                      "Weigh each trace, or each plane that has a dip, by 1/sin of its angle to the "
                                      "line, taken as at least 15 degrees."};
inline constexpr Option kDipField{
    .name = "dip_field",
    .type = Field,
    .label = "Dip field",
    .help = "Each plane's dip, from 0 to 90 degrees. The side that it falls to may follow, as in 45SE.",
    .parent = "input",
    .advanced = true};
inline constexpr Option kAzimuthField{
    .name = "azimuth_field",
    .type = Field,
    .label = "Dip direction field",
    .help = "The direction in which each plane dips, in degrees from north or as in N30E.",
    .parent = "input",
    .advanced = true};
inline constexpr Option kStrikeField{
    .name = "strike_field",
    .type = Field,
    .label = "Strike field",
    .help = "Each plane's strike, in place of its dip direction. By the right-hand rule, a strike of 0 dips east.",
    .parent = "input",
    .advanced = true};
inline constexpr Option kHeading{.name = "heading",
                                 .type = Text,
                                 .label = "Heading of the line",
                                 .help =
                                     "The line's AZIMUTH,PLUNGE, where 0,90 is straight down; or the two fields of the "
                                     "transects that hold them. Default: that of the lines.",
                                 .advanced = true};
inline constexpr Option kScanlines{.name = "scanlines",
                                   .type = Text,
                                   .label = "Scanlines to lay",
                                   .help =
                                       "Lay lines over a map of traces, given as SPACING or SPACING,AZIMUTH. By "
                                       "default they cross the traces' main direction.",
                                   .advanced = true};

}  // namespace stipple::option
