//! Runs work on a private thread pool, while the caller's thread serves its callbacks.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use crate::base::error::{Error, ErrorKind, Result, fail};
use crate::base::guest::{BlockedSignals, quietly};
use crate::base::options::Options;

/// A phase of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Stage {
    /// Modules spread out, and may still overlap.
    Global,
    /// The overlap is removed.
    Legalize,
    /// The legal floorplan is improved.
    Refine,
}

impl Stage {
    /// The name, in lower case.
    pub fn name(self) -> &'static str {
        ["global", "legalize", "refine"][self as usize]
    }
}

/// How far a run has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The current phase.
    pub stage: Stage,
    /// An estimate of how much of the phase is done, from 0 to 1.
    pub fraction: f64,
    /// The current wirelength; 0 until there is one.
    pub wirelength: f64,
    /// The current overlap, as a fraction of the movable area.
    pub overlap: f64,
}

/// How much a log message matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LogLevel {
    /// Something is wrong but harmless, or was not done as asked.
    Warning,
    /// What a call did.
    Info,
}

/// Watches a call. All methods run on the caller's thread. `()` is the monitor that does nothing.
pub trait Monitor {
    /// Called as a run advances, and at least every 0.1 s. `Break` cancels it.
    fn progress(&mut self, _progress: &Progress) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// Called with each message.
    fn log(&mut self, _level: LogLevel, _message: &str) {}

    /// Asked about every 10 ms during a run, for cancellation from another thread.
    fn is_cancelled(&mut self) -> bool {
        false
    }
}

impl Monitor for () {}

enum Event {
    Progress(Progress),
    Log(LogLevel, String),
}

/// The running work's line to the caller.
#[derive(Clone)]
pub(crate) struct Control<'a> {
    events: Sender<Event>,
    cancelled: &'a AtomicBool,
    deadline: Option<Instant>,
}

impl Control<'_> {
    pub fn progress(&self, stage: Stage, fraction: f64, wirelength: f64, overlap: f64) {
        let fraction = fraction.clamp(0.0, 1.0);
        // The receiver is gone only while a callback's panic unwinds.
        let _ = self.events.send(Event::Progress(Progress { stage, fraction, wirelength, overlap }));
    }

    pub fn log(&self, level: LogLevel, message: String) {
        let _ = self.events.send(Event::Log(level, message));
    }

    /// The same cancellation and deadline, for work whose progress and messages nobody should see.
    pub fn muted(&self) -> Self {
        Self { events: channel().0, ..*self }
    }

    /// For the last steps of a result that is in hand.
    pub fn without_deadline(&self) -> Self {
        Self { events: self.events.clone(), deadline: None, ..*self }
    }

    /// Fails once the run is cancelled or out of time.
    pub fn check(&self) -> Result<()> {
        if self.cancelled.load(Relaxed) {
            fail!(Cancelled, "the run was cancelled");
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            fail!(TimeLimit, "the time limit passed before a legal floorplan was found");
        }
        Ok(())
    }
}

/// Stops the work when the caller's side leaves, also by a panic in a callback.
struct CancelOnDrop<'a>(&'a AtomicBool);

impl Drop for CancelOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}

/// Joins the pool's threads. A thread scope would not wait for their thread-local destructors, which
/// could then still be running at the caller's `fork`.
struct Workers(Vec<std::thread::JoinHandle<()>>);

impl Workers {
    fn spawn(&mut self, worker: rayon::ThreadBuilder) -> std::io::Result<()> {
        let builder = std::thread::Builder::new().name(format!("pef-{}", worker.index()));
        let _blocked = BlockedSignals::new();
        self.0.push(builder.stack_size(WORKER_STACK_BYTES).spawn(|| quietly(|| worker.run()))?);
        Ok(())
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        for worker in self.0.drain(..) {
            // Rayon has already passed on any panic.
            let _ = worker.join();
        }
    }
}

const POLL_INTERVAL: Duration = Duration::from_millis(10);
/// The last progress is repeated after this long, so that a callback can cancel in any stage.
const HEARTBEAT: Duration = Duration::from_millis(100);
const WORKER_STACK_BYTES: usize = 16 << 20;
const MAX_AUTO_THREADS: usize = 8;

/// Runs `work` on a pool that is joined before this returns, so `fork` finds no stray threads and the
/// caller's stack may be small. Rayon calls inside `work` use that pool.
pub(crate) fn supervise<T: Send>(
    options: &Options,
    monitor: &mut dyn Monitor,
    work: impl FnOnce(&Control<'_>) -> Result<T> + Send,
) -> Result<T> {
    let cores = || std::thread::available_parallelism().map_or(1, |cores| cores.get().min(MAX_AUTO_THREADS));
    let threads = options.auto("threads").unwrap_or_else(cores);
    let seconds: f64 = options.value("time_limit");
    let deadline = (seconds > 0.0).then(|| Instant::now() + Duration::from_secs_f64(seconds));
    let (cancelled, (events, inbox)) = (AtomicBool::new(monitor.is_cancelled()), channel());
    let control = Control { events, cancelled: &cancelled, deadline };
    let mut result = None;
    let slot = &mut result;
    let serve = |pool: &rayon::ThreadPool| {
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| *slot = Some(work(&control)));
            let _guard = CancelOnDrop(&cancelled);
            let mut last: Option<(Progress, Instant)> = None;
            loop {
                let mut stop = cancelled.load(Relaxed);
                let overdue = || {
                    last.filter(|(_, sent)| sent.elapsed() >= HEARTBEAT)
                        .map(|(progress, _)| Event::Progress(progress))
                };
                let event = match inbox.recv_timeout(POLL_INTERVAL) {
                    Err(RecvTimeoutError::Timeout) => overdue().ok_or(RecvTimeoutError::Timeout),
                    event => event,
                };
                match event {
                    Ok(Event::Progress(progress)) if !stop => {
                        stop = monitor.progress(&progress).is_break();
                        last = Some((progress, Instant::now()));
                    }
                    Ok(Event::Log(level, message)) if !stop => monitor.log(level, &message),
                    Err(RecvTimeoutError::Disconnected) => return stop,
                    _ => {}
                }
                cancelled.store(stop || monitor.is_cancelled(), Relaxed);
            }
        })
    };
    // The pool is dropped first, which ends the workers.
    let mut workers = Workers(Vec::new());
    let stopped = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .spawn_handler(|worker| workers.spawn(worker))
        .build()
        .map(|pool| serve(&pool))
        .map_err(|cause| Error::new(ErrorKind::Limit, format!("cannot start {threads} threads: {cause}")))?;
    match result {
        Some(result) if !stopped => result,
        _ => fail!(Cancelled, "the run was cancelled"),
    }
}
