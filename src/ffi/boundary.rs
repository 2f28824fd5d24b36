//! What every exported function shares: checked arguments, the error message, and the panic guard.

use super::codes::*;
use crate::error::{Error, ErrorKind, Result, bail, fault};
use std::cell::RefCell;
use std::ffi::{CStr, CString};
use std::mem::MaybeUninit;
use std::path::PathBuf;
use std::sync::Once;

thread_local! {
    static MESSAGE: RefCell<Option<CString>> = const { RefCell::new(None) };
}

/// The message of the last call on this thread that failed, or "" if none has. The library owns it,
/// and it lasts until the next call on this thread fails.
#[unsafe(no_mangle)]
pub extern "C" fn tguard_error_message() -> *const libc::c_char {
    let message = MESSAGE.try_with(|message| message.borrow().as_ref().map(|text| text.as_ptr()));
    message.ok().flatten().unwrap_or(c"".as_ptr())
}

/// The version of the library at run time, as "major.minor.patch". It is never freed.
#[unsafe(no_mangle)]
pub extern "C" fn tguard_version() -> *const libc::c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Runs the body of an exported function.
pub(super) fn call(body: impl FnOnce() -> Result<()>) -> tguard_status {
    // The library never prints. The hook belongs to this library's own copy of the Rust runtime.
    static SILENCE: Once = Once::new();
    SILENCE.call_once(|| std::panic::set_hook(Box::new(|_| {})));
    let outcome =
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(body)).unwrap_or_else(|panic| {
            let text = panic
                .downcast_ref::<String>()
                .map(String::as_str)
                .or(panic.downcast_ref::<&str>().copied());
            Err(fault!(Internal, "a fault in tguard: {}", text.unwrap_or("unknown")))
        });
    outcome.err().map_or(TGUARD_OK, |error| fail(&error))
}

fn fail(error: &Error) -> tguard_status {
    let text = CString::new(error.to_string().replace('\0', " ")).ok();
    _ = MESSAGE.try_with(|message| message.replace(text));
    match error.kind() {
        ErrorKind::Argument => TGUARD_ERROR_ARGUMENT,
        ErrorKind::Input => TGUARD_ERROR_INPUT,
        ErrorKind::Io => TGUARD_ERROR_IO,
        ErrorKind::Unsupported => TGUARD_ERROR_UNSUPPORTED,
        ErrorKind::Limit => TGUARD_ERROR_LIMIT,
        ErrorKind::Internal => TGUARD_ERROR_INTERNAL,
    }
}

fn null(name: &str) -> Error {
    fault!(Argument, "{name} is NULL")
}

pub(super) unsafe fn shared<'a, T>(pointer: *const T, name: &str) -> Result<&'a T> {
    unsafe { pointer.as_ref() }.ok_or_else(|| null(name))
}

pub(super) unsafe fn unique<'a, T>(pointer: *mut T, name: &str) -> Result<&'a mut T> {
    unsafe { pointer.as_mut() }.ok_or_else(|| null(name))
}

/// Runs `make` and writes its value to `out`, which is checked first and left alone on failure.
pub(super) unsafe fn give<T>(out: *mut T, make: impl FnOnce() -> Result<T>) -> tguard_status {
    call(|| {
        unsafe { unique(out.cast::<MaybeUninit<T>>(), "the output pointer") }?.write(make()?);
        Ok(())
    })
}

/// As [`give`], for a new handle.
pub(super) unsafe fn give_handle<T>(
    out: *mut *mut T,
    make: impl FnOnce() -> Result<T>,
) -> tguard_status {
    unsafe { give(out, || Ok(Box::into_raw(Box::new(make()?)))) }
}

pub(super) unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        drop(unsafe { Box::from_raw(handle) });
    }
}

/// An input array. Its length is checked against `limit` before it is touched.
pub(super) unsafe fn array<'a, T>(
    pointer: *const T,
    length: usize,
    limit: usize,
    name: &str,
) -> Result<&'a [T]> {
    match length {
        0 => Ok(&[]),
        _ if pointer.is_null() => Err(null(name)),
        _ if length > limit => {
            bail!(Limit, "the length of {name} is {length}, and may be at most {limit}")
        }
        _ => Ok(unsafe { std::slice::from_raw_parts(pointer, length) }),
    }
}

pub(super) unsafe fn numbers<'a>(
    pointer: *const f64,
    length: usize,
    name: &str,
) -> Result<&'a [f64]> {
    unsafe { array(pointer, length, crate::limits::VERTICES, name) }
}

/// A sum that is too large comes out as a length past every limit.
pub(super) fn total(counts: &[usize]) -> usize {
    counts.iter().copied().fold(0, usize::saturating_add)
}

/// `length` lists of points, of which list i has `counts[i]`. `x` and `y` hold them all in turn.
pub(super) unsafe fn paths(
    x: *const f64,
    y: *const f64,
    counts: *const usize,
    length: usize,
) -> Result<Vec<Vec<[f64; 2]>>> {
    let counts = unsafe { array(counts, length, crate::limits::VERTICES, "counts") }?;
    let x = unsafe { numbers(x, total(counts), "x") }?;
    let y = unsafe { numbers(y, total(counts), "y") }?;
    let mut points = x.iter().zip(y).map(|(&x, &y)| [x, y]);
    Ok(counts.iter().map(|&count| points.by_ref().take(count).collect()).collect())
}

pub(super) unsafe fn bytes<'a>(pointer: *const libc::c_char, length: usize) -> Result<&'a [u8]> {
    unsafe { array(pointer.cast(), length, crate::limits::FILE_BYTES as usize, "data") }
}

pub(super) unsafe fn json<'a>(pointer: *const libc::c_char, length: usize) -> Result<&'a str> {
    std::str::from_utf8(unsafe { bytes(pointer, length) }?)
        .map_err(|_| fault!(Input, "the JSON is not UTF-8"))
}

/// Copies `values` to the caller's array.
pub(super) unsafe fn fill<T: Copy>(out: *mut T, capacity: usize, values: &[T]) -> Result<()> {
    if capacity < values.len() {
        bail!(Argument, "the capacity is {capacity}, but there are {} values", values.len());
    }
    if !values.is_empty() {
        if out.is_null() {
            return Err(null("the output array"));
        }
        unsafe { out.copy_from_nonoverlapping(values.as_ptr(), values.len()) };
    }
    Ok(())
}

pub(super) unsafe fn optional_string<'a>(
    pointer: *const libc::c_char,
    name: &str,
) -> Result<Option<&'a str>> {
    let text = (!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) }.to_str());
    text.transpose().map_err(|_| fault!(Argument, "{name} is not UTF-8"))
}

pub(super) unsafe fn string<'a>(pointer: *const libc::c_char, name: &str) -> Result<&'a str> {
    unsafe { optional_string(pointer, name) }?.ok_or_else(|| null(name))
}

pub(super) unsafe fn file_path(pointer: *const libc::c_char) -> Result<PathBuf> {
    #[cfg(unix)]
    if !pointer.is_null() {
        use std::os::unix::ffi::OsStrExt;
        return Ok(
            std::ffi::OsStr::from_bytes(unsafe { CStr::from_ptr(pointer) }.to_bytes()).into()
        );
    }
    unsafe { string(pointer, "path") }.map(Into::into)
}

/// The member of `values` that has the code `code`.
pub(super) fn decode<T: Copy>(values: &[(i32, T)], code: i32, name: &str) -> Result<T> {
    let found = values.iter().find(|(known, _)| *known == code);
    found
        .map(|&(_, value)| value)
        .ok_or_else(|| fault!(Argument, "{code} is not a value of {name}"))
}

pub(super) fn out_of_range(index: usize, length: usize) -> Error {
    fault!(Argument, "index {index} is out of range: the length is {length}")
}
