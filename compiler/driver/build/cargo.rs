//! Runs the second Cargo, offline and on the sources that the first one uses.
//!
//! It starts in this package's folder, so it reads the project's configuration files wherever the
//! target folder is. Options on the first Cargo's command line do not reach a build script.

use std::env;
use std::panic::Location;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use smallvec::SmallVec;

use crate::target::BuildTarget;
use crate::workspace::{Located, Workspace};
use crate::{Archive, Profile, Result, quoted, watch};

/// Given as configuration, which outranks the builder's own files as a manifest would not.
const PROFILES: &str = "build/profiles.toml";

pub struct Cargo<'a> {
    workspace: &'a Workspace,
    target: &'a BuildTarget,
    /// Replaces the registry, whatever the configuration files say.
    vendor_folder: Option<PathBuf>,
}

impl<'a> Cargo<'a> {
    /// Finds settings under which every dependency is at hand. The first Cargo has fetched them.
    pub fn with_sources_for(
        workspace: &'a Workspace,
        target: &'a BuildTarget,
    ) -> Result<Cargo<'a>> {
        watch(Path::new(PROFILES));
        // A package has its own lock file; a checkout has one at the top.
        let here = env::current_dir()?;
        let lock = here.ancestors().map(|up| up.join("Cargo.lock")).find(|it| it.exists());
        if let Some(lock) = &lock {
            watch(lock);
        }

        let mut complaint = Vec::new();
        // Cargo refuses a second name for a folder, so one in a configuration file fails at first.
        for vendor_folder in [vendor_folder(), None] {
            let cargo = Cargo { workspace, target, vendor_folder };
            // `cargo install` ignores the lock file, and may have fetched other versions.
            for lock in [lock.as_deref(), None] {
                workspace.set_lock(lock)?;
                let fetched = cargo.command("fetch")?.output()?;
                if fetched.status.success() {
                    return Ok(cargo);
                }
                complaint = fetched.stderr;
            }
        }
        eprintln!("{}", String::from_utf8_lossy(&complaint));
        Err("the runtime's dependencies were not found: if `--config` names their source, \
             put that setting in `.cargo/config.toml` instead"
            .into())
    }

    /// Gives the archive's path.
    pub fn build(&self, archive: &Archive, profile: Profile) -> Result<PathBuf> {
        let (name, folder) = match profile {
            Profile::Debug => ("dev", "debug"),
            Profile::Release => ("release", "release"),
        };
        let mut build = self.command("build")?;
        build.args(["--profile", name, "--package", archive.name]);
        if !build.status()?.success() {
            return Err("the runtime archives did not build".into());
        }
        let built = self.workspace.target_folder().join(&self.target.triple).join(folder);
        Ok(built.join(format!("lib{}.a", archive.name)))
    }

    fn command(&self, action: &str) -> Result<Command> {
        let mut command = Command::new(env::var("CARGO")?);
        command.args([action, "--offline", "--target", &self.target.triple, "--config", PROFILES]);
        command.arg("--manifest-path").arg(self.workspace.manifest()).stdout(Stdio::null());
        if let Some(folder) = &self.vendor_folder {
            let directory = format!("source.brolga-vendored.directory={}", quoted(folder)?);
            command.args(["--config", "source.crates-io.replace-with='brolga-vendored'"]);
            command.args(["--config", &directory]);
        }
        // Settings meant for the compiler must not reach the archives.
        for (key, _) in env::vars_os() {
            if key.to_string_lossy().starts_with("CARGO_PROFILE_") {
                command.env_remove(key);
            }
        }
        command.env("RUSTC", &self.target.rustc);
        command.env("RUSTC_WORKSPACE_WRAPPER", "");
        command.env("CARGO_TARGET_DIR", self.workspace.target_folder());
        command.env("CARGO_BUILD_BUILD_DIR", self.workspace.target_folder());
        command.env("CARGO_ENCODED_RUSTFLAGS", self.rust_flags().join("\x1f"));
        Ok(command)
    }

    /// These replace the builder's own flags: `target-cpu=native` there must not tie every
    /// executable to the builder's machine.
    fn rust_flags(&self) -> Vec<String> {
        let cpu = format!("-Ctarget-cpu={}", self.target.cpu());
        let mut flags = vec!["-Crelocation-model=static".into(), cpu];
        // Panic messages name source files, and executables must not show the builder's folders.
        let mut rename = |folder: &Path, name: &str| {
            flags.push(format!("--remap-path-prefix={}={name}", folder.display()));
        };
        if let Some(home) = env::var_os("CARGO_HOME") {
            rename(Path::new(&home), "cargo");
        }
        if let Some(folder) = vendor_folder() {
            rename(&folder, "vendor");
        }
        for Located { name, root } in &self.workspace.crates {
            rename(root, name);
        }
        flags
    }
}

/// The folder that `cargo vendor` made, if the first Cargo takes its crates from one.
fn vendor_folder() -> Option<PathBuf> {
    let source = source_file_of_a_dependency()?;
    let package = source.ancestors().find(|it| it.join(".cargo-checksum.json").is_file())?;
    Some(package.parent()?.to_owned())
}

/// Has one of this script's own dependencies call a function that notes its caller.
fn source_file_of_a_dependency() -> Option<&'static Path> {
    struct FirstCaller {
        is_noted: bool,
    }
    impl Iterator for FirstCaller {
        type Item = &'static str;

        #[track_caller]
        fn next(&mut self) -> Option<&'static str> {
            let was_noted = std::mem::replace(&mut self.is_noted, true);
            if was_noted { None } else { Some(Location::caller().file()) }
        }
    }
    let mut callers = SmallVec::<[_; 1]>::new();
    callers.extend(FirstCaller { is_noted: false });
    callers.pop().map(Path::new)
}
