//! Stops the transformers of one top-level form once they have had their time.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, Weak};
use std::thread;
use std::time::{Duration, Instant};

use brolga_runtime::interrupt::INTERRUPTED;

/// The machine looks up between calls. A single primitive that overruns by this much ends the
/// process.
const GRACE_SECONDS: u64 = 10;
const INTERVAL: Duration = Duration::from_millis(250);
const STACK_BYTES: usize = 64 << 10;
/// The exit status for a faulty program.
const FAULTY: u8 = 1;

#[derive(Default)]
struct Clock {
    spent: Duration,
    running_since: Option<Instant>,
    /// Where the form's first call of a transformer was.
    place: Option<String>,
}

pub struct Watchdog {
    clock: Arc<Mutex<Clock>>,
    seconds: u64,
}

impl Watchdog {
    pub fn start(seconds: u64) -> Watchdog {
        let clock = Arc::default();
        let watched = Arc::downgrade(&clock);
        // Where no thread can be had, transformers still work.
        let _ =
            thread::Builder::new().stack_size(STACK_BYTES).spawn(move || watch(watched, seconds));
        Watchdog { clock, seconds }
    }

    fn clock(&self) -> MutexGuard<'_, Clock> {
        self.clock.lock().expect("nothing panics with the clock in hand")
    }

    /// Says whether the clock was not running already.
    pub fn start_timing(&self, place: impl FnOnce() -> String) -> bool {
        let mut clock = self.clock();
        clock.place.get_or_insert_with(place);
        let was_stopped = clock.running_since.is_none();
        clock.running_since.get_or_insert_with(Instant::now);
        was_stopped
    }

    pub fn stop_timing(&self) {
        let mut clock = self.clock();
        if let Some(start) = clock.running_since.take() {
            clock.spent += start.elapsed();
        }
        // An interruption that came too late must not stop whatever the machine runs next.
        if clock.spent.as_secs() >= self.seconds {
            INTERRUPTED.store(false, Relaxed);
        }
    }

    pub fn reset(&self) {
        *self.clock() = Clock::default();
    }
}

fn watch(clock: Weak<Mutex<Clock>>, seconds: u64) {
    while let Some(clock) = clock.upgrade() {
        if let Ok(clock) = clock.lock()
            && let Some(spent) = clock.running_since.map(|start| clock.spent + start.elapsed())
            && spent.as_secs() >= seconds
        {
            INTERRUPTED.store(true, Relaxed);
            if spent.as_secs() >= seconds + GRACE_SECONDS {
                let place = clock.place.as_deref().unwrap_or_default();
                eprintln!("error: a macro was still running after {seconds} seconds of expansion");
                eprintln!(" --> {place}");
                brolga_runtime::os::exit(FAULTY);
            }
        }
        drop(clock);
        thread::sleep(INTERVAL);
    }
}
