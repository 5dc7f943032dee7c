//! The machines that archives are built for: the compiler's own, and perhaps one other.

use std::env;
use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use crate::Result;

struct TargetProcessor {
    /// As `--target` spells it.
    name: &'static str,
    /// The first part of its triples.
    architecture: &'static str,
    /// The oldest that executables run on.
    cpu: &'static str,
    /// Debian's package of the tools for its object files.
    tools_package: &'static str,
}

const PROCESSORS: [TargetProcessor; 2] = [
    TargetProcessor {
        name: "x86-64-linux",
        architecture: "x86_64",
        cpu: "x86-64-v2",
        tools_package: "binutils-x86-64-linux-gnu",
    },
    TargetProcessor {
        name: "aarch64-linux",
        architecture: "aarch64",
        cpu: "generic",
        tools_package: "binutils-aarch64-linux-gnu",
    },
];

pub struct BuildTarget {
    processor: &'static TargetProcessor,
    pub triple: String,
    pub rustc: OsString,
}

impl BuildTarget {
    /// The machine that the compiler will run on.
    pub fn own() -> Result<BuildTarget> {
        let triple = env::var("TARGET")?;
        let processor = PROCESSORS.iter().find(|it| triple.starts_with(it.architecture));
        let processor = processor.ok_or("Brolga runs only on x86-64 and AArch64")?;
        Ok(BuildTarget { processor, triple, rustc: env::var("RUSTC")?.into() })
    }

    /// The other machine, if the builder has asked for it.
    pub fn cross(own: &BuildTarget) -> Result<Option<BuildTarget>> {
        let Some(name) = setting("BROLGA_CROSS") else { return Ok(None) };
        if name == own.processor.name {
            return Ok(None);
        }
        let Some(processor) = PROCESSORS.iter().find(|it| name == it.name) else {
            let names = PROCESSORS.map(|it| it.name).join(" or ");
            return Err(format!("BROLGA_CROSS must be {names}").into());
        };
        let triple = format!("{}-unknown-linux-gnu", processor.architecture);
        let rustc = setting("BROLGA_CROSS_RUSTC").unwrap_or(own.rustc.clone());
        let target = BuildTarget { processor, triple, rustc };
        target.require_standard_library()?;
        Ok(Some(target))
    }

    pub fn cpu(&self) -> &str {
        self.processor.cpu
    }

    /// The command that edits this target's object files, and its package.
    pub fn objcopy(&self) -> (String, &str) {
        let TargetProcessor { architecture, tools_package, .. } = *self.processor;
        if architecture == env::consts::ARCH {
            return ("objcopy".into(), "binutils");
        }
        (format!("{architecture}-linux-gnu-objcopy"), tools_package)
    }

    fn require_standard_library(&self) -> Result<()> {
        let (triple, rustc) = (&self.triple, self.rustc.display());
        let mut ask = Command::new(&self.rustc);
        ask.args(["--print", "target-libdir", "--target", triple]);
        let answer = ask.output().map_err(|error| format!("cannot run `{rustc}`: {error}"))?;
        if Path::new(String::from_utf8(answer.stdout)?.trim()).is_dir() {
            return Ok(());
        }
        Err(format!(
            "BROLGA_CROSS needs Rust's library for that machine: run `rustup target add {triple}`, \
             or name a `rustc` that has it in BROLGA_CROSS_RUSTC"
        )
        .into())
    }
}

fn setting(name: &str) -> Option<OsString> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var_os(name).filter(|value| !value.is_empty())
}
