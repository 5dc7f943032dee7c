//! How much a second core gains for the ray tracer, which uses `parallel-map`.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use clap::Args;

use crate::measure::{BenchJob, interleave};
use crate::systems::{Steps, System};

const RAY_TRACER: &str = include_str!("../../examples/ray-tracer.scm");
const ROUNDS: usize = 7;
const TARGET_RATIO: f64 = 1.7;

#[derive(Args)]
pub struct CoresArgs {
    /// The image's width in pixels
    #[arg(long, default_value_t = 1920)]
    width: u32,
}

pub fn run(args: &CoresArgs, brolga: &Path, scratch: &Path) -> Result<()> {
    let width = args.width.to_string();
    let [first, second] = two_cores()?;
    let source = scratch.join("ray-tracer.scm");
    fs::write(&source, RAY_TRACER)?;
    let Steps { build, .. } =
        System::Brolga { command: brolga, flags: &[] }.steps(&source, scratch)?;
    build.context("Brolga builds")?.run()?;

    let program = source.with_extension("exe");
    let images = ["one.ppm", "two.ppm"].map(|name| scratch.join(name));
    let on = |cores: String, image: &Path| {
        BenchJob::new(&[&"taskset", &"-c", &cores, &program, &image, &width])
    };
    let jobs = [on(first.to_string(), &images[0]), on(format!("{first},{second}"), &images[1])];
    let measured = interleave(&jobs, ROUNDS)?;
    ensure!(fs::read(&images[0])? == fs::read(&images[1])?, "the two images differ");

    let (one, two) = (measured[0].seconds, measured[1].seconds);
    println!("| Measure | One core | Two cores | Ratio | Target |");
    println!("| --- | ---: | ---: | ---: | ---: |");
    println!(
        "| the ray tracer, {width} pixels wide | {one:.3} s | {two:.3} s | {:.2} | \
         {TARGET_RATIO} |",
        one / two
    );
    Ok(())
}

/// Two processors that this process may use, and that are not threads of one core if there is a
/// choice.
fn two_cores() -> Result<[usize; 2]> {
    // SAFETY: all zeros is a valid set, the call writes only to it, and each number is within it.
    let allowed: Vec<usize> = unsafe {
        let mut set: libc::cpu_set_t = std::mem::zeroed();
        libc::sched_getaffinity(0, size_of_val(&set), &mut set);
        (0..libc::CPU_SETSIZE as usize).filter(|&number| libc::CPU_ISSET(number, &set)).collect()
    };
    ensure!(allowed.len() >= 2, "this measure needs two cores");
    let siblings = |number: usize| {
        let path = format!("/sys/devices/system/cpu/cpu{number}/topology/thread_siblings");
        fs::read_to_string(path).ok()
    };
    let apart = allowed.iter().find(|&&number| siblings(number) != siblings(allowed[0]));
    Ok([allowed[0], *apart.unwrap_or(&allowed[1])])
}
