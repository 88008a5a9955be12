//! The handle, and the guards that every call on it goes through.
//!
//! Calls share the handle, so a callback or another thread may enter while one is under way. Only the
//! holder of the [`Claim`] takes the write lock, and no callback runs under it; so nothing deadlocks.

use std::collections::HashSet;
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicU8, Ordering::SeqCst};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, RwLock, RwLockReadGuard};

use once_cell::sync::OnceCell;

use super::arguments::c_string;
use super::progress::Callbacks;
use super::status::{PEF_ERROR_INVALID_ARGUMENT, PEF_OK, pef_status, status_of};
use crate::base::error::{Error, ErrorKind, Result, fail};
use crate::base::guest::{in_default_environment, quietly};
use crate::{Floorplan, Violation};

/// A design, its options and its current placement.
#[derive(Default)]
pub struct pef_floorplan {
    contents: RwLock<Contents>,
    /// `IDLE`, `CLAIMED` or `CANCELLED`.
    activity: AtomicU8,
    destroyed: AtomicBool,
    callbacks: Mutex<Callbacks>,
    last_error: Mutex<CString>,
    /// The names and option values handed out so far.
    strings: Mutex<HashSet<CString>>,
}

const IDLE: u8 = 0;
const CLAIMED: u8 = 1;
const CANCELLED: u8 = 2;

#[derive(Default)]
pub(super) struct Contents {
    pub plan: Floorplan,
    /// The violations and the unmet preferences, each with its message; computed once between changes.
    violations: OnceCell<[Vec<(Violation, CString)>; 2]>,
}

impl Contents {
    pub fn violations(&self) -> &[(Violation, CString)] {
        &self.checked()[0]
    }

    pub fn unmet_preferences(&self) -> &[(Violation, CString)] {
        &self.checked()[1]
    }

    fn checked(&self) -> &[Vec<(Violation, CString)>; 2] {
        let with_message = |violation: Violation| {
            let message = c_string(&violation.message);
            (violation, message)
        };
        self.violations.get_or_init(|| {
            [self.plan.violations(), self.plan.unmet_preferences()]
                .map(|all| all.into_iter().map(with_message).collect())
        })
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl pef_floorplan {
    pub(super) fn create(plan: Floorplan) -> *mut Self {
        let contents = RwLock::new(Contents { plan, violations: OnceCell::new() });
        Arc::into_raw(Arc::new(Self { contents, ..Self::default() })).cast_mut()
    }

    /// Gives up the caller's share. A call under way holds one too, and frees the handle as it returns.
    pub(super) unsafe fn destroy(handle: *mut Self) {
        // SAFETY: the handle came from `create`, and the caller does not use it again.
        let handle = unsafe { Arc::from_raw(handle) };
        handle.destroyed.store(true, SeqCst);
    }

    pub(super) fn contents(&self) -> RwLockReadGuard<'_, Contents> {
        self.contents.read().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn claim(&self) -> Result<Claim<'_>> {
        if self.activity.compare_exchange(IDLE, CLAIMED, SeqCst, SeqCst).is_err() {
            fail!(WrongOrder, "the floorplan cannot be changed while another call on it is under way");
        }
        Ok(Claim(self))
    }

    pub(super) fn cancel(&self) {
        // With no call under way there is nothing to cancel.
        let _ = self.activity.compare_exchange(CLAIMED, CANCELLED, SeqCst, SeqCst);
    }

    pub(super) fn is_cancelled(&self) -> bool {
        self.activity.load(SeqCst) == CANCELLED || self.destroyed.load(SeqCst)
    }

    /// None once the handle is destroyed, as their user data may be gone with it.
    pub(super) fn callbacks(&self) -> Callbacks {
        if self.destroyed.load(SeqCst) { Callbacks::default() } else { *lock(&self.callbacks) }
    }

    pub(super) fn last_error(&self) -> *const c_char {
        lock(&self.last_error).as_ptr()
    }

    /// A copy of `text` that lasts as long as the handle.
    pub(super) fn keep(&self, text: &str) -> *const c_char {
        let (text, mut strings) = (c_string(text), lock(&self.strings));
        if !strings.contains(&text) {
            strings.insert(text.clone());
        }
        strings.get(&text).expect("it is there by now").as_ptr()
    }
}

/// The right to change the handle, which one call has at a time.
pub(super) struct Claim<'a>(&'a pef_floorplan);

impl Claim<'_> {
    pub fn change<T>(&self, change: impl FnOnce(&mut Floorplan) -> Result<T>) -> Result<T> {
        let mut contents = self.0.contents.write().unwrap_or_else(PoisonError::into_inner);
        let value = change(&mut contents.plan)?;
        contents.violations.take();
        Ok(value)
    }

    pub fn callbacks(&self) -> MutexGuard<'_, Callbacks> {
        lock(&self.0.callbacks)
    }
}

impl Drop for Claim<'_> {
    fn drop(&mut self) {
        self.0.activity.store(IDLE, SeqCst);
    }
}

/// Shields the host: a panic becomes an error with its message, and no floating-point trap is sprung.
pub(super) fn catch<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    in_default_environment(|| quietly(|| catch_unwind(AssertUnwindSafe(body)))).unwrap_or_else(|panic| {
        let formatted = panic.downcast_ref::<String>().map(String::as_str);
        let message = formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
        Err(Error::new(ErrorKind::Internal, format!("a fault in pef {}: {message}", crate::VERSION)))
    })
}

/// The guard of a call that has no handle to leave a message on.
pub(super) fn without_handle(body: impl FnOnce() -> Result<()>) -> pef_status {
    catch(body).map_or_else(|error| status_of(error.kind()), |()| PEF_OK)
}

/// The guard of a call on a handle: it keeps the handle alive, stops panics and records the message.
pub(super) unsafe fn enter(
    handle: *const pef_floorplan,
    body: impl FnOnce(&pef_floorplan) -> Result<()>,
) -> pef_status {
    if handle.is_null() {
        return PEF_ERROR_INVALID_ARGUMENT;
    }
    // SAFETY: the handle came from `create` and is alive; the share that is dropped is the one added here.
    let handle = unsafe {
        Arc::increment_strong_count(handle);
        Arc::from_raw(handle)
    };
    let Err(error) = catch(|| body(&handle)) else { return PEF_OK };
    *lock(&handle.last_error) = c_string(error.message());
    status_of(error.kind())
}

pub(super) unsafe fn read(
    handle: *const pef_floorplan,
    body: impl FnOnce(&Floorplan) -> Result<()>,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { enter(handle, |handle| body(&handle.contents().plan)) }
}

pub(super) unsafe fn change(
    handle: *mut pef_floorplan,
    body: impl FnOnce(&mut Floorplan) -> Result<()>,
) -> pef_status {
    // SAFETY: the pointers are the caller's, under the contract.
    unsafe { enter(handle, |handle| handle.claim()?.change(body)) }
}

#[cfg(test)]
mod tests {
    use std::ffi::CStr;

    use super::*;
    use crate::base::control::supervise;
    use crate::ffi::{PEF_ERROR_INTERNAL, pef_destroy, pef_last_error, pef_set_option};

    #[test]
    fn a_panic_on_any_thread_becomes_a_status_with_its_message_and_the_handle_lives_on() {
        let on_caller = |_: &mut Floorplan| panic!("broken");
        let on_worker = |plan: &mut Floorplan| {
            supervise(&plan.options, &mut (), |_| panic!("{}", String::from("broken")))
        };
        for body in [on_caller, on_worker] as [fn(&mut Floorplan) -> Result<()>; 2] {
            let handle = pef_floorplan::create(Floorplan::default());
            // SAFETY: the handle is alive until the last line.
            unsafe {
                assert_eq!(change(handle, body), PEF_ERROR_INTERNAL);
                assert!(CStr::from_ptr(pef_last_error(handle)).to_bytes().ends_with(b": broken"));
                assert_eq!(pef_set_option(handle, c"seed".as_ptr(), c"2".as_ptr()), PEF_OK);
                pef_destroy(handle);
            }
        }
    }
}
