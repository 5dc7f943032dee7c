//! The path from a source file to an object file or a run in the interpreter. Every command takes
//! it, and stops where it has what it needs.

use std::env;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use brolga_abi::Target;
use brolga_front::{Expander, Expansion, Witness};
use brolga_source::{Diagnostic, Span};

use crate::cli::{CodeFlags, Level, SourceFlags, optional_passes};
use crate::diagnostics::Reporter;
use crate::failure::{Failure, Result, Status};
use crate::link::ObjectFile;
use crate::timings::Timings;
use crate::toolchain::RuntimeArchive;

/// Whether each stage checks its own result. It costs time, so releases leave it to the tests.
const VERIFY: bool = cfg!(debug_assertions);

/// A program with no errors, as a core tree.
pub struct ExpandedProgram {
    pub expander: Expander,
    pub program: brolga_tree::Program,
    /// They have been reported already.
    pub warnings: Vec<Diagnostic>,
    target: Target,
}

/// Reads and expands a program, and reports its errors and warnings.
pub fn expand(file: &Path, flags: &SourceFlags, reporter: Reporter) -> Result<ExpandedProgram> {
    expand_for(Purpose::Here, Target::HOST, file, flags, reporter)
}

/// Where a program is to run, which decides what becomes of the files that it loads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Beside its files, and at once.
    Here,
    /// As an executable that reads them when it runs.
    Executable,
    /// As an executable that holds them.
    Bundle,
}

pub fn expand_for(
    purpose: Purpose,
    target: Target,
    file: &Path,
    flags: &SourceFlags,
    reporter: Reporter,
) -> Result<ExpandedProgram> {
    let loads_at_run_time = purpose == Purpose::Executable;
    let expander = brolga_interp::expander(brolga_front::Options {
        target,
        loads_at_run_time,
        ..front_options(flags)
    });
    expand_with(expander, purpose, target, file, reporter)
}

/// Like [`expand`], but tells the witness of all that the expansion looks at.
pub fn expand_before(
    witness: Option<Rc<dyn Witness>>,
    file: &Path,
    flags: &SourceFlags,
    reporter: Reporter,
) -> Result<ExpandedProgram> {
    let mut expander = brolga_interp::expander(front_options(flags));
    expander.set_witness(witness);
    expand_with(expander, Purpose::Here, Target::HOST, file, reporter)
}

fn expand_with(
    mut expander: Expander,
    purpose: Purpose,
    target: Target,
    file: &Path,
    reporter: Reporter,
) -> Result<ExpandedProgram> {
    let Expansion { program, mut diagnostics } = expander.program(file);
    if purpose != Purpose::Here {
        diagnostics.extend(expander.run_time_loads().iter().map(load_warning));
    }
    reporter.report(&diagnostics, expander.sources());
    let program = program.ok_or(Failure::REPORTED)?;
    Ok(ExpandedProgram { expander, program, warnings: diagnostics, target })
}

fn load_warning(&(span, can_be_bundled): &(Span, bool)) -> Diagnostic {
    let warning = Diagnostic::warning(span, "the executable will read this file when it runs");
    let warning = warning.label("it and the rest of the program are interpreted, which is slower");
    warning.hint(if can_be_bundled {
        "`--bundle` compiles the file in"
    } else {
        "`--bundle` compiles in only a file that exists now, \
         and that the program does not write"
    })
}

pub fn front_options(flags: &SourceFlags) -> brolga_front::Options {
    let variable = env::var_os("BROLGA_LIBRARY_PATH").unwrap_or_default();
    let from_environment = env::split_paths(&variable).filter(|it| !it.as_os_str().is_empty());
    brolga_front::Options {
        search_first: flags.folders_in_front.clone(),
        search_last: flags.folders_behind.iter().cloned().chain(from_environment).collect(),
        features: flags.features.clone(),
        ..Default::default()
    }
}

pub fn back_options(flags: &CodeFlags) -> brolga_back::Options {
    brolga_back::Options {
        target: flags.machine.target,
        native_cpu: flags.machine.wants_native_cpu(),
        debug_info: flags.debug_info,
        verify: VERIFY,
        sample_log: None,
    }
}

impl ExpandedProgram {
    pub fn source_files(&self) -> Vec<PathBuf> {
        self.expander.files_read().map(Path::to_owned).collect()
    }

    pub fn interpret(self, command_line: Vec<String>) -> Status {
        Status(brolga_interp::run(self.expander, self.program, command_line))
    }

    /// Converts to CPS and runs the schedule. `after_pass` sees the program after every pass.
    pub fn optimise(
        &mut self,
        flags: &CodeFlags,
        timings: &mut Timings,
        mut after_pass: impl FnMut(&brolga_middle::Pass, &brolga_middle::Program),
    ) -> brolga_middle::Program {
        if let Some(snapshot) = self.expander.take_snapshot() {
            brolga_interp::link_evaluator(snapshot, &mut self.program);
        }
        let level = match flags.level {
            Level::O0 => brolga_middle::OptLevel::O0,
            Level::O2 => brolga_middle::OptLevel::O2,
        };
        let mut skipped = optional_passes();
        skipped.retain(|pass| flags.skipped.iter().any(|name| name == pass));
        let options =
            brolga_middle::Options { level, skipped, limit: flags.pass_limit, verify: VERIFY };
        let sources = self.expander.sources();
        brolga_middle::compile(&self.program, sources, &options, &mut |pass, program, time| {
            timings.record(pass.name, time);
            after_pass(pass, program);
        })
    }

    pub fn compile(mut self, flags: &CodeFlags, timings: &mut Timings) -> Result<ObjectFile> {
        let optimised = self.optimise(flags, timings, |_, _| {});
        let bytes = timings.time("generate code", || {
            brolga_back::emit_object(&optimised, self.expander.sources(), &back_options(flags))
        });
        let object = self.object(bytes.map_err(Failure::internal)?);
        // The process is about to end, and freeing node by node would only delay that.
        std::mem::forget((self, optimised));
        Ok(object)
    }

    /// Says what the program's compiled code is to be linked with.
    pub fn object(&self, bytes: Vec<u8>) -> ObjectFile {
        let runtime =
            if self.uses_eval() { RuntimeArchive::WithEval } else { RuntimeArchive::Plain };
        ObjectFile { bytes, target: self.target, runtime, listener: None }
    }

    fn uses_eval(&self) -> bool {
        self.program.hooks.apply_interpreted.is_some()
    }
}
