//! The cost of calls between Scheme and C, beside Chez Scheme's.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::measure::{BenchJob, interleave};
use crate::systems::System;

const ROUNDS: usize = 5;

const PREAMBLE: &str = r#"(import (chezscheme))
(load-shared-object "libc.so.6")
(load-shared-object "libm.so.6")
"#;

/// A program that does something `count` times, and prints a result that depends on them all.
struct ForeignCase {
    title: &'static str,
    count: u32,
    body: &'static str,
}

const CASES: &[ForeignCase] = &[
    ForeignCase {
        title: "a call of `abs`",
        count: 200_000_000,
        body: r#"
(define c-abs (foreign-procedure "abs" (int) int))
(display (do ((i 0 (+ i 1)) (sum 0 (+ sum (c-abs (- i))))) ((= i count) sum)))"#,
    },
    ForeignCase {
        title: "a call of `fmax`",
        count: 100_000_000,
        body: r#"
(define fmax (foreign-procedure "fmax" (double double) double))
(display (do ((i 0 (+ i 1)) (x 0.0 (fmax (fl+ x 1.0) 2.0))) ((= i count) (exact x))))"#,
    },
    ForeignCase {
        title: "a call of `strlen` on a string",
        count: 20_000_000,
        body: r#"
(define strlen (foreign-procedure "strlen" (string) size_t))
(display (do ((i 0 (+ i 1)) (sum 0 (+ sum (strlen "a short string")))) ((= i count) sum)))"#,
    },
    ForeignCase {
        title: "a call of `ldiv`, which returns a struct",
        count: 20_000_000,
        body: r#"
(define-ftype Division (struct (quotient long) (remainder long)))
(define ldiv (foreign-procedure "ldiv" (long long) (& Division)))
(define result (make-ftype-pointer Division (foreign-alloc (ftype-sizeof Division))))
(display (do ((i 0 (+ i 1)) (sum 0 (+ sum (ftype-ref Division (remainder) result))))
             ((= i count) sum)
           (ldiv result i 7)))"#,
    },
    ForeignCase {
        title: "an `ftype-set!` and an `ftype-ref`",
        count: 200_000_000,
        body: r#"
(define-ftype Samples (struct (size int) (items (array 64 int))))
(define samples (make-ftype-pointer Samples (foreign-alloc (ftype-sizeof Samples))))
(display (do ((i 0 (+ i 1)) (sum 0 (+ sum (ftype-ref Samples (items (fxand i 63)) samples))))
             ((= i count) sum)
           (ftype-set! Samples (items (fxand i 63)) samples i)))"#,
    },
    ForeignCase {
        title: "a callback from `qsort`",
        count: 20_000_000,
        body: r#"
(define qsort (foreign-procedure "qsort" (void* size_t size_t void*) void))
(define calls 0)
(define compare
  (foreign-callable (lambda (a b)
                      (set! calls (+ calls 1))
                      (- (foreign-ref 'int a 0) (foreign-ref 'int b 0)))
                    (void* void*)
                    int))
(lock-object compare)
(define size 10000)
(define numbers (foreign-alloc (* 4 size)))
(do () ((>= calls count))
  (do ((i 0 (+ i 1)) (seed 1 (mod (* seed 48271) 2147483647))) ((= i size))
    (foreign-set! 'int numbers (* 4 i) (div seed 2)))
  (qsort numbers size 4 (foreign-callable-entry-point compare)))
(display (list calls (foreign-ref 'int numbers 400)))"#,
    },
];

pub fn run(brolga: &Path, scratch: &Path) -> Result<()> {
    let chez = System::Chez.command().context("Chez Scheme is not installed")?;
    let [source, executable, script] =
        ["foreign.ss", "foreign", "build.ss"].map(|it| scratch.join(it));
    fs::write(&script, format!("(optimize-level 2) (compile-program {source:?})"))?;
    println!("| Measure | Brolga | Chez | Ratio |\n| --- | ---: | ---: | ---: |");
    for ForeignCase { title, count, body } in CASES {
        fs::write(&source, format!("{PREAMBLE}(define count {count}){body}\n"))?;
        BenchJob::new(&[&brolga, &"build", &source, &"-o", &executable]).run()?;
        BenchJob::new(&[&chez, &"--script", &script]).run()?;
        // Chez Scheme takes a while to start, which is no part of a call.
        let idle = scratch.join("idle.ss");
        fs::write(&idle, "")?;
        let jobs = [
            BenchJob::new(&[&executable]),
            BenchJob::new(&[&chez, &"--program", &source.with_extension("so")]),
            BenchJob::new(&[&chez, &"--script", &idle]),
        ];
        let [ours, theirs, start_up] = &interleave(&jobs, ROUNDS)?[..] else { unreachable!() };
        ensure!(ours.output == theirs.output, "{title}: {} is not {}", ours.output, theirs.output);
        let each = |seconds: f64| seconds * 1e9 / f64::from(*count);
        let ours = each(ours.processor_seconds);
        let theirs = each(theirs.processor_seconds - start_up.processor_seconds);
        println!("| {title} | {ours:.1} ns | {theirs:.1} ns | {:.2} |", ours / theirs);
    }
    Ok(())
}
