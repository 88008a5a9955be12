//! Checked access to what C passes in, and text to pass out.

use std::ffi::{CStr, CString, c_char};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use crate::VERSION;
use crate::base::error::{Result, fail};

/// No struct will grow past this, so a larger `struct_size` was never set.
const MAX_STRUCT_BYTES: usize = 4096;

fn check_pointer<T>(pointer: *const T, what: &str) -> Result<()> {
    if pointer.is_null() {
        fail!(InvalidArgument, "'{what}' is null");
    }
    if !pointer.is_aligned() {
        fail!(InvalidArgument, "'{what}' is not aligned to {} bytes", align_of::<T>());
    }
    Ok(())
}

/// Refuses a count before any memory is read through it.
pub(super) fn check_count(count: usize, limit: usize, what: &str) -> Result<()> {
    if count > limit {
        fail!(Limit, "{count} {what} are more than the limit of {limit}");
    }
    Ok(())
}

pub(super) unsafe fn value<T: Copy>(pointer: *const T, what: &str) -> Result<T> {
    check_pointer(pointer, what)?;
    // SAFETY: it is aligned and not null, so by the contract it points to a `T`.
    Ok(unsafe { pointer.read() })
}

/// `count` must have passed [`check_count`]. An empty array may be null.
pub(super) unsafe fn array<'a, T>(pointer: *const T, count: usize, what: &str) -> Result<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    check_pointer(pointer, what)?;
    // SAFETY: it is aligned and not null, so by the contract it points to `count` items.
    Ok(unsafe { std::slice::from_raw_parts(pointer, count) })
}

pub(super) unsafe fn text<'a>(pointer: *const c_char, what: &str) -> Result<&'a str> {
    check_pointer(pointer, what)?;
    // SAFETY: it is not null, so by the contract it points to text that ends in NUL.
    let text = unsafe { CStr::from_ptr(pointer) };
    let Ok(text) = text.to_str() else { fail!(InvalidArgument, "'{what}' is not UTF-8: {text:?}") };
    Ok(text)
}

/// Null is the empty text.
pub(super) unsafe fn optional_text<'a>(pointer: *const c_char, what: &str) -> Result<&'a str> {
    // SAFETY: the pointers are the caller's, under the contract.
    if pointer.is_null() { Ok("") } else { unsafe { text(pointer, what) } }
}

pub(super) unsafe fn path<'a>(pointer: *const c_char) -> Result<&'a Path> {
    check_pointer(pointer, "path")?;
    // SAFETY: it is not null, so by the contract it points to bytes that end in NUL.
    Ok(Path::new(std::ffi::OsStr::from_bytes(unsafe { CStr::from_ptr(pointer) }.to_bytes())))
}

pub(super) unsafe fn store<T>(target: *mut T, value: T, what: &str) -> Result<()> {
    check_pointer(target, what)?;
    // SAFETY: it is aligned and not null, so by the contract it has room for a `T`.
    unsafe { target.write(value) };
    Ok(())
}

/// Runs a change and stores the id it gives, unless `target` is null. A bad `target` is refused first,
/// so that a failed call changes nothing.
pub(super) unsafe fn store_id(target: *mut u32, change: impl FnOnce() -> Result<u32>) -> Result<()> {
    if target.is_null() {
        return change().map(drop);
    }
    check_pointer(target, "id")?;
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { store(target, change()?, "id") }
}

pub(super) unsafe fn store_all<T>(
    target: *mut T,
    capacity: usize,
    values: impl ExactSizeIterator<Item = T>,
    what: &str,
) -> Result<()> {
    if capacity < values.len() {
        fail!(InvalidArgument, "'{what}' has room for {capacity}, but there are {}", values.len());
    }
    // SAFETY: each index is under `capacity`, which by the contract `target` has room for.
    values.zip(0..).try_for_each(|(value, index)| unsafe { store(target.wrapping_add(index), value, what) })
}

/// Stores the number of the values, and with a `capacity` above 0 the values too.
pub(super) unsafe fn store_counted<T>(
    target: *mut T,
    capacity: usize,
    count: *mut usize,
    values: impl ExactSizeIterator<Item = T>,
    what: &str,
) -> Result<()> {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe {
        store(count, values.len(), "count")?;
        if capacity == 0 { Ok(()) } else { store_all(target, capacity, values, what) }
    }
}

/// A struct that starts with `uint32_t struct_size` and does not end in padding. Once one has grown,
/// its older sizes must be read and written too; the client of the frozen header checks that.
pub(super) trait Growable: Copy {}

/// The size of `T` in the header that the caller was built with.
pub(super) unsafe fn struct_size<T: Growable>(pointer: *const T, what: &str) -> Result<usize> {
    check_pointer(pointer, what)?;
    // SAFETY: it is aligned and not null, and every `Growable` starts with a `u32`.
    let size = unsafe { pointer.cast::<u32>().read() } as usize;
    if !(size_of::<T>()..=MAX_STRUCT_BYTES).contains(&size) || !size.is_multiple_of(align_of::<T>()) {
        fail!(InvalidArgument, "'{what}' has the struct_size {size}: set it to sizeof, {}", size_of::<T>());
    }
    Ok(size)
}

/// A struct from a newer header will do, if it leaves the fields unknown here at zero.
pub(super) unsafe fn growable<T: Growable>(pointer: *const T, what: &str) -> Result<T> {
    // SAFETY: the caller's struct has `size` bytes, which `struct_size` found to be no fewer than `T` has.
    let (size, known, newer) = unsafe {
        let size = struct_size(pointer, what)?;
        (size, pointer.read(), array(pointer.add(1).cast::<u8>(), size - size_of::<T>(), what)?)
    };
    if newer.iter().any(|&byte| byte != 0) {
        fail!(InvalidArgument, "'{what}' has {size} bytes, and sets fields that pef {VERSION} lacks");
    }
    Ok(known)
}

/// Keeps the caller's `struct_size`, and clears the fields of a newer header.
pub(super) unsafe fn store_growable<T: Growable>(target: *mut T, value: T, what: &str) -> Result<()> {
    // SAFETY: the caller's struct has `size` bytes, which `struct_size` found to be no fewer than `T` has.
    unsafe {
        let size = struct_size(target, what)?;
        target.write(value);
        target.cast::<u32>().write(size as u32);
        target.add(1).cast::<u8>().write_bytes(0, size - size_of::<T>());
    }
    Ok(())
}

pub(super) fn item<'a, T>(items: &'a [T], index: usize, what: &str) -> Result<&'a T> {
    let Some(item) = items.get(index) else {
        fail!(InvalidArgument, "there is no {what} {index}: there are {}", items.len())
    };
    Ok(item)
}

/// Messages may quote a file, which may hold a NUL.
pub(super) fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "\\0")).unwrap_or_default()
}

/// The name of a numbered constant, or "unknown".
pub(super) fn name_of(names: &'static [&'static CStr], number: impl TryInto<usize>) -> *const c_char {
    number.try_into().ok().and_then(|index| names.get(index)).unwrap_or(&c"unknown").as_ptr()
}

pub(super) unsafe fn id_list<T>(ids: *const u32, count: usize, id: impl Fn(u32) -> T) -> Result<Vec<T>> {
    check_count(count, crate::base::limits::MAX_NETS, "ids")?;
    // SAFETY: the pointers are the caller's, under the contract.
    Ok(unsafe { array(ids, count, "ids") }?.iter().copied().map(id).collect())
}
