//! The adapter to PROJ, which is linked in with its database. It opens no file and no connection,
//! so neither a host's own PROJ nor a CRS from a user can change what it reads.
#![allow(unsafe_code)]

use proj_sys::*;
use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::ptr::{null, null_mut};
use std::sync::{Mutex, PoisonError};

/// PROJ's own words for a failure.
pub(super) type Fallible<T> = Result<T, String>;

/// One thread at a time may use a context, and the objects that were made with it.
pub(super) struct Context {
    raw: *mut PJ_CONTEXT,
    message: Box<Mutex<String>>,
}

unsafe extern "C" fn log(message: *mut c_void, _level: c_int, words: *const c_char) {
    // SAFETY: `message` is the box of a living context, and PROJ passes a C string.
    if let (Some(message), Some(words)) =
        unsafe { (message.cast::<Mutex<String>>().as_ref(), text(words)) }
    {
        *message.lock().unwrap_or_else(PoisonError::into_inner) = words;
    }
}

/// A callback that does nothing and returns `$value`.
macro_rules! refuse {
    (($($argument:ty),*) -> $output:ty = $value:expr) => {{
        unsafe extern "C" fn refuse(_: *mut PJ_CONTEXT, $(_: $argument,)* _: *mut c_void) -> $output {
            $value
        }
        Some(refuse)
    }};
}

type Name = *const c_char;
type File = *mut PROJ_FILE_HANDLE;

const NO_FILES: PROJ_FILE_API = PROJ_FILE_API {
    version: 1,
    open_cbk: refuse!((Name, PROJ_OPEN_ACCESS) -> File = null_mut()),
    read_cbk: refuse!((File, *mut c_void, usize) -> usize = 0),
    write_cbk: refuse!((File, *const c_void, usize) -> usize = 0),
    seek_cbk: refuse!((File, i64, c_int) -> c_int = 0),
    tell_cbk: refuse!((File) -> u64 = 0),
    close_cbk: refuse!((File) -> () = ()),
    exists_cbk: refuse!((Name) -> c_int = 0),
    mkdir_cbk: refuse!((Name) -> c_int = 0),
    unlink_cbk: refuse!((Name) -> c_int = 0),
    rename_cbk: refuse!((Name, Name) -> c_int = 0),
};

unsafe fn text(pointer: *const c_char) -> Option<String> {
    (!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) }.to_string_lossy().into())
}

// SAFETY, for every call below: the context and the objects are alive, as their borrows ensure, and
// PROJ takes NULL for each output or option that is not wanted.
/// The EPSG systems that are newer than PROJ's database: on each line a code, and its WKT.
const NEWER: &str = include_str!("newer.txt");

impl Context {
    pub fn new() -> Self {
        let raw = unsafe { proj_context_create() };
        let message = Box::<Mutex<String>>::default();
        unsafe {
            proj_log_func(raw, std::ptr::from_ref(&*message).cast_mut().cast(), Some(log));
            proj_log_level(raw, PJ_LOG_LEVEL_PJ_LOG_ERROR);
            proj_context_set_fileapi(raw, &NO_FILES, null_mut());
            proj_context_set_enable_network(raw, 0);
        }
        Self { raw, message }
    }

    fn adopt(&self, raw: *mut PJ) -> Fallible<Object<'_>> {
        if !raw.is_null() {
            return Ok(Object { context: self, raw });
        }
        let message = self.message.lock().unwrap_or_else(PoisonError::into_inner);
        Err(message.split_once(": ").map_or(&message[..], |(_, cause)| cause).into())
    }

    /// An object from a code, a URN, WKT or a PROJ string.
    pub fn create(&self, definition: &str) -> Fallible<Object<'_>> {
        let newer = NEWER.lines().find_map(|row| row.strip_prefix(definition)?.strip_prefix(' '));
        let definition =
            CString::new(newer.unwrap_or(definition)).map_err(|cause| cause.to_string())?;
        self.adopt(unsafe { proj_create(self.raw, definition.as_ptr()) })
    }

    /// The metres in the EPSG unit `code`.
    pub fn unit(&self, code: u16) -> Option<f64> {
        let code = CString::new(code.to_string()).ok()?;
        let mut factor = 0.0;
        let found = unsafe {
            proj_uom_get_info_from_database(
                self.raw,
                c"EPSG".as_ptr(),
                code.as_ptr(),
                null_mut(),
                &raw mut factor,
                null_mut(),
            )
        };
        (found != 0).then_some(factor)
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        unsafe { proj_context_destroy(self.raw) };
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Geographic,
    Projected,
    Compound,
    /// A CRS with its own shift to WGS 84.
    Bound,
    /// An operation from one datum to another.
    Shift,
    Other,
}

pub(super) struct Object<'a> {
    context: &'a Context,
    raw: *mut PJ,
}

impl Drop for Object<'_> {
    fn drop(&mut self) {
        unsafe { proj_destroy(self.raw) };
    }
}

impl<'a> Object<'a> {
    fn part(
        &self,
        get: unsafe extern "C" fn(*mut PJ_CONTEXT, *const PJ) -> *mut PJ,
    ) -> Fallible<Self> {
        self.context.adopt(unsafe { get(self.context.raw, self.raw) })
    }

    #[allow(non_upper_case_globals)]
    pub fn kind(&self) -> Kind {
        match unsafe { proj_get_type(self.raw) } {
            PJ_TYPE_PJ_TYPE_GEOGRAPHIC_2D_CRS | PJ_TYPE_PJ_TYPE_GEOGRAPHIC_3D_CRS => {
                Kind::Geographic
            }
            PJ_TYPE_PJ_TYPE_PROJECTED_CRS | PJ_TYPE_PJ_TYPE_DERIVED_PROJECTED_CRS => {
                Kind::Projected
            }
            PJ_TYPE_PJ_TYPE_COMPOUND_CRS => Kind::Compound,
            PJ_TYPE_PJ_TYPE_BOUND_CRS => Kind::Bound,
            PJ_TYPE_PJ_TYPE_TRANSFORMATION => Kind::Shift,
            _ => Kind::Other,
        }
    }

    /// The CRS itself, without a shift that it is bound to.
    pub fn unbound(&self) -> Fallible<Self> {
        self.part(if self.kind() == Kind::Bound { proj_get_source_crs } else { proj_clone })
    }

    /// The horizontal (0) or the vertical (1) part of a compound CRS.
    pub fn component(&self, index: c_int) -> Fallible<Self> {
        self.context.adopt(unsafe { proj_crs_get_sub_crs(self.context.raw, self.raw, index) })
    }

    pub fn flattened(&self) -> Fallible<Self> {
        self.context.adopt(unsafe { proj_crs_demote_to_2D(self.context.raw, null(), self.raw) })
    }

    pub fn is_derived(&self) -> bool {
        unsafe { proj_crs_is_derived(self.context.raw, self.raw) != 0 }
    }

    /// The metres or radians in the unit of an axis; negative if it points down.
    pub fn unit(&self, axis: c_int) -> Option<f64> {
        let system = self.part(proj_crs_get_coordinate_system).ok()?;
        let mut direction = null();
        let mut factor = 0.0;
        let none = null_mut();
        unsafe {
            (axis < proj_cs_get_axis_count(self.context.raw, system.raw)).then_some(())?;
            proj_cs_get_axis_info(
                self.context.raw,
                system.raw,
                axis,
                none,
                none,
                &raw mut direction,
                &raw mut factor,
                none,
                none,
                none,
            );
            Some(if text(direction)? == "down" { -factor } else { factor })
        }
    }

    /// The equatorial radius of its ellipsoid.
    pub fn radius(&self) -> Fallible<f64> {
        let ellipsoid = self.part(proj_get_ellipsoid)?;
        let mut radius = 0.0;
        unsafe {
            proj_ellipsoid_get_parameters(
                self.context.raw,
                ellipsoid.raw,
                &raw mut radius,
                null_mut(),
                null_mut(),
                null_mut(),
            )
        };
        Ok(radius)
    }

    /// `EPSG:n`, if it carries such a code.
    pub fn code(&self) -> Option<String> {
        let (authority, code) = unsafe {
            (text(proj_get_id_auth_name(self.raw, 0))?, text(proj_get_id_code(self.raw, 0))?)
        };
        (authority == "EPSG").then(|| format!("EPSG:{code}"))
    }

    /// Whether it, or the operation that it undoes, comes from ESRI's register.
    pub fn is_esris(&self) -> bool {
        unsafe { text(proj_get_id_auth_name(self.raw, 0)) }
            .is_some_and(|name| name.contains("ESRI"))
    }

    /// The code of the one EPSG system with this name and definition.
    pub fn identify(&self) -> Option<String> {
        let context = self.context.raw;
        let mut confidence = null_mut();
        unsafe {
            let list =
                proj_identify(context, self.raw, c"EPSG".as_ptr(), null(), &raw mut confidence);
            let sure = !list.is_null() && proj_list_get_count(list) == 1 && *confidence == 100;
            let found = sure.then(|| self.context.adopt(proj_list_get(context, list, 0)));
            proj_int_list_destroy(confidence);
            proj_list_destroy(list);
            found?.ok()?.code()
        }
    }

    fn wkt_as(&self, dialect: PJ_WKT_TYPE) -> Fallible<String> {
        let options = [c"MULTILINE=NO".as_ptr(), null()];
        unsafe { text(proj_as_wkt(self.context.raw, self.raw, dialect, options.as_ptr())) }
            .ok_or_else(|| "it has no WKT".into())
    }

    pub fn wkt(&self) -> Fallible<String> {
        self.wkt_as(PJ_WKT_TYPE_PJ_WKT2_2019)
    }

    pub fn wkt1(&self) -> Fallible<String> {
        self.wkt_as(PJ_WKT_TYPE_PJ_WKT1_GDAL)
    }

    /// Longitude and latitude in degrees, on this CRS's own datum.
    pub fn degrees(&self) -> Fallible<Self> {
        let context = self.context.raw;
        let datum = self.part(proj_crs_get_geodetic_crs)?.part(proj_crs_get_datum_forced)?;
        let order = PJ_ELLIPSOIDAL_CS_2D_TYPE_PJ_ELLPS2D_LONGITUDE_LATITUDE;
        let axes = self
            .context
            .adopt(unsafe { proj_create_ellipsoidal_2D_cs(context, order, null(), 0.0) })?;
        self.context.adopt(unsafe {
            proj_create_geographic_crs_from_datum(context, c"degrees".as_ptr(), datum.raw, axes.raw)
        })
    }

    /// The projection of a projected CRS.
    pub fn projection(&self) -> Fallible<Self> {
        self.part(proj_crs_get_coordoperation)
    }

    pub fn geodetic(&self) -> Fallible<Self> {
        self.part(proj_crs_get_geodetic_crs)
    }

    /// This geographic CRS under `projection`, in a unit of so many metres.
    pub fn projected(&self, projection: &Self, metres: f64) -> Fallible<Self> {
        let context = self.context.raw;
        let order = PJ_CARTESIAN_CS_2D_TYPE_PJ_CART2D_EASTING_NORTHING;
        let unit = if metres == 1.0 { c"metre" } else { c"unit" };
        let axes = self
            .context
            .adopt(unsafe { proj_create_cartesian_2D_cs(context, order, unit.as_ptr(), metres) })?;
        self.context.adopt(unsafe {
            proj_create_projected_crs(
                context,
                c"unnamed".as_ptr(),
                self.raw,
                projection.raw,
                axes.raw,
            )
        })
    }

    /// The operation that PROJ takes from this CRS to `target` at the point `near`, with the easting
    /// or longitude first on both sides.
    pub fn operation(&self, target: &Self, near: [f64; 2]) -> Fallible<Self> {
        let from = self.part(proj_normalize_for_visualization)?;
        let to = target.part(proj_normalize_for_visualization)?;
        let all = self.context.adopt(unsafe {
            proj_create_crs_to_crs_from_pj(self.context.raw, from.raw, to.raw, null_mut(), null())
        })?;
        unsafe { transform(all.raw, PJ_DIRECTION_PJ_FWD, near) };
        self.context.adopt(unsafe { proj_trans_get_last_used_operation(all.raw) }).or(Ok(all))
    }

    /// The parts of an operation, or else the operation itself.
    pub fn steps(&self) -> Fallible<Vec<Self>> {
        if unsafe { proj_get_type(self.raw) } != PJ_TYPE_PJ_TYPE_CONCATENATED_OPERATION {
            return Ok(vec![self.part(proj_clone)?]);
        }
        let step = |index| {
            self.context
                .adopt(unsafe { proj_concatoperation_get_step(self.context.raw, self.raw, index) })
        };
        (0..unsafe { proj_concatoperation_get_step_count(self.context.raw, self.raw) })
            .map(step)
            .collect()
    }

    /// In metres, if it is known.
    pub fn accuracy(&self) -> Option<f64> {
        Some(unsafe { proj_coordoperation_get_accuracy(self.context.raw, self.raw) })
            .filter(|&metres| metres >= 0.0)
    }

    /// Whether the operation takes two datums for one, since it knows no shift between them.
    pub fn is_ballpark(&self) -> bool {
        unsafe { proj_coordoperation_has_ballpark_transformation(self.context.raw, self.raw) != 0 }
    }

    /// Where it applies: west, south, east and north, in degrees.
    pub fn area(&self) -> Option<[f64; 4]> {
        let [mut west, mut south, mut east, mut north] = [0.0; 4];
        let known = unsafe {
            proj_get_area_of_use(
                self.context.raw,
                self.raw,
                &raw mut west,
                &raw mut south,
                &raw mut east,
                &raw mut north,
                null_mut(),
            )
        };
        (known != 0 && west > -1000.0).then_some([west, south, east, north])
    }

    /// The operation as a PROJ string, from which it can be made again without the database.
    pub fn pipeline(&self) -> Fallible<String> {
        let pipeline = unsafe {
            text(proj_as_proj_string(
                self.context.raw,
                self.raw,
                PJ_PROJ_STRING_TYPE_PJ_PROJ_5,
                null(),
            ))
        };
        pipeline.ok_or_else(|| "PROJ has no formula for it".into())
    }
}

unsafe fn transform(operation: *mut PJ, direction: PJ_DIRECTION, [x, y]: [f64; 2]) -> [f64; 2] {
    let moved = unsafe {
        proj_errno_reset(operation);
        proj_trans(operation, direction, proj_coord(x, y, 0.0, f64::INFINITY)).v
    };
    [moved[0], moved[1]]
}

/// An operation with a context of its own, so that it can go to any thread.
pub(super) struct Mover {
    raw: *mut PJ,
    _context: Context,
}

// SAFETY: nothing else uses the context, and `apply` needs the only reference.
unsafe impl Send for Mover {}

impl Mover {
    pub fn new(pipeline: &str) -> Fallible<Self> {
        let context = Context::new();
        let raw = std::mem::ManuallyDrop::new(context.create(pipeline)?).raw;
        Ok(Self { raw, _context: context })
    }

    /// The result is not finite for a point that the operation cannot take.
    pub fn apply(&mut self, point: [f64; 2], forwards: bool) -> [f64; 2] {
        unsafe {
            transform(
                self.raw,
                if forwards { PJ_DIRECTION_PJ_FWD } else { PJ_DIRECTION_PJ_INV },
                point,
            )
        }
    }
}

impl Drop for Mover {
    fn drop(&mut self) {
        unsafe { proj_destroy(self.raw) };
    }
}
