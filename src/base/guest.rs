//! Living in a host's process: its floating-point environment, its signals and its standard error stay its
//! own.

use std::cell::Cell;
use std::mem::MaybeUninit;
use std::sync::Once;

/// The floating-point modes and flags of a thread.
#[cfg(target_arch = "x86_64")]
mod environment {
    /// MXCSR. pef has no x87 code, and saving that state too would cost more than a short call.
    pub type State = u32;

    pub fn enter_default() -> State {
        let mut host: State = 0;
        // SAFETY: it writes the four bytes of `host`.
        unsafe { std::arch::asm!("stmxcsr [{}]", in(reg) &raw mut host, options(nostack)) };
        // All exceptions masked, rounding to nearest, and no flushing to zero.
        restore(&0x1f80);
        host
    }

    pub fn restore(state: &State) {
        // SAFETY: the value is the default or came from the register, and pef computes only under the
        // default.
        unsafe { std::arch::asm!("ldmxcsr [{}]", in(reg) state, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod environment {
    use std::arch::asm;

    /// FPCR and FPSR.
    pub type State = [u64; 2];

    pub fn enter_default() -> State {
        let mut host = State::default();
        // SAFETY: it only reads the two registers.
        unsafe {
            asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) host[0], out(reg) host[1], options(nostack));
        }
        // No traps, rounding to nearest, and no flushing to zero.
        restore(&[0, 0]);
        host
    }

    pub fn restore(&[modes, flags]: &State) {
        // SAFETY: the values are the default or came from the registers, and pef computes only under the
        // default.
        unsafe { asm!("msr fpcr, {}", "msr fpsr, {}", in(reg) modes, in(reg) flags, options(nostack)) };
    }
}

/// Linux on other processors.
#[cfg(all(target_os = "linux", not(any(target_arch = "x86_64", target_arch = "aarch64"))))]
mod environment {
    /// Larger than any `fenv_t`.
    pub type State = [u128; 4];

    unsafe extern "C" {
        fn fegetenv(state: *mut State) -> libc::c_int;
        fn fesetenv(state: *const State) -> libc::c_int;
    }

    pub fn enter_default() -> State {
        let mut host = State::default();
        // SAFETY: `host` has room, and the address -1 is `FE_DFL_ENV` in the C libraries of Linux.
        unsafe {
            fegetenv(&mut host);
            fesetenv(usize::MAX as *const State);
        }
        host
    }

    pub fn restore(state: &State) {
        // SAFETY: the state came from `fegetenv`.
        unsafe { fesetenv(state) };
    }
}

thread_local! {
    /// The host's environment, while a call has replaced it.
    static HOST: Cell<Option<environment::State>> = const { Cell::new(None) };
    static IS_QUIET: Cell<bool> = const { Cell::new(false) };
}

/// Keeps the compiler from moving arithmetic across a change of the environment.
#[inline(never)]
fn apart<T>(work: impl FnOnce() -> T) -> T {
    std::hint::black_box(std::hint::black_box(work)())
}

/// Runs `work`, which must not unwind, in the default floating-point environment. Threads that it starts
/// inherit that.
pub(crate) fn in_default_environment<T>(work: impl FnOnce() -> T) -> T {
    let outer = HOST.replace(Some(environment::enter_default()));
    let result = apart(work);
    HOST.replace(outer).inspect(environment::restore);
    result
}

/// Runs a host's callback in the host's environment, which keeps whatever the callback does to it.
pub(crate) fn in_host_environment<T>(callback: impl FnOnce() -> T) -> T {
    HOST.take().inspect(environment::restore);
    let result = apart(callback);
    HOST.set(Some(environment::enter_default()));
    result
}

/// Runs `work` so that a panic in it prints nothing. The panic is caught further up, and its message passed
/// on.
pub(crate) fn quietly<T>(work: impl FnOnce() -> T) -> T {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let others = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if !IS_QUIET.get() {
                others(panic)
            }
        }));
    });
    let was_quiet = IS_QUIET.replace(true);
    let result = work();
    IS_QUIET.set(was_quiet);
    result
}

/// While this lives the thread takes no signals but those of its own faults, and threads that it starts never
/// do.
pub(crate) struct BlockedSignals(libc::sigset_t);

impl BlockedSignals {
    pub fn new() -> Self {
        let [mut all, mut before] = [MaybeUninit::zeroed(); 2];
        // SAFETY: both sets are valid memory, and the calls initialize them.
        unsafe {
            libc::sigfillset(all.as_mut_ptr());
            for fault in [libc::SIGSEGV, libc::SIGBUS, libc::SIGILL, libc::SIGFPE] {
                libc::sigdelset(all.as_mut_ptr(), fault);
            }
            libc::pthread_sigmask(libc::SIG_BLOCK, all.as_ptr(), before.as_mut_ptr());
            Self(before.assume_init())
        }
    }
}

impl Drop for BlockedSignals {
    fn drop(&mut self) {
        // SAFETY: the set came from `pthread_sigmask`.
        unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.0, std::ptr::null_mut()) };
    }
}
