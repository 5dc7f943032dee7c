//! What a program costs before it does any work, and how costs grow with its size.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::measure::{BenchJob, interleave};
use crate::systems::{Steps, System};

const HELLO_C: &str = "#include <stdio.h>\nint main(void) { puts(\"Hello\"); }\n";
const HELLO: &str = "(import (scheme base) (scheme write))\n(display \"Hello\")\n(newline)\n";
const HELLO_BY_EVAL: &str = "(eval (list 'display \"Hello\") (interaction-environment))";

struct OverheadBench<'a> {
    brolga: &'a Path,
    scratch: &'a Path,
}

pub fn run(brolga: &Path, scratch: &Path) -> Result<()> {
    let bench = OverheadBench { brolga, scratch };
    println!("| Measure | Brolga | Beside | Ratio |\n| --- | ---: | ---: | ---: |");
    bench.hello()?;
    bench.second_run("hello world", HELLO)?;
    bench.second_run("a program that uses `eval`", HELLO_BY_EVAL)?;
    bench.second_run("5000 procedures", &procedures(5000))?;
    bench.growth("live heap", 2_000_000, live_heap, |steps| steps.run)?;
    bench.growth("recursion depth", 1_000_000, recursion, |steps| steps.run)?;
    bench.growth("chain of ephemerons", 100_000, ephemeron_chain, |steps| steps.run)?;
    bench.growth("symbols in a weak table", 300_000, weak_symbols, |steps| steps.run)?;
    let build = |steps: Steps| steps.build.unwrap_or(steps.run);
    bench.growth("procedures to build", 500, procedures, build)?;
    bench.growth("steps in one body to build", 500, long_body, build)
}

impl OverheadBench<'_> {
    fn write(&self, name: &str, text: &str) -> Result<PathBuf> {
        fs::write(self.scratch.join(name), text)?;
        Ok(self.scratch.join(name))
    }

    fn compiler(&self) -> System<'_> {
        System::Brolga { command: self.brolga, flags: &[] }
    }

    fn hello(&self) -> Result<()> {
        let (c_source, c_program) = (self.write("c.c", HELLO_C)?, self.scratch.join("c"));
        let source = self.write("hello.scm", HELLO)?;
        let Steps { build, run } = self.compiler().steps(&source, self.scratch)?;
        let cc = BenchJob::new(&[&"cc", &"-O2", &c_source, &"-o", &c_program]);
        compare(
            "building hello world, beside `cc -O2`",
            [build.context("Brolga builds")?, cc],
            20,
        )?;
        compare("starting hello world, beside C", [run, BenchJob::new(&[&c_program])], 300)?;

        let executable = source.with_extension("exe");
        BenchJob::new(&[&"strip", &executable]).run()?;
        println!("| hello world, stripped | {} KB | | |", fs::metadata(executable)?.len() / 1000);

        if System::GambitInterpreter.command().is_some() {
            let [ours, theirs] =
                [System::BrolgaInterpreter { command: self.brolga }, System::GambitInterpreter];
            let jobs =
                [ours.steps(&source, self.scratch)?.run, theirs.steps(&source, self.scratch)?.run];
            compare("interpreting hello world, beside `gsi`", jobs, 50)?;
        }
        Ok(())
    }

    /// `brolga run` once its cache holds the program.
    fn second_run(&self, what: &str, text: &str) -> Result<()> {
        let (source, input) = (self.write("script.scm", text)?, self.write("script.in", "(1)")?);
        let Steps { build, run } = self.compiler().steps(&source, self.scratch)?;
        build.context("Brolga builds")?.run()?;
        let cached = BenchJob::new(&[&self.brolga, &"run", &source])
            .with_variable("XDG_CACHE_HOME", self.scratch.join("cache"));
        let jobs = [cached, run].map(|job| job.reading(Some(input.clone())));
        compare(&format!("second `brolga run` of {what}, beside its executable"), jobs, 100)
    }

    /// Compares a program of ten times the size with one of the size.
    fn growth(
        &self,
        what: &str,
        size: usize,
        program: fn(usize) -> String,
        step: fn(Steps) -> BenchJob,
    ) -> Result<()> {
        let job = |size: usize| -> Result<BenchJob> {
            let source = self.write(&format!("size-{size}.scm"), &program(size))?;
            let steps = self.compiler().steps(&source, self.scratch)?;
            steps.build.as_ref().map(BenchJob::run).transpose()?;
            Ok(step(steps))
        };
        compare(&format!("{what}: {} beside {size}", 10 * size), [job(10 * size)?, job(size)?], 5)
    }
}

fn compare(title: &str, jobs: [BenchJob; 2], rounds: usize) -> Result<()> {
    let times: Vec<f64> = interleave(&jobs, rounds)?.iter().map(|it| it.seconds * 1000.0).collect();
    println!("| {title} | {:.2} ms | {:.2} ms | {:.2} |", times[0], times[1], times[0] / times[1]);
    Ok(())
}

/// Builds a list, and replaces it five times over.
fn live_heap(size: usize) -> String {
    format!(
        "(define (renew items)
           (do ((rest items (cdr rest)) (new '() (cons (vector 0) new))) ((null? rest) new)))
         (display (do ((i 0 (+ i 1)) (items (make-list {size} 0) (renew items))) ((= i 5) (length items))))"
    )
}

/// Allocates on the way down, so that collections meet a deep stack.
fn recursion(depth: usize) -> String {
    format!(
        "(define (descend n)
           (if (= n 0) 0 (let* ((items (make-list 4 n)) (below (descend (- n 1)))) (+ below (length items)))))
         (display (descend {depth}))"
    )
}

/// Each datum is the key of an older ephemeron, which is the worst order for a repeated scan.
fn ephemeron_chain(length: usize) -> String {
    format!(
        "(import (scheme base) (scheme write) (srfi 124) (only (brolga weak) collect))
         (let loop ((i 0) (datum (list 0)) (links '()))
           (if (< i {length})
               (let ((key (list i))) (loop (+ i 1) key (cons (make-ephemeron key datum) links)))
               (begin (collect)
                      (display (ephemeron-broken? (list-ref links (- i 1))))
                      (reference-barrier datum))))"
    )
}

/// One symbol in ten stays alive.
fn weak_symbols(count: usize) -> String {
    format!(
        "(import (scheme base) (scheme write) (srfi 69) (only (brolga weak) collect))
         (define table (make-hash-table eq? 'weak-keys))
         (do ((i 0 (+ i 1))
              (kept '() (let ((symbol (string->symbol (number->string i))))
                          (hash-table-set! table symbol i)
                          (if (= (modulo i 10) 0) (cons symbol kept) kept))))
             ((= i {count}) (collect) (display (hash-table-size table)) (display (car kept))))"
    )
}

fn procedures(count: usize) -> String {
    let procedure = |index: usize| {
        format!(
            "(define (step{index} items total)
               (let loop ((rest items) (total total))
                 (cond ((null? rest) (step{} (cons {index} (cdr items)) total))
                       ((odd? (car rest)) (loop (cdr rest) (+ total (* {index} (car rest)))))
                       (else (loop (cdr rest) (- total 1))))))\n",
            index + 1
        )
    };
    (0..count).map(procedure).collect::<String>()
        + &format!("(define (step{count} items total) total) (display (step0 (read) 0))")
}

fn long_body(steps: usize) -> String {
    let step = |index: usize| {
        format!(
            "(define x{} (if (pair? x{index}) (cdr x{index}) (list {index} x{index}))) (write x{index})\n",
            index + 1
        )
    };
    format!(
        "(define (main x0)\n{} x{steps})\n(display (main (read)))",
        (0..steps).map(step).collect::<String>()
    )
}
