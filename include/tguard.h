// tguard places the fewest observers that see a route, a region or a profile, and proves it.
// SPDX-License-Identifier: MIT OR Apache-2.0
// Written by cbindgen from src/ffi. To change it, edit those files and run `make header`.
//
// Rules for every function:
// - One that can fail returns a tguard_status, and writes its outputs only on TGUARD_OK.
//   tguard_error_message() then names the cause and the place.
// - A pointer may be NULL only where that is said, or where its length is 0; any other NULL is an
//   error. A pointer that is not NULL must be valid for its type and length.
// - Inputs are copied, so the caller keeps them. Strings are UTF-8 and end in NUL.
// - Each handle has one free function, which accepts NULL. Nothing is released with free().
// - Lengths are in metres.
// - There is no set-up call, and the library never prints.

#ifndef TGUARD_H
#define TGUARD_H

#include <stddef.h>
#include <stdint.h>

// The version of this header; tguard_version() gives that of the library.
#define TGUARD_VERSION_MAJOR 0

// See TGUARD_VERSION_MAJOR.
#define TGUARD_VERSION_MINOR 1

// See TGUARD_VERSION_MAJOR.
#define TGUARD_VERSION_PATCH 0

// Guards stand anywhere on the ground.
#define TGUARD_GUARDS_ANYWHERE 0

// Guards stand on vertices.
#define TGUARD_GUARDS_VERTICES 1

// All known ground must be seen.
#define TGUARD_COVER_TERRAIN 0

// The vertices must be seen.
#define TGUARD_COVER_VERTICES 1

// The cells of a region must be seen, as they must by default.
#define TGUARD_COVER_REGION 2

// The proved minimum.
#define TGUARD_SOLVER_EXACT 0

// Local search, proved within 1 + epsilon.
#define TGUARD_SOLVER_PTAS 1

// A quick cover, and a bound.
#define TGUARD_SOLVER_GREEDY 2

// Metres.
#define TGUARD_UNIT_M 0

// Kilometres.
#define TGUARD_UNIT_KM 1

// Centimetres.
#define TGUARD_UNIT_CM 2

// Millimetres.
#define TGUARD_UNIT_MM 3

// International feet.
#define TGUARD_UNIT_FT 4

// US survey feet.
#define TGUARD_UNIT_US_FT 5

// Yards.
#define TGUARD_UNIT_YD 6

// Miles.
#define TGUARD_UNIT_MI 7

// Nautical miles.
#define TGUARD_UNIT_NMI 8

// As in 1,234.5.
#define TGUARD_DECIMAL_MARK_POINT 0

// As in 1.234,5.
#define TGUARD_DECIMAL_MARK_COMMA 1

// Text that lists the first few points.
#define TGUARD_FORMAT_SUMMARY 0

// Text that lists every point.
#define TGUARD_FORMAT_TEXT 1

// One JSON object a line.
#define TGUARD_FORMAT_JSON 2

// Points and stretches, in the line's own coordinates.
#define TGUARD_FORMAT_GEOJSON 3

// A table of points, or of unseen stretches.
#define TGUARD_FORMAT_CSV 4

// A CSV table of coverage against the number of guards.
#define TGUARD_FORMAT_CURVE 5

// A picture.
#define TGUARD_FORMAT_SVG 6

// Guards and stretches for Google Earth.
#define TGUARD_FORMAT_KML 7

// Guards as waypoints, and stretches as tracks.
#define TGUARD_FORMAT_GPX 8

// The answer first, and the first guards in aligned columns.
#define TGUARD_FORMAT_TERMINAL 9

// The integer program over the witnesses of a solution, as CPLEX LP.
#define TGUARD_FORMAT_LP 10

// The same as MPS.
#define TGUARD_FORMAT_MPS 11

// Typed layers in a GeoPackage. It is no text, so it is written and not rendered.
#define TGUARD_FORMAT_GPKG 12

// CPLEX LP.
#define TGUARD_MODEL_FORMAT_LP 0

// Free MPS.
#define TGUARD_MODEL_FORMAT_MPS 1

// No better answer exists.
#define TGUARD_STATUS_OPTIMAL 0

// The answer is valid, and only its bound is proved.
#define TGUARD_STATUS_FEASIBLE 1

// No allowed guards see everything; the guards see all that can be seen.
#define TGUARD_STATUS_INFEASIBLE 2

// A limit stopped the search before a complete cover was found.
#define TGUARD_STATUS_INCOMPLETE 3

// The solver ended by itself.
#define TGUARD_STOP_NONE 0

// The progress callback stopped it.
#define TGUARD_STOP_CANCELLED 1

// The time limit passed.
#define TGUARD_STOP_TIME_LIMIT 2

// The witnesses did not settle within the most rounds.
#define TGUARD_STOP_ROUND_LIMIT 3

// The proof for a budget is too large to attempt.
#define TGUARD_STOP_SIZE_LIMIT 4

// Without a time limit, a large search no longer made progress.
#define TGUARD_STOP_STALLED 5

// Points: a solution's new guards, or all that a verification checked.
#define TGUARD_LIST_GUARDS 0

// Points: a solution's existing observers.
#define TGUARD_LIST_EXISTING 1

// Points of a discretization.
#define TGUARD_LIST_CANDIDATES 2

// Points of a discretization, or those that carry the bound of a solution.
#define TGUARD_LIST_WITNESSES 3

// Points: the given targets that are not seen.
#define TGUARD_LIST_UNSEEN_TARGETS 4

// The vertices of the profile, or of a route's first line: DISTANCE, ELEVATION, X, Y, CLUTTER.
#define TGUARD_LIST_VERTICES 5

// Stretches that must be seen and are not: FROM, TO. On a region, all stretches are runs of cells:
// those with the numbers from FROM up to, but not including, TO.
#define TGUARD_LIST_UNSEEN 6

// Stretches of unknown ground: FROM, TO.
#define TGUARD_LIST_UNKNOWN 7

// Stretches that one guard of a verification alone sees: FROM, TO, GUARD.
#define TGUARD_LIST_ALONE 8

// Coverage under a budget or a share: COUNT, SEEN, SEEN_BOUND, SHARE.
#define TGUARD_LIST_CURVE 9

// What the user should know: MESSAGE.
#define TGUARD_LIST_WARNINGS 10

// The rules that verified guards break: MESSAGE.
#define TGUARD_LIST_VIOLATIONS 11

// One row: COUNT, LOWER_BOUND, COST, COST_LOWER_BOUND, SHARE, SWAP_SIZE, ROUNDS, MIN_SHARE,
// COUNT_FOR_95; and the texts ID, CRS, and MESSAGE, which is why there is no complete cover.
#define TGUARD_LIST_SUMMARY 12

// Points: a network's stations. They, its relays and its existing masts are numbered through from
// 1. Its summary has COUNT, LOWER_BOUND, COST, COST_LOWER_BOUND, CRS and MESSAGE.
#define TGUARD_LIST_STATIONS 13

// Points: its relays.
#define TGUARD_LIST_RELAYS 14

// Its links: HOLDS, LENGTH, SPARE, AT, and as FROM and TO the numbers of the two ends.
#define TGUARD_LIST_LINKS 15

// As LINKS: with two stations, the link between them, whether it holds or not.
#define TGUARD_LIST_DIRECT 16

// The stations, in the order of the parts that are joined in themselves: PART, NUMBER.
#define TGUARD_LIST_PARTS 17

// Metres along the profile; absent where there is no line. Points also have ELEVATION, X, Y,
// HEIGHT, COST, DISTANCE_EXACT, ID.
#define TGUARD_FIELD_DISTANCE 0

// The height of the ground.
#define TGUARD_FIELD_ELEVATION 1

// The easting or longitude, in the line's own coordinates.
#define TGUARD_FIELD_X 2

// The northing or latitude.
#define TGUARD_FIELD_Y 3

// A site's own height above the ground.
#define TGUARD_FIELD_HEIGHT 4

// A site's cost, or the total.
#define TGUARD_FIELD_COST 5

// The height of trees or buildings.
#define TGUARD_FIELD_CLUTTER 6

// The metres that a verified guard sees; on a region, the cells or their weight.
#define TGUARD_FIELD_LENGTH_SEEN 7

// The distance at which a stretch starts.
#define TGUARD_FIELD_FROM 8

// The distance at which it ends.
#define TGUARD_FIELD_TO 9

// An index into TGUARD_LIST_GUARDS.
#define TGUARD_FIELD_GUARD 10

// A number of new guards.
#define TGUARD_FIELD_COUNT 11

// Fewer guards cannot see what these see.
#define TGUARD_FIELD_LOWER_BOUND 12

// No cover costs less.
#define TGUARD_FIELD_COST_LOWER_BOUND 13

// The metres, the points or the cells that are seen, or their weight.
#define TGUARD_FIELD_SEEN 14

// No such guards see more.
#define TGUARD_FIELD_SEEN_BOUND 15

// The share that is seen of all that must be.
#define TGUARD_FIELD_SHARE 16

// The largest swap that the local search tried.
#define TGUARD_FIELD_SWAP_SIZE 17

// How often witnesses were added.
#define TGUARD_FIELD_ROUNDS 18

// Text: the distance as "p/q" or "p".
#define TGUARD_FIELD_DISTANCE_EXACT 19

// Text: the id of a site, or of the profile.
#define TGUARD_FIELD_ID 20

// Text: the CRS of X and Y.
#define TGUARD_FIELD_CRS 21

// Text for people.
#define TGUARD_FIELD_MESSAGE 22

// Text: on a route, the id of a stretch's line, or of the line that is nearest to a point.
#define TGUARD_FIELD_LINE 23

// On a route, the metres from a point to that line, where DISTANCE is the nearest place.
#define TGUARD_FIELD_OFFSET 24

// On a profile, the distance from which a guard alone may move.
#define TGUARD_FIELD_LEEWAY_FROM 25

// The distance up to which it may.
#define TGUARD_FIELD_LEEWAY_TO 26

// On a route, how many other places would do as well for a guard.
#define TGUARD_FIELD_ALTERNATIVES 27

// 1 if the search for those ended early, so that there are at least that many, and otherwise 0.
#define TGUARD_FIELD_MORE_ALTERNATIVES 28

// The number of a guard or an existing observer in every format and picture, from 1.
#define TGUARD_FIELD_NUMBER 29

// For a guard on a model, the slope of its cell in degrees.
#define TGUARD_FIELD_SLOPE 30

// A site's own range.
#define TGUARD_FIELD_RANGE 31

// The bearing from which a site looks clockwise, in degrees from north.
#define TGUARD_FIELD_SECTOR_FROM 32

// The bearing up to which it does.
#define TGUARD_FIELD_SECTOR_TO 33

// A site's own target height.
#define TGUARD_FIELD_TARGET_HEIGHT 34

// The share that was asked for.
#define TGUARD_FIELD_MIN_SHARE 35

// For a complete cover of a region, how few of its guards see 95%.
#define TGUARD_FIELD_COUNT_FOR_95 36

// 1 if a link is within the range and lacks no more than 1 cm of room, and otherwise 0.
#define TGUARD_FIELD_HOLDS 37

// The metres between its ends.
#define TGUARD_FIELD_LENGTH 38

// Its least metres of room, below 0 if it is blocked; absent if it crosses unknown ground.
#define TGUARD_FIELD_SPARE 39

// How far from its first end that is, or the unknown ground begins.
#define TGUARD_FIELD_AT 40

// The index of a station's part of the network.
#define TGUARD_FIELD_PART 41

// The count of a cell that is outside the region, or whose ground is unknown.
#define TGUARD_VIEWSHED_NODATA 65535

// An elevation model. It is immutable, so threads can share it.
typedef struct tguard_dem tguard_dem;

// The problem to solve, and how. Do not change it while another thread uses it.
typedef struct tguard_options tguard_options;

// Elevation against distance. It is immutable, so threads can share it.
typedef struct tguard_profile tguard_profile;

// The lines of a file, each a profile or an error. It is immutable.
typedef struct tguard_profiles tguard_profiles;

// Settles what a file leaves open. Do not change it while another thread uses it.
typedef struct tguard_read_options tguard_read_options;

// Polygons over an elevation model. Their cell centres must be seen, and guards may stand there. It
// is immutable, so threads can share it.
typedef struct tguard_region tguard_region;

// A solution, a verification, a discretization, a network of links, or a described profile or
// route. It is immutable, so threads can share it, and it outlives all that it came from.
typedef struct tguard_report tguard_report;

// Lines over an elevation model, which are covered together and with true sight. It is immutable,
// so threads can share it.
typedef struct tguard_route tguard_route;

// A list of sites, targets, existing observers, or guards to check. Do not change it while another
// thread uses it.
typedef struct tguard_sites tguard_sites;

// Places that are to be joined by links: the ends of a profile or a line, or points over an
// elevation model. It is immutable, so threads can share it.
typedef struct tguard_stations tguard_stations;

// UTF-8 text. It is immutable.
typedef struct tguard_text tguard_text;

// The stretches that each of some observers sees. It is immutable.
typedef struct tguard_views tguard_views;

// How many observers see each cell of a region, on the part of its model's grid that holds it. It
// is immutable.
typedef struct tguard_viewshed tguard_viewshed;

// What a call that can fail returns: TGUARD_OK, or one of TGUARD_ERROR_*.
typedef int32_t tguard_status;

// Told how far a solve has come: an estimate from 0 to 1, the rounds finished, and the guards so
// far. It is called on the caller's thread, at the start and then about 20 times a second.
// Returning anything but 0 ends the solve with the best cover so far. It must not throw or
// longjmp.
typedef int32_t (*tguard_progress)(void *user_data, double fraction, size_t round, size_t count);

// Success.
#define TGUARD_OK 0

// An argument is NULL, out of range, or makes no sense.
#define TGUARD_ERROR_ARGUMENT 1

// A profile, point list or elevation model is malformed or ambiguous.
#define TGUARD_ERROR_INPUT 2

// A file could not be read or written.
#define TGUARD_ERROR_IO 3

// A format, CRS or combination of options is not supported.
#define TGUARD_ERROR_UNSUPPORTED 4

// The input is past one of the stated limits.
#define TGUARD_ERROR_LIMIT 5

// A fault in the library.
#define TGUARD_ERROR_INTERNAL 6

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The message of the last call on this thread that failed, or "" if none has. The library owns it,
// and it lasts until the next call on this thread fails.
const char *tguard_error_message(void);

// The version of the library at run time, as "major.minor.patch". It is never freed.
const char *tguard_version(void);

// Opens the tiles of one model: GeoTIFF, SRTM .hgt, DTED, ESRI ASCII grids or VRT mosaics, also in
// folders and in .zip or .gz archives.
// The caller frees `*out` with tguard_dem_free.
tguard_status tguard_dem_open(const char *const *paths, size_t count, tguard_dem **out);

// A model from `height` rows of `width` values. `geotransform` is GDAL's six numbers. NaN is a
// void, as is `*nodata`. `crs` and `nodata` may be NULL.
// The caller frees `*out` with tguard_dem_free.
tguard_status tguard_dem_from_grid(const double *values,
                                   size_t width,
                                   size_t height,
                                   const double *geotransform,
                                   const char *crs,
                                   const double *nodata,
                                   tguard_dem **out);

// One model from the tiles of several, so that a host can hand over only the blocks near a line.
// The caller frees `*out` with tguard_dem_free.
tguard_status tguard_dem_merge(const tguard_dem *const *parts, size_t count, tguard_dem **out);

// A copy whose numbers stand for the heights `number * scale + offset`, in `unit`. That is a name
// as rasters spell it, such as "ft" or "US survey foot"; with NULL it stays as it is.
// The caller frees `*out` with tguard_dem_free.
tguard_status tguard_dem_with_heights(const tguard_dem *dem,
                                      double scale,
                                      double offset,
                                      const char *unit,
                                      tguard_dem **out);

// Frees `dem`, which may be NULL.
void tguard_dem_free(tguard_dem *dem);

// Places the fewest guards. `options` and `progress` may be NULL. Stopping early, and a problem
// without a complete cover, are results and not errors: see tguard_report_status.
// The caller frees `*out` with tguard_report_free.
tguard_status tguard_profile_solve(const tguard_profile *profile,
                                   const tguard_options *options,
                                   tguard_progress progress,
                                   void *user_data,
                                   tguard_report **out);

// Finds exactly what `guards` leave unseen, and what each alone sees. `options` may be NULL.
// The caller frees `*out` with tguard_report_free.
tguard_status tguard_profile_verify(const tguard_profile *profile,
                                    const tguard_sites *guards,
                                    const tguard_options *options,
                                    tguard_report **out);

// Lists the candidates and the witnesses. `options` may be NULL.
// The caller frees `*out` with tguard_report_free.
tguard_status tguard_profile_discretize(const tguard_profile *profile,
                                        const tguard_options *options,
                                        tguard_report **out);

// The profile as it was understood: its vertices, unknown stretches and warnings.
// The caller frees `*out` with tguard_report_free.
tguard_status tguard_profile_describe(const tguard_profile *profile, tguard_report **out);

// The integer program over the candidates and witnesses, in a TGUARD_MODEL_FORMAT_*.
// `options` may be NULL.
// The caller frees `*out` with tguard_text_free.
tguard_status tguard_profile_export_model(const tguard_profile *profile,
                                          const tguard_options *options,
                                          int32_t format,
                                          tguard_text **out);

// The visibility region of each of `guards`. `options` may be NULL.
// The caller frees `*out` with tguard_views_free.
tguard_status tguard_profile_visibility(const tguard_profile *profile,
                                        const tguard_sites *guards,
                                        const tguard_options *options,
                                        tguard_views **out);

// The hertz of a frequency with its unit, such as "868MHz". A bare number is refused.
tguard_status tguard_parse_frequency(const char *text, double *out);

// The two ends of a profile. Links run along it, and relays stand on its vertices or on sites.
// The caller frees `*out` with tguard_stations_free.
tguard_status tguard_stations_from_profile(const tguard_profile *profile, tguard_stations **out);

// The two ends of a route of one line. Links are straight, and relays have the route's places.
// The caller frees `*out` with tguard_stations_free.
tguard_status tguard_stations_from_route(const tguard_route *route, tguard_stations **out);

// Points over the elevation model of `reading`. Relays stand in their convex hull and its
// corridor.
// The caller frees `*out` with tguard_stations_free.
tguard_status tguard_stations_from_sites(const tguard_sites *sites,
                                         const tguard_read_options *reading,
                                         tguard_stations **out);

// The points of a file, which may be a stored plan, or else the ends of its one profile or line.
// `reading` may be NULL.
// The caller frees `*out` with tguard_stations_free.
tguard_status tguard_stations_read(const char *path,
                                   const tguard_read_options *reading,
                                   tguard_stations **out);

// As tguard_stations_read, for a file in memory.
// The caller frees `*out` with tguard_stations_free.
tguard_status tguard_stations_parse(const char *data,
                                    size_t length,
                                    const tguard_read_options *reading,
                                    tguard_stations **out);

// A copy with clutter from a raster of heights above the ground.
// The caller frees `*out` with tguard_stations_free.
tguard_status tguard_stations_with_clutter_model(const tguard_stations *stations,
                                                 const tguard_dem *model,
                                                 tguard_stations **out);

// A copy with clutter from a surface model: the clutter is its height above the ground.
// The caller frees `*out` with tguard_stations_free.
tguard_status tguard_stations_with_surface_model(const tguard_stations *stations,
                                                 const tguard_dem *model,
                                                 tguard_stations **out);

// The CRS of the coordinates in results, or "" if it is not known.
// The caller frees `*out` with tguard_text_free.
tguard_status tguard_stations_crs(const tguard_stations *stations, tguard_text **out);

// What was converted, dropped or assumed in the making, one warning a line.
// The caller frees `*out` with tguard_text_free.
tguard_status tguard_stations_warnings(const tguard_stations *stations, tguard_text **out);

// The number of stations.
tguard_status tguard_stations_length(const tguard_stations *stations, size_t *out);

// Finds the fewest relays, or the cheapest sites, that join the stations. `options` and `progress`
// may be NULL, and are as for tguard_profile_solve. The report is a network.
// The caller frees `*out` with tguard_report_free.
tguard_status tguard_stations_link(const tguard_stations *stations,
                                   const tguard_options *options,
                                   tguard_progress progress,
                                   void *user_data,
                                   tguard_report **out);

// Finds whether `relays`, which may stand anywhere on the ground, join the stations. `options` may
// be NULL. The report is a network.
// The caller frees `*out` with tguard_report_free.
tguard_status tguard_stations_verify(const tguard_stations *stations,
                                     const tguard_sites *relays,
                                     const tguard_options *options,
                                     tguard_report **out);

// As tguard_route_outline_in.
// The caller frees `*out` with tguard_text_free.
tguard_status tguard_stations_outline(const tguard_stations *stations,
                                      const tguard_sites *relays,
                                      const tguard_options *options,
                                      const char *crs,
                                      tguard_text **out);

// Restores a network of `stations` from its JSON form.
// The caller frees `*out` with tguard_report_free.
tguard_status tguard_report_from_stations_json(const tguard_stations *stations,
                                               const char *data,
                                               size_t length,
                                               tguard_report **out);

// Frees `stations`, which may be NULL.
void tguard_stations_free(tguard_stations *stations);

// Makes options with the defaults. The caller frees them with tguard_options_free.
tguard_status tguard_options_new(tguard_options **out);

// Frees `options`, which may be NULL.
void tguard_options_free(tguard_options *options);

// Where guards may stand: one of TGUARD_GUARDS_*.
tguard_status tguard_options_set_guards(tguard_options *options, int32_t guards);

// The only places for guards. With costs, the total cost is minimised.
tguard_status tguard_options_set_sites(tguard_options *options, const tguard_sites *sites);

// What must be seen: one of TGUARD_COVER_*.
tguard_status tguard_options_set_cover(tguard_options *options, int32_t cover);

// The only points that must be seen.
tguard_status tguard_options_set_targets(tguard_options *options, const tguard_sites *sites);

// The algorithm: one of TGUARD_SOLVER_*.
tguard_status tguard_options_set_solver(tguard_options *options, int32_t solver);

// How far above the minimum the PTAS may end, as a share. The default is 0.05.
tguard_status tguard_options_set_epsilon(tguard_options *options, double epsilon);

// Seconds after which the best cover so far is returned.
tguard_status tguard_options_set_time_limit(tguard_options *options, double seconds);

// The most threads; 0, the default, is one for each core. No answer depends on it.
tguard_status tguard_options_set_threads(tguard_options *options, size_t threads);

// The height of an eye above the ground, for guards that have none of their own.
tguard_status tguard_options_set_observer_height(tguard_options *options, double height);

// The height above the ground of what must be seen.
tguard_status tguard_options_set_target_height(tguard_options *options, double height);

// How far a guard sees, along the distance axis.
tguard_status tguard_options_set_max_range(tguard_options *options, double range);

// Whether the Earth is curved: 0 for no.
tguard_status tguard_options_set_curvature(tguard_options *options, int32_t curved);

// Turns curvature on, with this refraction coefficient in place of 1/7, or of 0.25 for links.
tguard_status tguard_options_set_refraction(tguard_options *options, double coefficient);

// Observers that already stand. They count for coverage, and not for cost.
tguard_status tguard_options_set_existing(tguard_options *options, const tguard_sites *sites);

// From how many different positions every point must be seen.
tguard_status tguard_options_set_redundancy(tguard_options *options, uint32_t positions);

// The most new guards; they are placed to see the greatest length.
tguard_status tguard_options_set_budget(tguard_options *options, size_t guards);

// How far from the line a map point may be. The default is 25 m.
tguard_status tguard_options_set_max_offset(tguard_options *options, double metres);

// On a route, guards may also stand on every cell centre within so many metres of it.
tguard_status tguard_options_set_corridor(tguard_options *options, double metres);

// Whether a solution lists the witnesses that carry its bound, and can be rendered as the integer
// program over them: 0 for no.
tguard_status tguard_options_set_witnesses(tguard_options *options, int32_t yes);

// Whether guards are given room, and their leeway or alternatives are worked out: 0 for no. By
// default they are in plans of up to 1,000 guards.
tguard_status tguard_options_set_leeway(tguard_options *options, int32_t yes);

// The share of what is wanted, above 0 and at most 1, that the fewest or cheapest guards must see.
tguard_status tguard_options_set_min_share(tguard_options *options, double share);

// On a region, a raster of how much each cell counts under a budget or a share. The caller may
// free `raster` afterwards.
tguard_status tguard_options_set_weights(tguard_options *options, const tguard_dem *raster);

// The steepest ground, in degrees, that a new guard may stand on. It needs an elevation model.
tguard_status tguard_options_set_max_slope(tguard_options *options, double degrees);

// For links, the frequency in hertz; see tguard_parse_frequency. Without one, a link needs sight
// and no Fresnel zone.
tguard_status tguard_options_set_frequency(tguard_options *options, double hertz);

// For links, the share of the first Fresnel zone's radius that must be free. The default is 0.6.
tguard_status tguard_options_set_clearance(tguard_options *options, double share);

// Level ground on a grid of any size, which takes no memory. A host lays its lines, polygons or
// stations on that to get their outline before it reads any of its raster. `crs` may be NULL.
// The caller frees `*out` with tguard_dem_free.
tguard_status tguard_dem_level(size_t width,
                               size_t height,
                               const double *geotransform,
                               const char *crs,
                               tguard_dem **out);

// A profile from distances that rise, and elevations with NaN for unknown ground.
// The caller frees `*out` with tguard_profile_free.
tguard_status tguard_profile_new(const double *distances,
                                 const double *elevations,
                                 size_t count,
                                 tguard_profile **out);

// A profile along a line on the map. Heights come from the model of `reading` if it has one,
// and then `z` may be NULL.
// The caller frees `*out` with tguard_profile_free.
tguard_status tguard_profile_from_line(const double *x,
                                       const double *y,
                                       const double *z,
                                       size_t count,
                                       const tguard_read_options *reading,
                                       tguard_profile **out);

// The one profile in a table, GeoJSON, GPX or KML file. `reading` may be NULL.
// The caller frees `*out` with tguard_profile_free.
tguard_status tguard_profile_read(const char *path,
                                  const tguard_read_options *reading,
                                  tguard_profile **out);

// As tguard_profile_read, for text in memory.
// The caller frees `*out` with tguard_profile_free.
tguard_status tguard_profile_parse(const char *data,
                                   size_t length,
                                   const tguard_read_options *reading,
                                   tguard_profile **out);

// A copy with trees or buildings of these heights, one for each of its vertices.
// The caller frees `*out` with tguard_profile_free.
tguard_status tguard_profile_with_clutter(const tguard_profile *profile,
                                          const double *heights,
                                          size_t count,
                                          tguard_profile **out);

// A copy with clutter from a raster of heights above the ground.
// The caller frees `*out` with tguard_profile_free.
tguard_status tguard_profile_with_clutter_model(const tguard_profile *profile,
                                                const tguard_dem *model,
                                                tguard_profile **out);

// A copy with clutter from a surface model: the clutter is its height above the ground.
// The caller frees `*out` with tguard_profile_free.
tguard_status tguard_profile_with_surface_model(const tguard_profile *profile,
                                                const tguard_dem *model,
                                                tguard_profile **out);

// A copy under another id.
// The caller frees `*out` with tguard_profile_free.
tguard_status tguard_profile_with_id(const tguard_profile *profile,
                                     const char *id,
                                     tguard_profile **out);

// Frees `profile`, which may be NULL.
void tguard_profile_free(tguard_profile *profile);

// Every line of a file. `reading` may be NULL.
// The caller frees `*out` with tguard_profiles_free.
tguard_status tguard_profiles_read(const char *path,
                                   const tguard_read_options *reading,
                                   tguard_profiles **out);

// As tguard_profiles_read, for text in memory.
// The caller frees `*out` with tguard_profiles_free.
tguard_status tguard_profiles_parse(const char *data,
                                    size_t length,
                                    const tguard_read_options *reading,
                                    tguard_profiles **out);

// The number of lines.
tguard_status tguard_profiles_length(const tguard_profiles *profiles, size_t *out);

// One line's profile, or that line's error.
// The caller frees `*out` with tguard_profile_free.
tguard_status tguard_profiles_get(const tguard_profiles *profiles,
                                  size_t index,
                                  tguard_profile **out);

// Frees `profiles`, which may be NULL.
void tguard_profiles_free(tguard_profiles *profiles);

// Makes options with the defaults. The caller frees them with tguard_read_options_free.
tguard_status tguard_read_options_new(tguard_read_options **out);

// Frees `options`, which may be NULL.
void tguard_read_options_free(tguard_read_options *options);

// The CRS of the line or points: an EPSG code, WKT or PROJ string. x always comes first.
tguard_status tguard_read_options_set_crs(tguard_read_options *options, const char *crs);

// The model from which lines take their heights. The caller may free `dem` afterwards.
tguard_status tguard_read_options_set_dem(tguard_read_options *options, const tguard_dem *dem);

// The CRS of the model.
tguard_status tguard_read_options_set_dem_crs(tguard_read_options *options, const char *crs);

// Samples the model every so many metres, and not at every row and column of cell centres.
tguard_status tguard_read_options_set_step(tguard_read_options *options, double metres);

// The TGUARD_UNIT_* of a profile's distances. For a line, it makes the coordinates a plane.
tguard_status tguard_read_options_set_distance_unit(tguard_read_options *options, int32_t unit);

// The TGUARD_UNIT_* of the elevations in a profile, line or model.
tguard_status tguard_read_options_set_elevation_unit(tguard_read_options *options, int32_t unit);

// Which column of a table, by name or by number from 1, holds `role`: "distance", "elevation",
// "x", "y", "clutter", "id", "cost", "height", "range", "sector_from", "sector_to",
// "target_height" or "weight".
tguard_status tguard_read_options_set_column(tguard_read_options *options,
                                             const char *role,
                                             const char *column);

// The TGUARD_DECIMAL_MARK_* of a table.
tguard_status tguard_read_options_set_decimal_mark(tguard_read_options *options, int32_t mark);

// The encoding of a file without a byte-order mark, such as "windows-1251".
tguard_status tguard_read_options_set_encoding(tguard_read_options *options, const char *label);

// The elevation that means "unknown". Usual ones such as -9999 are then real; NaN names none.
tguard_status tguard_read_options_set_nodata(tguard_read_options *options, double value);

// Whether a line's two coordinates are distance and elevation: 0 for no.
tguard_status tguard_read_options_set_as_profile(tguard_read_options *options, int32_t yes);

// Whether a line takes the shortest way on the Earth between its points: 0 for no.
tguard_status tguard_read_options_set_geodesic(tguard_read_options *options, int32_t yes);

// Names the layer to read from a GeoPackage or an archive that has several.
tguard_status tguard_read_options_set_layer(tguard_read_options *options, const char *name);

// Reads only the lines, or a region's polygons, whose attributes meet a condition in OGR's SQL,
// such as "highway IN ('trunk', 'primary')". Any path may also end in "|subset=CONDITION".
tguard_status tguard_read_options_set_where(tguard_read_options *options, const char *condition);

// Whether tunnels and bridges lie on the ground like any other line: 0 for no.
tguard_status tguard_read_options_set_drape_all(tguard_read_options *options, int32_t yes);

// All polygons of a file, over the elevation model of `reading`.
// The caller frees `*out` with tguard_region_free.
tguard_status tguard_region_read(const char *path,
                                 const tguard_read_options *reading,
                                 tguard_region **out);

// As tguard_region_read, for a file in memory.
// The caller frees `*out` with tguard_region_free.
tguard_status tguard_region_parse(const char *data,
                                  size_t length,
                                  const tguard_read_options *reading,
                                  tguard_region **out);

// A region of `polygons` polygons, of which polygon i has `rings[i]` rings: the outer one, and
// then its holes. `counts` holds the number of points of each ring, and `x` and `y` the points of
// all rings in turn.
// The caller frees `*out` with tguard_region_free.
tguard_status tguard_region_from_polygons(const double *x,
                                          const double *y,
                                          const size_t *counts,
                                          const size_t *rings,
                                          size_t polygons,
                                          const tguard_read_options *reading,
                                          tguard_region **out);

// The region of all cells of the elevation model of `reading`. Results are in the model's CRS.
// The caller frees `*out` with tguard_region_free.
tguard_status tguard_region_from_model(const tguard_read_options *reading, tguard_region **out);

// A copy with clutter from a raster of heights above the ground.
// The caller frees `*out` with tguard_region_free.
tguard_status tguard_region_with_clutter_model(const tguard_region *region,
                                               const tguard_dem *model,
                                               tguard_region **out);

// A copy with clutter from a surface model: the clutter is its height above the ground.
// The caller frees `*out` with tguard_region_free.
tguard_status tguard_region_with_surface_model(const tguard_region *region,
                                               const tguard_dem *model,
                                               tguard_region **out);

// The CRS of the coordinates in results, or "" if it is not known.
// The caller frees `*out` with tguard_text_free.
tguard_status tguard_region_crs(const tguard_region *region, tguard_text **out);

// What was converted, dropped or assumed in the making, one warning a line.
// The caller frees `*out` with tguard_text_free.
tguard_status tguard_region_warnings(const tguard_region *region, tguard_text **out);

// The number of the model's cells in it, voids included. Results number them from 0, row by row.
tguard_status tguard_region_cell_count(const tguard_region *region, size_t *out);

// As tguard_profile_solve. Guards stand on the cells of the region and of its corridor, or on
// sites.
// The caller frees `*out` with tguard_report_free.
tguard_status tguard_region_solve(const tguard_region *region,
                                  const tguard_options *options,
                                  tguard_progress progress,
                                  void *user_data,
                                  tguard_report **out);

// As tguard_profile_verify. The guards may stand anywhere on the model.
// The caller frees `*out` with tguard_report_free.
tguard_status tguard_region_verify(const tguard_region *region,
                                   const tguard_sites *guards,
                                   const tguard_options *options,
                                   tguard_report **out);

// As tguard_route_outline_in.
// The caller frees `*out` with tguard_text_free.
tguard_status tguard_region_outline(const tguard_region *region,
                                    const tguard_sites *guards,
                                    const tguard_options *options,
                                    const char *crs,
                                    tguard_text **out);

// Restores a result about `region` from its JSON form.
// The caller frees `*out` with tguard_report_free.
tguard_status tguard_report_from_region_json(const tguard_region *region,
                                             const char *data,
                                             size_t length,
                                             tguard_report **out);

// Frees `region`, which may be NULL.
void tguard_region_free(tguard_region *region);

// What is proved of a solution or a network: one of TGUARD_STATUS_*.
tguard_status tguard_report_status(const tguard_report *report, int32_t *out);

// Why a solve ended early: one of TGUARD_STOP_*.
tguard_status tguard_report_stopped(const tguard_report *report, int32_t *out);

// The number of a solution's new guards, or of a network's relays.
tguard_status tguard_report_count(const tguard_report *report, size_t *out);

// A number of new guards below which none can see what a solution sees, or of relays below
// which none can join the stations.
tguard_status tguard_report_lower_bound(const tguard_report *report, size_t *out);

// 1 if nothing that must be seen is unseen, or if links that hold join all stations, and otherwise 0.
tguard_status tguard_report_complete(const tguard_report *report,
                                     int32_t *out);

// The number of rows in a TGUARD_LIST_*. A list that this kind of report lacks has none.
tguard_status tguard_report_length(const tguard_report *report, int32_t list, size_t *out);

// Copies one TGUARD_FIELD_* of every row of a list to the caller's array. NaN means absent.
tguard_status tguard_report_numbers(const tguard_report *report,
                                    int32_t list,
                                    int32_t field,
                                    double *out,
                                    size_t capacity);

// A text field of one row; "" means absent.
// The caller frees `*out` with tguard_text_free.
tguard_status tguard_report_text(const tguard_report *report,
                                 int32_t list,
                                 int32_t field,
                                 size_t index,
                                 tguard_text **out);

// Restores a result about `profile` from its JSON form.
// The caller frees `*out` with tguard_report_free.
tguard_status tguard_report_from_json(const tguard_profile *profile,
                                      const char *data,
                                      size_t length,
                                      tguard_report **out);

// Frees `report`, which may be NULL.
void tguard_report_free(tguard_report *report);

// All lines of a file, over the elevation model of `reading`.
// The caller frees `*out` with tguard_route_free.
tguard_status tguard_route_read(const char *path,
                                const tguard_read_options *reading,
                                tguard_route **out);

// As tguard_route_read, for a file in memory. A host gives its lines attributes, such as
// "tunnel": "yes" or "bridge": "yes", as the properties of GeoJSON features.
// The caller frees `*out` with tguard_route_free.
tguard_status tguard_route_parse(const char *data,
                                 size_t length,
                                 const tguard_read_options *reading,
                                 tguard_route **out);

// A route along `lines` lines, of which line i has `counts[i]` points. `x` and `y` hold the points
// of all lines in turn. The lines get the ids "1", "2", and so on.
// The caller frees `*out` with tguard_route_free.
tguard_status tguard_route_from_lines(const double *x,
                                      const double *y,
                                      const size_t *counts,
                                      size_t lines,
                                      const tguard_read_options *reading,
                                      tguard_route **out);

// A copy with clutter from a raster of heights above the ground.
// The caller frees `*out` with tguard_route_free.
tguard_status tguard_route_with_clutter_model(const tguard_route *route,
                                              const tguard_dem *model,
                                              tguard_route **out);

// A copy with clutter from a surface model: the clutter is its height above the ground.
// The caller frees `*out` with tguard_route_free.
tguard_status tguard_route_with_surface_model(const tguard_route *route,
                                              const tguard_dem *model,
                                              tguard_route **out);

// The number of lines.
tguard_status tguard_route_length(const tguard_route *route, size_t *out);

// One line as it was draped.
// The caller frees `*out` with tguard_profile_free.
tguard_status tguard_route_get(const tguard_route *route, size_t index, tguard_profile **out);

// The route as it was understood: its lines, unknown stretches and warnings.
// The caller frees `*out` with tguard_report_free.
tguard_status tguard_route_describe(const tguard_route *route, tguard_report **out);

// As tguard_profile_solve. Guards stand on the route's vertices and in its corridor, or on sites.
// The caller frees `*out` with tguard_report_free.
tguard_status tguard_route_solve(const tguard_route *route,
                                 const tguard_options *options,
                                 tguard_progress progress,
                                 void *user_data,
                                 tguard_report **out);

// As tguard_profile_verify. The guards may stand anywhere on the model.
// The caller frees `*out` with tguard_report_free.
tguard_status tguard_route_verify(const tguard_route *route,
                                  const tguard_sites *guards,
                                  const tguard_options *options,
                                  tguard_report **out);

// What each of `guards` sees of the route; see tguard_views_lines. `options` may be NULL.
// The caller frees `*out` with tguard_views_free.
tguard_status tguard_route_visibility(const tguard_route *route,
                                      const tguard_sites *guards,
                                      const tguard_options *options,
                                      tguard_views **out);

// A convex GeoJSON polygon, in the model's CRS, around every cell that these guards and options can
// need. A host that hands over its raster in parts can so tell which. Both may be NULL.
// The caller frees `*out` with tguard_text_free.
tguard_status tguard_route_outline(const tguard_route *route,
                                   const tguard_sites *guards,
                                   const tguard_options *options,
                                   tguard_text **out);

// As tguard_route_outline, in `crs` unless that is NULL. It is for a raster beside the model, such
// as one of clutter.
// The caller frees `*out` with tguard_text_free.
tguard_status tguard_route_outline_in(const tguard_route *route,
                                      const tguard_sites *guards,
                                      const tguard_options *options,
                                      const char *crs,
                                      tguard_text **out);

// Restores a result about `route` from its JSON form.
// The caller frees `*out` with tguard_report_free.
tguard_status tguard_report_from_route_json(const tguard_route *route,
                                            const char *data,
                                            size_t length,
                                            tguard_report **out);

// Frees `route`, which may be NULL.
void tguard_route_free(tguard_route *route);

// An empty list.
// The caller frees `*out` with tguard_sites_free.
tguard_status tguard_sites_new(tguard_sites **out);

// The points of a table, GeoJSON, GPX or KML file, or the guards of a result in any format.
// `reading` may be NULL.
// The caller frees `*out` with tguard_sites_free.
tguard_status tguard_sites_read(const char *path,
                                const tguard_read_options *reading,
                                tguard_sites **out);

// As tguard_sites_read, for text in memory.
// The caller frees `*out` with tguard_sites_free.
tguard_status tguard_sites_parse(const char *data,
                                 size_t length,
                                 const tguard_read_options *reading,
                                 tguard_sites **out);

// Appends points at these distances.
tguard_status tguard_sites_add_distances(tguard_sites *sites,
                                         const double *distances,
                                         size_t count);

// Appends the point at an exact distance, "p/q" or "p".
tguard_status tguard_sites_add_exact(tguard_sites *sites, const char *distance);

// Appends map points, in `crs` or, if that is NULL, in the line's own.
tguard_status tguard_sites_add_points(tguard_sites *sites,
                                      const double *x,
                                      const double *y,
                                      size_t count,
                                      const char *crs);

// Appends the guards and existing observers of a solution or a verification, or the relays and
// existing masts of a network, exactly.
tguard_status tguard_sites_add_guards(tguard_sites *sites, const tguard_report *report);

// The number of points.
tguard_status tguard_sites_length(const tguard_sites *sites, size_t *out);

// Gives a point a name, which comes back in results.
tguard_status tguard_sites_set_id(tguard_sites *sites, size_t index, const char *id);

// Gives a point a cost.
tguard_status tguard_sites_set_cost(tguard_sites *sites, size_t index, double cost);

// Gives a point a height above the ground, in place of the observer or target height.
tguard_status tguard_sites_set_height(tguard_sites *sites, size_t index, double height);

// Gives an observer a range of its own.
tguard_status tguard_sites_set_range(tguard_sites *sites, size_t index, double metres);

// Makes an observer look only clockwise from one bearing to another, in degrees from north.
tguard_status tguard_sites_set_sector(tguard_sites *sites, size_t index, double from, double to);

// Gives an observer a target height of its own.
tguard_status tguard_sites_set_target_height(tguard_sites *sites, size_t index, double height);

// Says how much a target counts under a budget or a share.
tguard_status tguard_sites_set_weight(tguard_sites *sites, size_t index, double weight);

// Makes a point apply only to the profile with this id.
tguard_status tguard_sites_set_line(tguard_sites *sites, size_t index, const char *id);

// Gives each map point that names no line to the nearest of `profiles`, by its id.
tguard_status tguard_sites_assign(tguard_sites *sites,
                                  const tguard_profile *const *profiles,
                                  size_t count);

// Frees `sites`, which may be NULL.
void tguard_sites_free(tguard_sites *sites);

// The characters, ending in NUL; "" for NULL. They last until `text` is freed.
const char *tguard_text_data(const tguard_text *text);

// The number of bytes, without the NUL; 0 for NULL.
size_t tguard_text_length(const tguard_text *text);

// Writes the text so that the file is either whole or as it was before.
tguard_status tguard_text_write(const tguard_text *text, const char *path);

// Frees `text`, which may be NULL.
void tguard_text_free(tguard_text *text);

// The number of observers.
tguard_status tguard_views_count(const tguard_views *views, size_t *out);

// The number of stretches that one observer sees.
tguard_status tguard_views_length(const tguard_views *views, size_t observer, size_t *out);

// Copies them to the caller's array as from, to, from, to, ...: two numbers for each.
tguard_status tguard_views_numbers(const tguard_views *views,
                                   size_t observer,
                                   double *out,
                                   size_t capacity);

// Copies the index of each stretch's line in the route; for a profile, 0.
tguard_status tguard_views_lines(const tguard_views *views,
                                 size_t observer,
                                 size_t *out,
                                 size_t capacity);

// Frees `views`, which may be NULL.
void tguard_views_free(tguard_views *views);

// The viewshed of `observers`. Of `options`, which may be NULL, only the heights, the range and
// the curvature apply.
// The caller frees `*out` with tguard_viewshed_free.
tguard_status tguard_region_viewshed(const tguard_region *region,
                                     const tguard_sites *observers,
                                     const tguard_options *options,
                                     tguard_viewshed **out);

// The viewshed of the guards and existing observers of a result about a region.
// The caller frees `*out` with tguard_viewshed_free.
tguard_status tguard_report_viewshed(const tguard_report *report, tguard_viewshed **out);

// The number of columns.
tguard_status tguard_viewshed_width(const tguard_viewshed *viewshed, size_t *out);

// The number of rows.
tguard_status tguard_viewshed_height(const tguard_viewshed *viewshed, size_t *out);

// Copies the counts, row by row, to the caller's array.
tguard_status tguard_viewshed_counts(const tguard_viewshed *viewshed,
                                     uint16_t *out,
                                     size_t capacity);

// Copies GDAL's geotransform of the grid to the caller's array of 6 numbers.
tguard_status tguard_viewshed_geotransform(const tguard_viewshed *viewshed, double *out);

// The CRS of the model, or "" if it is not known.
// The caller frees `*out` with tguard_text_free.
tguard_status tguard_viewshed_crs(const tguard_viewshed *viewshed, tguard_text **out);

// Writes a compressed GeoTIFF, so that the file is either whole or as it was before.
tguard_status tguard_viewshed_write(const tguard_viewshed *viewshed, const char *path);

// Frees `viewshed`, which may be NULL.
void tguard_viewshed_free(tguard_viewshed *viewshed);

// The TGUARD_FORMAT_* that the extension of `path` names, or else TGUARD_FORMAT_TEXT. That of a
// known format which is not written, such as ".shp", is an error.
tguard_status tguard_format_of_path(const char *path, int32_t *out);

// The report in a TGUARD_FORMAT_*.
// The caller frees `*out` with tguard_text_free.
tguard_status tguard_report_render(const tguard_report *report, int32_t format, tguard_text **out);

// Several reports as one document.
// The caller frees `*out` with tguard_text_free.
tguard_status tguard_report_render_all(const tguard_report *const *reports,
                                       size_t count,
                                       int32_t format,
                                       tguard_text **out);

// Writes the report in a TGUARD_FORMAT_*, so that the file is either whole or as it was before. In
// an existing GeoPackage only the layers that tguard wrote are replaced, and text never replaces one.
tguard_status tguard_report_write(const tguard_report *report,
                                  const char *path,
                                  int32_t format);

// Writes several reports to one file.
tguard_status tguard_report_write_all(const tguard_report *const *reports,
                                      size_t count,
                                      const char *path,
                                      int32_t format);

// Adds a stretch that no new guard may stand strictly inside.
tguard_status tguard_options_forbid(tguard_options *options, double from, double to);

// As tguard_options_forbid, for the polygons in GeoJSON or KML text. `reading` may be NULL.
tguard_status tguard_options_forbid_area(tguard_options *options,
                                         const char *data,
                                         size_t length,
                                         const tguard_read_options *reading);

// As tguard_options_forbid_area, for a file, so that a shapefile finds the files beside it.
tguard_status tguard_options_forbid_file(tguard_options *options,
                                         const char *path,
                                         const tguard_read_options *reading);

// Adds a stretch whose inside blocks sight but need not be seen.
tguard_status tguard_options_ignore(tguard_options *options, double from, double to);

// As tguard_options_ignore, for the polygons in GeoJSON or KML text. `reading` may be NULL.
tguard_status tguard_options_ignore_area(tguard_options *options,
                                         const char *data,
                                         size_t length,
                                         const tguard_read_options *reading);

// As tguard_options_ignore_area, for a file, so that a shapefile finds the files beside it.
tguard_status tguard_options_ignore_file(tguard_options *options,
                                         const char *path,
                                         const tguard_read_options *reading);

// Adds the polygons in GeoJSON or KML text to those that new guards must stand inside, or on the
// edge of. `reading` may be NULL.
tguard_status tguard_options_within_area(tguard_options *options,
                                         const char *data,
                                         size_t length,
                                         const tguard_read_options *reading);

// As tguard_options_within_area, for a file.
tguard_status tguard_options_within_file(tguard_options *options,
                                         const char *path,
                                         const tguard_read_options *reading);

// Adds the lines in GeoJSON, GPX or KML text to those that new guards must stand near: within
// `metres` of one. `reading` may be NULL.
tguard_status tguard_options_near_lines(tguard_options *options,
                                        const char *data,
                                        size_t length,
                                        double metres,
                                        const tguard_read_options *reading);

// As tguard_options_near_lines, for a file.
tguard_status tguard_options_near_file(tguard_options *options,
                                       const char *path,
                                       double metres,
                                       const tguard_read_options *reading);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* TGUARD_H */
