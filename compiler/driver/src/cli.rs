//! The command line's grammar. The comments on fields are the text of `--help`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum, ValueHint};

use crate::compare::CompareArgs;
use crate::diagnostics::{MessageFormat, Reporter};
use crate::foreign_link::LibraryFlags;
use crate::inspect::{EmitArgs, ExplainArgs, ExploreArgs};
use crate::target::TargetFlags;

const EXAMPLES: &str = "\
Examples:
  brolga hello.scm                  Compile and run (short for `brolga run`)
  brolga build hello.scm            Make the executable ./hello
  brolga check -I lib main.scm      Find mistakes without building
  brolga emit opt hello.scm         Show the optimised program
  brolga compare tests/             Check that both engines agree

Exit status:
  0 success, 1 a faulty program or a difference, 2 wrong usage,
  70 an uncaught run-time error, or what the program passes to `exit`";

const BUILD_EXAMPLES: &str = "\
Examples:
  brolga build hello.scm                    Make ./hello
  brolga build -I lib -o bin/tool main.scm  Look for libraries in lib/ first
  brolga build --static hello.scm           Make an executable that needs no other file
  brolga build -g -O0 hello.scm             Build for gdb
  brolga build --target aarch64-linux a.ss  Build for a 64-bit Arm machine
  brolga build main.scm helper.o -l z       Link with C code";

const RUN_EXAMPLES: &str = "\
Options go before FILE. Everything after it is the program's.

Examples:
  brolga run wc.scm --lines notes.txt
  brolga run -O0 -I lib main.scm < input.txt";

const INTERP_EXAMPLES: &str = "\
Options go before FILE. Everything after it is the program's.

Examples:
  brolga interp wc.scm --lines notes.txt
  brolga interp -D debug main.scm";

const CHECK_EXAMPLES: &str = "\
Examples:
  brolga check main.scm
  brolga check --message-format json main.scm";

const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  brolga completions bash > ~/.local/share/bash-completion/completions/brolga
  brolga completions fish > ~/.config/fish/completions/brolga.fish";

/// Compiles Scheme programs to fast standalone executables
#[derive(Debug, Parser)]
#[command(name = "brolga", bin_name = "brolga", version, after_help = EXAMPLES)]
#[command(args_override_self = true)]
#[command(override_usage = "brolga <COMMAND>\n       brolga [OPTIONS] <FILE> [ARGS]...")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Compile a program to an executable
    #[command(after_help = BUILD_EXAMPLES)]
    Build(BuildArgs),
    /// Compile a program and run it
    #[command(after_help = RUN_EXAMPLES)]
    Run(RunArgs),
    /// Run a program in the reference interpreter, with no linker
    #[command(after_help = INTERP_EXAMPLES)]
    Interp(InterpArgs),
    /// Evaluate forms interactively
    Repl(crate::repl::ReplArgs),
    /// Report a program's errors and warnings without building it
    #[command(after_help = CHECK_EXAMPLES)]
    Check(CheckArgs),
    /// Describe a built-in procedure, macro or library
    Doc(crate::doc::DocArgs),
    /// Print a program as it is at one stage of compilation
    Emit(EmitArgs),
    /// Say what the optimiser did to a program, and what still costs
    Explain(ExplainArgs),
    /// Write a web page that shows a program beside every stage of its compilation
    Explore(ExploreArgs),
    /// Run a program, and say where its time and memory go
    Profile(crate::profile::ProfileArgs),
    /// List the optimisation passes in the order they run
    #[command(after_help = "Examples:\n  brolga passes")]
    Passes,
    /// Run programs interpreted and compiled, and show any difference
    Compare(CompareArgs),
    /// Serve an editor over standard input and output, by the Language Server Protocol
    Lsp(crate::lsp::LspArgs),
    /// Print a completion script for a shell
    #[command(after_help = COMPLETIONS_EXAMPLES)]
    Completions { shell: clap_complete::Shell },
}

#[derive(Debug, Args)]
pub struct BuildArgs {
    #[command(flatten)]
    pub program: CheckArgs,
    /// Object files and C libraries (.o, .a, .so) to link in, for `foreign-procedure`
    #[arg(value_name = "OBJECTS", conflicts_with = "object_only")]
    pub objects: Vec<PathBuf>,
    /// Where to put the result [default: FILE's name less its extension, in the current folder]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Stop at the object file
    #[arg(short = 'c', conflicts_with_all = ["libraries", "folders"])]
    pub object_only: bool,
    /// Link the C library in, so that the executable needs no other file
    #[arg(long = "static", conflicts_with = "object_only")]
    pub link_statically: bool,
    /// Compile in the files that a top-level (load "name") reads
    #[arg(long)]
    pub bundle: bool,
    #[command(flatten)]
    pub code: CodeFlags,
    #[command(flatten)]
    pub c_libraries: LibraryFlags,
}

#[derive(Debug, Args)]
pub struct RunArgs {
    /// Build afresh, and do not keep the executable for the next run
    #[arg(long)]
    pub no_cache: bool,
    #[command(flatten)]
    pub program: InterpArgs,
    #[command(flatten)]
    pub code: CodeFlags,
    #[command(flatten)]
    pub c_libraries: LibraryFlags,
}

#[derive(Debug, Args)]
pub struct InterpArgs {
    /// The program, then its arguments
    // One list, because clap stops looking for options only once the last positional has begun.
    #[arg(value_names = ["FILE", "ARGS"], num_args = 1.., required = true, trailing_var_arg = true)]
    #[arg(value_hint = ValueHint::FilePath)]
    pub command_line: Vec<OsString>,
    #[command(flatten)]
    pub warnings: WarningFlags,
    #[command(flatten)]
    pub source: SourceFlags,
}

#[derive(Debug, Args)]
pub struct CheckArgs {
    /// The program
    pub file: PathBuf,
    /// How to show errors and warnings
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t)]
    pub message_format: MessageFormat,
    #[command(flatten)]
    pub warnings: WarningFlags,
    #[command(flatten)]
    pub source: SourceFlags,
}

#[derive(Debug, Args)]
pub struct WarningFlags {
    /// Show no warnings
    #[arg(short = 'w', long)]
    no_warnings: bool,
}

/// What a program's text means.
#[derive(Debug, Args)]
pub struct SourceFlags {
    /// Look for libraries in DIR, before the program's folder
    #[arg(short = 'I', value_name = "DIR", value_hint = ValueHint::DirPath)]
    #[arg(help_heading = "Libraries")]
    pub folders_in_front: Vec<PathBuf>,
    /// Look for libraries in DIR, after the program's folder and before BROLGA_LIBRARY_PATH
    #[arg(short = 'A', value_name = "DIR", value_hint = ValueHint::DirPath)]
    #[arg(help_heading = "Libraries")]
    pub folders_behind: Vec<PathBuf>,
    /// Add a feature for `cond-expand`
    #[arg(short = 'D', value_name = "FEATURE", help_heading = "Libraries")]
    pub features: Vec<String>,
}

/// How a program is compiled.
#[derive(Clone, Debug, Args)]
pub struct CodeFlags {
    /// How hard to optimise; every level keeps every safety check
    #[arg(short = 'O', value_name = "LEVEL", value_enum, default_value_t, help_heading = "Code")]
    pub level: Level,
    /// Add DWARF line tables, for gdb
    #[arg(short = 'g', help_heading = "Code")]
    pub debug_info: bool,
    #[command(flatten)]
    pub machine: TargetFlags,
    /// Leave out an optimisation pass
    #[arg(long = "skip-pass", value_name = "NAME", value_parser = pass_names())]
    #[arg(hide_possible_values = true, help_heading = "Code")]
    pub skipped: Vec<String>,
    /// Internal, for `compare`: leave out the optional passes from this place in the schedule on
    #[arg(long, hide = true)]
    pub pass_limit: Option<usize>,
    /// Print the time that each stage takes to standard error
    #[arg(long, help_heading = "Code")]
    pub timings: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Level {
    #[value(name = "0")]
    O0,
    #[default]
    #[value(name = "2")]
    O2,
}

impl Cli {
    /// Exits with a message if the command line is wrong, or only asks for help.
    pub fn from_environment() -> Cli {
        let mut words: Vec<OsString> = std::env::args_os().collect();
        if words.get(1).is_some_and(implies_run) {
            words.insert(1, "run".into());
        }
        if words.get(1).is_some_and(|command| command == "emit") {
            words.splice(2..2, EmitArgs::implied_stage(&words[2..]));
        }
        Cli::parse_from(words)
    }
}

/// Whether the first word starts `brolga [OPTIONS] FILE`, the form that a `#!` line uses. A bare
/// word that names no file is more likely a misspelt command.
fn implies_run(word: &OsString) -> bool {
    let text = word.to_string_lossy();
    let is_ours = ["help", "-h", "--help", "-V", "--version"].contains(&&*text)
        || Cli::command().find_subcommand(word).is_some();
    !is_ours && (text.starts_with('-') || text.contains(['.', '/']) || Path::new(word).is_file())
}

/// The passes that can be left out, each once, in the order of their first turn.
pub fn optional_passes() -> Vec<&'static str> {
    let mut names = Vec::new();
    for pass in brolga_middle::passes() {
        if pass.optional && !names.contains(&pass.name) {
            names.push(pass.name);
        }
    }
    names
}

fn pass_names() -> PossibleValuesParser {
    PossibleValuesParser::new(optional_passes().into_iter().map(PossibleValue::new))
}

impl InterpArgs {
    pub fn file(&self) -> &Path {
        Path::new(&self.command_line[0])
    }
}

impl CheckArgs {
    pub fn reporter(&self) -> Reporter {
        Reporter { format: self.message_format, ..self.warnings.reporter() }
    }
}

impl WarningFlags {
    pub fn reporter(&self) -> Reporter {
        Reporter { hide_warnings: self.no_warnings, ..Reporter::default() }
    }
}

impl SourceFlags {
    /// The words that give another `brolga` the same flags.
    pub fn to_words(&self) -> Vec<OsString> {
        let joined =
            |flag: &str, value: &std::ffi::OsStr| [flag.as_ref(), value].into_iter().collect();
        let in_front = self.folders_in_front.iter().map(|it| joined("-I=", it.as_ref()));
        let behind = self.folders_behind.iter().map(|it| joined("-A=", it.as_ref()));
        let features = self.features.iter().map(|it| joined("-D=", it.as_ref()));
        in_front.chain(behind).chain(features).collect()
    }
}

impl CodeFlags {
    /// The words that give another `brolga` the same flags.
    pub fn to_words(&self) -> Vec<String> {
        let mut words = vec![format!("-O{}", word(self.level))];
        words.extend(self.machine.to_words());
        if self.debug_info {
            words.push("-g".into());
        }
        if self.timings {
            words.push("--timings".into());
        }
        if let Some(limit) = self.pass_limit {
            words.push(format!("--pass-limit={limit}"));
        }
        words.extend(self.skipped.iter().map(|name| format!("--skip-pass={name}")));
        words
    }
}

/// How the command line spells a choice.
pub fn word(choice: impl ValueEnum) -> String {
    choice.to_possible_value().map(|value| value.get_name().into()).unwrap_or_default()
}
