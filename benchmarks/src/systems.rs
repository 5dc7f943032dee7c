//! How each system compiles and runs a program.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use crate::measure::BenchJob;

#[derive(Clone, Copy)]
pub enum System<'a> {
    Brolga {
        command: &'a Path,
        flags: &'a [String],
    },
    BrolgaInterpreter {
        command: &'a Path,
    },
    Chez,
    /// A second build of Chez, which need only take `--script FILE` and `--program FILE`.
    OtherChez {
        command: &'a Path,
    },
    Guile,
    GambitInterpreter,
}

/// The step that compiles a program, if there is one, and the step that runs it.
pub struct Steps {
    pub build: Option<BenchJob>,
    pub run: BenchJob,
}

impl System<'_> {
    pub fn name(self) -> &'static str {
        match self {
            System::Brolga { .. } | System::BrolgaInterpreter { .. } => "Brolga",
            System::Chez | System::OtherChez { .. } => "Chez",
            System::Guile => "Guile",
            System::GambitInterpreter => "gsi",
        }
    }

    /// The system's command, if it is installed.
    pub fn command(self) -> Option<&'static str> {
        let names: &[&str] = match self {
            System::Brolga { .. } | System::BrolgaInterpreter { .. } | System::OtherChez { .. } => {
                &[]
            }
            System::Chez => &["chezscheme", "chez"],
            System::Guile => &["guile-3.0", "guile"],
            System::GambitInterpreter => &["gsi"],
        };
        let path = std::env::var_os("PATH")?;
        names
            .iter()
            .copied()
            .find(|name| std::env::split_paths(&path).any(|it| it.join(name).is_file()))
    }

    /// Writes whatever files the system needs into `scratch`.
    pub fn steps(self, program: &Path, scratch: &Path) -> Result<Steps> {
        let text = fs::read_to_string(program)
            .with_context(|| format!("cannot read {}", program.display()))?;
        let (imports, body) = split_imports(&text);
        let file = |extension: &str| {
            scratch.join(program.file_name().unwrap_or_default()).with_extension(extension)
        };
        let peer = || self.command().with_context(|| format!("{} is not installed", self.name()));
        Ok(match self {
            System::Brolga { command, flags } => Steps {
                build: Some(
                    BenchJob::new(&[&command, &"build", &program, &"-o", &file("exe")]).with(flags),
                ),
                run: BenchJob::new(&[&file("exe")]),
            },
            System::BrolgaInterpreter { command } => {
                Steps { build: None, run: BenchJob::new(&[&command, &"interp", &program]) }
            }
            System::Chez => chez_steps(Path::new(peer()?), imports, body, &file("chez.ss"))?,
            System::OtherChez { command } => chez_steps(command, imports, body, &file("other.ss"))?,
            System::Guile => {
                let dialect = if is_r6rs(imports) { "--r6rs" } else { "--r7rs" };
                let compile = format!(
                    "((@ (system base compile) compile-file) {program:?} #:output-file {:?})",
                    file("go")
                );
                Steps {
                    build: Some(BenchJob::new(&[&peer()?, &dialect, &"-c", &compile])),
                    run: BenchJob::new(&[
                        &peer()?,
                        &dialect,
                        &"-c",
                        &format!("(load-compiled {:?})", file("go")),
                    ]),
                }
            }
            System::GambitInterpreter => {
                fs::write(file("gambit.scm"), body)?;
                Steps { build: None, run: BenchJob::new(&[&peer()?, &file("gambit.scm")]) }
            }
        })
    }
}

fn chez_steps(command: &Path, imports: &str, body: &str, source: &Path) -> Result<Steps> {
    let srfis = if imports.contains("srfi") { include_str!("../peers/chez-srfi.scm") } else { "" };
    let prelude =
        if is_r6rs(imports) { imports } else { include_str!("../peers/chez-prelude.scm") };
    fs::write(source, [prelude, srfis, body].concat())?;
    let script = source.with_extension("build");
    fs::write(&script, format!("(optimize-level 2) (compile-program {source:?})"))?;
    Ok(Steps {
        build: Some(BenchJob::new(&[&command, &"--script", &script])),
        run: BenchJob::new(&[&command, &"--program", &source.with_extension("so")]),
    })
}

fn is_r6rs(imports: &str) -> bool {
    imports.contains("(rnrs")
}

/// The program's `import` form, and what follows it.
fn split_imports(text: &str) -> (&str, &str) {
    let start = if text.starts_with("(import") { Some(0) } else { text.find("\n(import") };
    let Some(rest) = start.map(|start| &text[start..]) else { return ("", text) };
    let mut depth = 0;
    let end = rest.find(|character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        character == ')' && depth == 0
    });
    rest.split_at(end.map_or(0, |end| end + 1))
}
