//! The commands that are little more than a walk along the pipeline.

use std::path::{Path, PathBuf};

use brolga_runtime::os_text;
use clap::CommandFactory;

use crate::cache::{Built, Cache};
use crate::cli::{BuildArgs, CheckArgs, Cli, InterpArgs, RunArgs};
use crate::failure::{OrCannot, Result, Status};
use crate::foreign_link::ForeignLink;
use crate::launch::{launch, launch_file};
use crate::link::{Linkage, ObjectFile};
use crate::output::{self, FileKind, OutputFile};
use crate::pipeline::{self, Purpose};
use crate::timings::Timings;

pub fn build(args: &BuildArgs) -> Result<Status> {
    let (CheckArgs { file, source, .. }, reporter) = (&args.program, args.program.reporter());
    let mut timings = Timings::start(args.code.timings);
    let purpose = if args.bundle { Purpose::Bundle } else { Purpose::Executable };
    let target = args.code.machine.checked()?;
    let expanded =
        timings.time("expand", || pipeline::expand_for(purpose, target, file, source, reporter))?;
    let path = args.output.clone().unwrap_or_else(|| default_output(file, args.object_only));
    let destination =
        OutputFile::new(path, &[&expanded.source_files(), &args.objects[..]].concat())?;
    let linkage = if args.link_statically { Linkage::Static } else { Linkage::Dynamic };
    let linker = ForeignLink::new(&expanded, &args.c_libraries, &args.objects, linkage)?;
    let object = expanded.compile(&args.code, &mut timings)?;
    if args.object_only {
        destination.write(&object.bytes, FileKind::Data)?;
    } else {
        let executable = timings.time("link", || linker.link(&object))?;
        destination.write(&executable, FileKind::Executable)?;
    }
    timings.print();
    Ok(Status::SUCCESS)
}

fn default_output(file: &Path, object_only: bool) -> PathBuf {
    let mut name = file.file_stem().unwrap_or_default().to_owned();
    name.push(if object_only { ".o" } else { "" });
    name.into()
}

/// Returns only if the program could not be started.
pub fn run(args: &RunArgs) -> Result<Status> {
    args.code.machine.require_host()?;
    let cache = Cache::open(args);
    let command_line = &args.program.command_line;
    let Err(error) = match cache.as_ref().and_then(Cache::find) {
        Some(Built { executable, warnings }) => {
            output::print_error(&warnings);
            launch_file(executable, command_line)
        }
        None => launch(&build_to_run(args, cache.as_ref())?, command_line),
    };
    Err(error).or_cannot("start the compiled program")
}

fn build_to_run(args: &RunArgs, cache: Option<&Cache>) -> Result<Vec<u8>> {
    let RunArgs { program, code, c_libraries, .. } = args;
    let (mut timings, reporter) = (Timings::start(code.timings), program.warnings.reporter());
    let expanded = timings.time("expand", || {
        let witness = cache.map(Cache::witness);
        pipeline::expand_before(witness, program.file(), &program.source, reporter)
    })?;
    let warnings = reporter.text(&expanded.warnings, expanded.expander.sources());
    let linker = ForeignLink::new(&expanded, c_libraries, &[], Linkage::Dynamic)?;
    let object = expanded.compile(code, &mut timings)?;
    let link = |object: &ObjectFile| linker.clone().link(object);
    let executable = timings.time("link", || match cache {
        Some(cache) => cache.link_and_keep(object, link, warnings),
        None => link(&object),
    })?;
    timings.print();
    Ok(executable)
}

pub fn interp(args: &InterpArgs) -> Result<Status> {
    let command_line =
        args.command_line.iter().map(|word| os_text::decode(word.as_encoded_bytes()));
    let expanded = pipeline::expand(args.file(), &args.source, args.warnings.reporter())?;
    Ok(expanded.interpret(command_line.collect()))
}

pub fn check(args: &CheckArgs) -> Result<Status> {
    pipeline::expand(&args.file, &args.source, args.reporter())?;
    Ok(Status::SUCCESS)
}

pub fn completions(shell: clap_complete::Shell) -> Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "brolga", &mut script);
    output::print(&String::from_utf8_lossy(&script))?;
    Ok(Status::SUCCESS)
}
