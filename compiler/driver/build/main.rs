//! Builds the runtime archives that the compiler embeds and links into executables.
//!
//! They need settings that the compiler itself must not have, such as `panic=abort`, so a second
//! Cargo builds them. It works inside `OUT_DIR`, and never uses the network.

mod cargo;
mod target;
mod workspace;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use cargo::Cargo;
use target::BuildTarget;
use workspace::{STACK_WALKER, Workspace};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

struct Archive {
    name: &'static str,
    /// The crate whose symbols it holds.
    exports: &'static str,
    is_wanted: bool,
}

const ARCHIVES: [Archive; 2] = [
    Archive { name: "plain", exports: "brolga-runtime", is_wanted: true },
    Archive { name: "eval", exports: "brolga-interp", is_wanted: cfg!(feature = "eval-archive") },
];

/// How the archives' names begin: those for the compiler's own machine, and those for the other.
const OWN_PREFIX: &str = "";
const CROSS_PREFIX: &str = "cross-";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Profile {
    Debug,
    Release,
}

fn main() -> Result<()> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    // The compiler embeds all of these, and takes an empty one to be missing.
    for prefix in [OWN_PREFIX, CROSS_PREFIX] {
        for archive in &ARCHIVES {
            fs::write(archive.path(&out, prefix), "")?;
        }
    }
    let Some(profile) = chosen_profile()? else { return Ok(()) };
    let own = BuildTarget::own()?;
    let cross = BuildTarget::cross(&own)?;

    let workspace = Workspace::write(out.join("workspace"))?;
    for (prefix, target) in [(OWN_PREFIX, Some(own)), (CROSS_PREFIX, cross)] {
        let Some(target) = target else { continue };
        let cargo = Cargo::with_sources_for(&workspace, &target)?;
        for archive in ARCHIVES.iter().filter(|archive| archive.is_wanted) {
            let embedded = archive.path(&out, prefix);
            // Only link-time optimisation can gain from the replacement.
            let replaces_walker = profile == Profile::Release;
            workspace.write_source(archive, replaces_walker)?;
            let built = cargo.build(archive, profile)?;
            fs::copy(&built, &embedded)?;
            let (objcopy, package) = target.objcopy();
            if !tidy(&objcopy, &embedded) && replaces_walker {
                println!(
                    "cargo::warning=without `{objcopy}` (from {package}), \
                     each executable is about 230 KB larger"
                );
                workspace.write_source(archive, false)?;
                fs::copy(cargo.build(archive, profile)?, &embedded)?;
            }
            watch_sources(&built.with_extension("d"), &out)?;
        }
    }
    Ok(())
}

impl Archive {
    fn path(&self, out: &Path, prefix: &str) -> PathBuf {
        out.join(format!("{prefix}{}.a", self.name))
    }
}

/// `None` if no archives are to be built.
fn chosen_profile() -> Result<Option<Profile>> {
    println!("cargo::rerun-if-env-changed=BROLGA_ARCHIVE_PROFILE");
    // Clippy links nothing, and compiles and runs a copy of this script that no build shares.
    if cfg!(clippy) {
        return Ok(None);
    }
    match env::var("BROLGA_ARCHIVE_PROFILE").or(env::var("PROFILE"))?.as_str() {
        "debug" => Ok(Some(Profile::Debug)),
        "release" => Ok(Some(Profile::Release)),
        "none" => Ok(None),
        _ => Err("BROLGA_ARCHIVE_PROFILE must be debug, release or none".into()),
    }
}

/// Keeps our [`STACK_WALKER`] from clashing with the system's. Also drops the standard library's
/// debug information and bitcode, which only slow the linker down. Says whether that worked.
fn tidy(objcopy: &str, archive: &Path) -> bool {
    let mut objcopy = Command::new(objcopy);
    objcopy.args(["--localize-symbol", STACK_WALKER]);
    objcopy.args(["--strip-debug", "--remove-section=.llvmbc", "--remove-section=.llvmcmd"]);
    objcopy.arg("--enable-deterministic-archives").arg(archive);
    objcopy.status().is_ok_and(|status| status.success())
}

/// Watches every file that went into an archive, as listed in Cargo's Makefile-style record.
fn watch_sources(record: &Path, out: &Path) -> Result<()> {
    let text = fs::read_to_string(record)?.replace("\\ ", "\0");
    for word in text.split_whitespace().skip(1) {
        let path = PathBuf::from(word.replace('\0', " "));
        if !path.starts_with(out) {
            watch(&path);
        }
    }
    Ok(())
}

fn watch(path: &Path) {
    println!("cargo::rerun-if-changed={}", path.display());
}

/// A path as a string in TOML.
fn quoted(path: &Path) -> Result<String> {
    let path = path.to_str().ok_or("a source folder's name is not UTF-8")?;
    Ok(format!("\"{}\"", path.replace('\\', "\\\\").replace('"', "\\\"")))
}
