//! The ways to run a program: interpreted, compiled, or by another implementation.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, io};

use super::CompareArgs;
use super::capture::capture;
use super::observation::{Observation, ProcessEnding};
use crate::cleanup::Scratch;
use crate::cli::CodeFlags;
use crate::failure::{Failure, OrCannot, Result, Status};
use crate::output;

/// `--timeout` is for the program. This only guards against a compiler that hangs.
const COMPILER_TIMEOUT: Duration = Duration::from_secs(600);
const PLACEHOLDER: &str = "{}";

/// Another implementation's command.
#[derive(Clone, Debug)]
pub struct Peer {
    pub text: String,
    words: Vec<String>,
}

/// What all the runs of one comparison share.
pub struct Bench<'a> {
    pub args: &'a CompareArgs,
    brolga: PathBuf,
    scratch: Scratch,
    common_input: Option<PathBuf>,
}

impl Peer {
    /// Splits as a shell would, but no shell ever sees the program's name.
    pub fn parse(text: &str) -> std::result::Result<Peer, &'static str> {
        let mut words = shlex::split(text).ok_or("a quote is not closed")?;
        if words.is_empty() {
            return Err("the command is empty");
        }
        if !words.iter().any(|word| word.contains(PLACEHOLDER)) {
            words.push(PLACEHOLDER.into());
        }
        Ok(Peer { text: text.into(), words })
    }

    fn command(&self, program: &Path) -> Command {
        let fill = |word: &String| -> OsString {
            word.split(PLACEHOLDER).map(OsStr::new).collect::<Vec<_>>().join(program.as_os_str())
        };
        let mut command = Command::new(fill(&self.words[0]));
        command.args(self.words[1..].iter().map(fill));
        command
    }
}

impl<'a> Bench<'a> {
    pub fn new(args: &'a CompareArgs) -> Result<Bench<'a>> {
        let scratch = Scratch::new()?;
        let mut common_input = None;
        if let Some(file) = &args.stdin {
            // A copy, because the file may be a pipe, which can be read only once.
            let bytes = fs::read(file).or_cannot_file("read", file)?;
            let copy = common_input.insert(scratch.path().join("input"));
            fs::write(&copy, bytes).or_cannot_file("write", copy)?;
        }
        let brolga = env::current_exe().or_cannot("find brolga's own executable")?;
        Ok(Bench { args, brolga, scratch, common_input })
    }

    /// The diagnostics of a program whose text is faulty.
    pub fn check(&self, program: &Path) -> Result<Option<String>> {
        let checked = self.run_compiler(self.brolga("check").arg(program))?;
        let is_faulty = checked.ending == ProcessEnding::Exited(Status::FAILED);
        Ok(is_faulty.then(|| String::from_utf8_lossy(&checked.errors).into()))
    }

    pub fn interpret(&self, program: &Path) -> Result<Observation> {
        self.run(self.brolga("interp").arg(program), program)
    }

    pub fn compile_and_run(&self, program: &Path, code: &CodeFlags) -> Result<Observation> {
        let folder = Scratch::new()?;
        let executable = folder.path().join("program");
        let mut build = self.brolga("build");
        let built =
            self.run_compiler(build.args(code.to_words()).arg("-o").args([&executable, program]))?;
        let said = String::from_utf8_lossy(&built.errors);
        match built.ending {
            ProcessEnding::Exited(Status::SUCCESS) if code.timings => {
                output::print_error(&format!("{}:\n{said}", program.display()));
            }
            ProcessEnding::Exited(Status::SUCCESS) => {}
            // The program has been checked, so this is the machine's fault: no linker, say.
            ProcessEnding::Exited(Status::FAILED) => {
                return Err(Failure::new(said.trim_start_matches("error: ").trim_end()));
            }
            _ => return Ok(Observation { ending: ProcessEnding::NotBuilt, ..built }),
        }
        // The name makes `(command-line)` the same as in the interpreter.
        self.run(Command::new(executable).arg0(program), program)
    }

    pub fn run_peer(&self, peer: &Peer, program: &Path) -> Result<Observation> {
        self.run(&mut peer.command(program), program)
    }

    fn brolga(&self, action: &str) -> Command {
        let mut command = Command::new(&self.brolga);
        command.args([action, "--no-warnings"]).args(self.args.source.to_words());
        command
    }

    fn run_compiler(&self, command: &mut Command) -> Result<Observation> {
        // If we must kill it, its temporary files go with ours.
        command.env("TMPDIR", self.scratch.path()).env("NO_COLOR", "1").stdin(Stdio::null());
        capture(command, COMPILER_TIMEOUT).or_cannot_file("run", &self.brolga)
    }

    fn run(&self, command: &mut Command, program: &Path) -> Result<Observation> {
        let input = self.common_input.clone().unwrap_or_else(|| program.with_extension("in"));
        let stdin = match File::open(&input) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Stdio::null(),
            opened => opened.or_cannot_file("read", &input)?.into(),
        };
        // The two engines collect at different times, so their statistics never match.
        command.env_remove("BROLGA_GC_STATS").stdin(stdin);
        capture(command, self.args.timeout).or_cannot_file("run", command.get_program().as_ref())
    }
}
