//! The table that `--timings` prints.

use std::time::{Duration, Instant};

use crate::output;

pub struct Timings {
    wanted: bool,
    start: Instant,
    stages: Vec<(&'static str, Duration)>,
}

impl Timings {
    pub fn start(wanted: bool) -> Timings {
        Timings { wanted, start: Instant::now(), stages: Vec::new() }
    }

    pub fn time<T>(&mut self, stage: &'static str, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        self.record(stage, start.elapsed());
        result
    }

    /// All the turns of one pass add up to one row.
    pub fn record(&mut self, stage: &'static str, time: Duration) {
        match self.stages.iter_mut().find(|(known, _)| *known == stage) {
            Some((_, total)) => *total += time,
            None => self.stages.push((stage, time)),
        }
    }

    pub fn print(mut self) {
        if !self.wanted {
            return;
        }
        let total = self.start.elapsed();
        self.record("total", total);
        let width = self.stages.iter().map(|(stage, _)| stage.len()).max().unwrap_or(0);
        for (stage, time) in self.stages {
            let (milliseconds, percent) =
                (time.as_secs_f64() * 1e3, time.div_duration_f64(total) * 1e2);
            output::print_error(&format!("{stage:width$} {milliseconds:9.2} ms {percent:4.0}%\n"));
        }
    }
}
