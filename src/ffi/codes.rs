//! The integer codes of the C ABI. None of them ever changes.

/// What a call that can fail returns: TGUARD_OK, or one of TGUARD_ERROR_*.
pub type tguard_status = i32;

/// The version of this header; tguard_version() gives that of the library.
pub const TGUARD_VERSION_MAJOR: i32 = 0;
/// See TGUARD_VERSION_MAJOR.
pub const TGUARD_VERSION_MINOR: i32 = 1;
/// See TGUARD_VERSION_MAJOR.
pub const TGUARD_VERSION_PATCH: i32 = 0;

/// Success.
pub const TGUARD_OK: tguard_status = 0;

/// An argument is NULL, out of range, or makes no sense.
pub const TGUARD_ERROR_ARGUMENT: tguard_status = 1;
/// A profile, point list or elevation model is malformed or ambiguous.
pub const TGUARD_ERROR_INPUT: tguard_status = 2;
/// A file could not be read or written.
pub const TGUARD_ERROR_IO: tguard_status = 3;
/// A format, CRS or combination of options is not supported.
pub const TGUARD_ERROR_UNSUPPORTED: tguard_status = 4;
/// The input is past one of the stated limits.
pub const TGUARD_ERROR_LIMIT: tguard_status = 5;
/// A fault in the library.
pub const TGUARD_ERROR_INTERNAL: tguard_status = 6;

/// Guards stand anywhere on the ground.
pub const TGUARD_GUARDS_ANYWHERE: i32 = 0;
/// Guards stand on vertices.
pub const TGUARD_GUARDS_VERTICES: i32 = 1;

/// All known ground must be seen.
pub const TGUARD_COVER_TERRAIN: i32 = 0;
/// The vertices must be seen.
pub const TGUARD_COVER_VERTICES: i32 = 1;
/// The cells of a region must be seen, as they must by default.
pub const TGUARD_COVER_REGION: i32 = 2;

/// The proved minimum.
pub const TGUARD_SOLVER_EXACT: i32 = 0;
/// Local search, proved within 1 + epsilon.
pub const TGUARD_SOLVER_PTAS: i32 = 1;
/// A quick cover, and a bound.
pub const TGUARD_SOLVER_GREEDY: i32 = 2;

/// Metres.
pub const TGUARD_UNIT_M: i32 = 0;
/// Kilometres.
pub const TGUARD_UNIT_KM: i32 = 1;
/// Centimetres.
pub const TGUARD_UNIT_CM: i32 = 2;
/// Millimetres.
pub const TGUARD_UNIT_MM: i32 = 3;
/// International feet.
pub const TGUARD_UNIT_FT: i32 = 4;
/// US survey feet.
pub const TGUARD_UNIT_US_FT: i32 = 5;
/// Yards.
pub const TGUARD_UNIT_YD: i32 = 6;
/// Miles.
pub const TGUARD_UNIT_MI: i32 = 7;
/// Nautical miles.
pub const TGUARD_UNIT_NMI: i32 = 8;

/// As in 1,234.5.
pub const TGUARD_DECIMAL_MARK_POINT: i32 = 0;
/// As in 1.234,5.
pub const TGUARD_DECIMAL_MARK_COMMA: i32 = 1;

/// Text that lists the first few points.
pub const TGUARD_FORMAT_SUMMARY: i32 = 0;
/// Text that lists every point.
pub const TGUARD_FORMAT_TEXT: i32 = 1;
/// One JSON object a line.
pub const TGUARD_FORMAT_JSON: i32 = 2;
/// Points and stretches, in the line's own coordinates.
pub const TGUARD_FORMAT_GEOJSON: i32 = 3;
/// A table of points, or of unseen stretches.
pub const TGUARD_FORMAT_CSV: i32 = 4;
/// A CSV table of coverage against the number of guards.
pub const TGUARD_FORMAT_CURVE: i32 = 5;
/// A picture.
pub const TGUARD_FORMAT_SVG: i32 = 6;
/// Guards and stretches for Google Earth.
pub const TGUARD_FORMAT_KML: i32 = 7;
/// Guards as waypoints, and stretches as tracks.
pub const TGUARD_FORMAT_GPX: i32 = 8;
/// The answer first, and the first guards in aligned columns.
pub const TGUARD_FORMAT_TERMINAL: i32 = 9;
/// The integer program over the witnesses of a solution, as CPLEX LP.
pub const TGUARD_FORMAT_LP: i32 = 10;
/// The same as MPS.
pub const TGUARD_FORMAT_MPS: i32 = 11;
/// Typed layers in a GeoPackage. It is no text, so it is written and not rendered.
pub const TGUARD_FORMAT_GPKG: i32 = 12;

/// CPLEX LP.
pub const TGUARD_MODEL_FORMAT_LP: i32 = 0;
/// Free MPS.
pub const TGUARD_MODEL_FORMAT_MPS: i32 = 1;

/// No better answer exists.
pub const TGUARD_STATUS_OPTIMAL: i32 = 0;
/// The answer is valid, and only its bound is proved.
pub const TGUARD_STATUS_FEASIBLE: i32 = 1;
/// No allowed guards see everything; the guards see all that can be seen.
pub const TGUARD_STATUS_INFEASIBLE: i32 = 2;
/// A limit stopped the search before a complete cover was found.
pub const TGUARD_STATUS_INCOMPLETE: i32 = 3;

/// The solver ended by itself.
pub const TGUARD_STOP_NONE: i32 = 0;
/// The progress callback stopped it.
pub const TGUARD_STOP_CANCELLED: i32 = 1;
/// The time limit passed.
pub const TGUARD_STOP_TIME_LIMIT: i32 = 2;
/// The witnesses did not settle within the most rounds.
pub const TGUARD_STOP_ROUND_LIMIT: i32 = 3;
/// The proof for a budget is too large to attempt.
pub const TGUARD_STOP_SIZE_LIMIT: i32 = 4;
/// Without a time limit, a large search no longer made progress.
pub const TGUARD_STOP_STALLED: i32 = 5;

/// Points: a solution's new guards, or all that a verification checked.
pub const TGUARD_LIST_GUARDS: i32 = 0;
/// Points: a solution's existing observers.
pub const TGUARD_LIST_EXISTING: i32 = 1;
/// Points of a discretization.
pub const TGUARD_LIST_CANDIDATES: i32 = 2;
/// Points of a discretization, or those that carry the bound of a solution.
pub const TGUARD_LIST_WITNESSES: i32 = 3;
/// Points: the given targets that are not seen.
pub const TGUARD_LIST_UNSEEN_TARGETS: i32 = 4;
/// The vertices of the profile, or of a route's first line: DISTANCE, ELEVATION, X, Y, CLUTTER.
pub const TGUARD_LIST_VERTICES: i32 = 5;
/// Stretches that must be seen and are not: FROM, TO. On a region, all stretches are runs of cells:
/// those with the numbers from FROM up to, but not including, TO.
pub const TGUARD_LIST_UNSEEN: i32 = 6;
/// Stretches of unknown ground: FROM, TO.
pub const TGUARD_LIST_UNKNOWN: i32 = 7;
/// Stretches that one guard of a verification alone sees: FROM, TO, GUARD.
pub const TGUARD_LIST_ALONE: i32 = 8;
/// Coverage under a budget or a share: COUNT, SEEN, SEEN_BOUND, SHARE.
pub const TGUARD_LIST_CURVE: i32 = 9;
/// What the user should know: MESSAGE.
pub const TGUARD_LIST_WARNINGS: i32 = 10;
/// The rules that verified guards break: MESSAGE.
pub const TGUARD_LIST_VIOLATIONS: i32 = 11;
/// One row: COUNT, LOWER_BOUND, COST, COST_LOWER_BOUND, SHARE, SWAP_SIZE, ROUNDS, MIN_SHARE,
/// COUNT_FOR_95; and the texts ID, CRS, and MESSAGE, which is why there is no complete cover.
pub const TGUARD_LIST_SUMMARY: i32 = 12;
/// Points: a network's stations. They, its relays and its existing masts are numbered through from
/// 1. Its summary has COUNT, LOWER_BOUND, COST, COST_LOWER_BOUND, CRS and MESSAGE.
pub const TGUARD_LIST_STATIONS: i32 = 13;
/// Points: its relays.
pub const TGUARD_LIST_RELAYS: i32 = 14;
/// Its links: HOLDS, LENGTH, SPARE, AT, and as FROM and TO the numbers of the two ends.
pub const TGUARD_LIST_LINKS: i32 = 15;
/// As LINKS: with two stations, the link between them, whether it holds or not.
pub const TGUARD_LIST_DIRECT: i32 = 16;
/// The stations, in the order of the parts that are joined in themselves: PART, NUMBER.
pub const TGUARD_LIST_PARTS: i32 = 17;

/// Metres along the profile; absent where there is no line. Points also have ELEVATION, X, Y,
/// HEIGHT, COST, DISTANCE_EXACT, ID.
pub const TGUARD_FIELD_DISTANCE: i32 = 0;
/// The height of the ground.
pub const TGUARD_FIELD_ELEVATION: i32 = 1;
/// The easting or longitude, in the line's own coordinates.
pub const TGUARD_FIELD_X: i32 = 2;
/// The northing or latitude.
pub const TGUARD_FIELD_Y: i32 = 3;
/// A site's own height above the ground.
pub const TGUARD_FIELD_HEIGHT: i32 = 4;
/// A site's cost, or the total.
pub const TGUARD_FIELD_COST: i32 = 5;
/// The height of trees or buildings.
pub const TGUARD_FIELD_CLUTTER: i32 = 6;
/// The metres that a verified guard sees; on a region, the cells or their weight.
pub const TGUARD_FIELD_LENGTH_SEEN: i32 = 7;
/// The distance at which a stretch starts.
pub const TGUARD_FIELD_FROM: i32 = 8;
/// The distance at which it ends.
pub const TGUARD_FIELD_TO: i32 = 9;
/// An index into TGUARD_LIST_GUARDS.
pub const TGUARD_FIELD_GUARD: i32 = 10;
/// A number of new guards.
pub const TGUARD_FIELD_COUNT: i32 = 11;
/// Fewer guards cannot see what these see.
pub const TGUARD_FIELD_LOWER_BOUND: i32 = 12;
/// No cover costs less.
pub const TGUARD_FIELD_COST_LOWER_BOUND: i32 = 13;
/// The metres, the points or the cells that are seen, or their weight.
pub const TGUARD_FIELD_SEEN: i32 = 14;
/// No such guards see more.
pub const TGUARD_FIELD_SEEN_BOUND: i32 = 15;
/// The share that is seen of all that must be.
pub const TGUARD_FIELD_SHARE: i32 = 16;
/// The largest swap that the local search tried.
pub const TGUARD_FIELD_SWAP_SIZE: i32 = 17;
/// How often witnesses were added.
pub const TGUARD_FIELD_ROUNDS: i32 = 18;
/// Text: the distance as "p/q" or "p".
pub const TGUARD_FIELD_DISTANCE_EXACT: i32 = 19;
/// Text: the id of a site, or of the profile.
pub const TGUARD_FIELD_ID: i32 = 20;
/// Text: the CRS of X and Y.
pub const TGUARD_FIELD_CRS: i32 = 21;
/// Text for people.
pub const TGUARD_FIELD_MESSAGE: i32 = 22;
/// Text: on a route, the id of a stretch's line, or of the line that is nearest to a point.
pub const TGUARD_FIELD_LINE: i32 = 23;
/// On a route, the metres from a point to that line, where DISTANCE is the nearest place.
pub const TGUARD_FIELD_OFFSET: i32 = 24;
/// On a profile, the distance from which a guard alone may move.
pub const TGUARD_FIELD_LEEWAY_FROM: i32 = 25;
/// The distance up to which it may.
pub const TGUARD_FIELD_LEEWAY_TO: i32 = 26;
/// On a route, how many other places would do as well for a guard.
pub const TGUARD_FIELD_ALTERNATIVES: i32 = 27;
/// 1 if the search for those ended early, so that there are at least that many, and otherwise 0.
pub const TGUARD_FIELD_MORE_ALTERNATIVES: i32 = 28;
/// The number of a guard or an existing observer in every format and picture, from 1.
pub const TGUARD_FIELD_NUMBER: i32 = 29;
/// For a guard on a model, the slope of its cell in degrees.
pub const TGUARD_FIELD_SLOPE: i32 = 30;
/// A site's own range.
pub const TGUARD_FIELD_RANGE: i32 = 31;
/// The bearing from which a site looks clockwise, in degrees from north.
pub const TGUARD_FIELD_SECTOR_FROM: i32 = 32;
/// The bearing up to which it does.
pub const TGUARD_FIELD_SECTOR_TO: i32 = 33;
/// A site's own target height.
pub const TGUARD_FIELD_TARGET_HEIGHT: i32 = 34;
/// The share that was asked for.
pub const TGUARD_FIELD_MIN_SHARE: i32 = 35;
/// For a complete cover of a region, how few of its guards see 95%.
pub const TGUARD_FIELD_COUNT_FOR_95: i32 = 36;
/// 1 if a link is within the range and lacks no more than 1 cm of room, and otherwise 0.
pub const TGUARD_FIELD_HOLDS: i32 = 37;
/// The metres between its ends.
pub const TGUARD_FIELD_LENGTH: i32 = 38;
/// Its least metres of room, below 0 if it is blocked; absent if it crosses unknown ground.
pub const TGUARD_FIELD_SPARE: i32 = 39;
/// How far from its first end that is, or the unknown ground begins.
pub const TGUARD_FIELD_AT: i32 = 40;
/// The index of a station's part of the network.
pub const TGUARD_FIELD_PART: i32 = 41;

const _: () = {
    const fn is(text: &str, number: i32) -> bool {
        matches!(i32::from_str_radix(text, 10), Ok(value) if value == number)
    }
    assert!(is(env!("CARGO_PKG_VERSION_MAJOR"), TGUARD_VERSION_MAJOR));
    assert!(is(env!("CARGO_PKG_VERSION_MINOR"), TGUARD_VERSION_MINOR));
    assert!(is(env!("CARGO_PKG_VERSION_PATCH"), TGUARD_VERSION_PATCH));
};
