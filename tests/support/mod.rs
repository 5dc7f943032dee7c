//! What the integration tests share: a private folder to work in, and commands run to completion.

#![allow(dead_code, reason = "each test binary uses a different part")]

mod process;
pub mod target;

use std::ffi::OsStr;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

#[allow(unused_imports, reason = "each test binary uses a different part")]
pub use process::{Finished, Run, limit_time};

pub const BROLGA: &str = env!("CARGO_BIN_EXE_brolga");

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("the driver is two levels down")
}

/// An empty working folder, with a `TMPDIR` and a cache beside it. All go when this is dropped.
pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Sandbox {
        let sandbox = Sandbox(TempDir::with_prefix("brolga-test-").unwrap());
        fs::create_dir(sandbox.path("")).unwrap();
        fs::create_dir(sandbox.temporary_folder()).unwrap();
        sandbox
    }

    /// A sandbox that holds these files, given as names and texts.
    pub fn with(files: &[(&str, &str)]) -> Sandbox {
        let sandbox = Sandbox::new();
        files.iter().for_each(|(name, text)| sandbox.write(name, text));
        sandbox
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join("work").join(name)
    }

    pub fn temporary_folder(&self) -> PathBuf {
        self.0.path().join("tmp")
    }

    /// Nothing makes this until it has something to keep.
    pub fn cache_folder(&self) -> PathBuf {
        self.0.path().join("cache")
    }

    pub fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    /// Makes an executable shell script.
    pub fn write_script(&self, name: &str, body: &str) {
        self.write(".script", format!("#!/bin/sh\n{body}\n"));
        fs::set_permissions(self.path(".script"), fs::Permissions::from_mode(0o755)).unwrap();
        // A file that we wrote ourselves may still be open in another test's fork, and so be busy.
        self.command("cp").args([".script", name]).run().succeeds();
        fs::remove_file(self.path(".script")).unwrap();
    }

    pub fn read(&self, name: impl AsRef<Path>) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Copies a folder's contents into the working folder.
    pub fn copy_from(&self, folder: &Path) {
        self.command("cp").arg("-RL").arg(folder.join(".")).arg(".").run().succeeds();
    }

    /// The names in the working folder, in order.
    pub fn listing(&self) -> Vec<String> {
        let paths = sorted_entries(&self.path(""));
        paths.iter().map(|path| path.file_name().unwrap().to_string_lossy().into()).collect()
    }

    #[track_caller]
    pub fn assert_no_temporary_files(&self) {
        assert_eq!(sorted_entries(&self.temporary_folder()), [] as [PathBuf; 0]);
    }

    /// A command that starts in the working folder, untouched by the tester's own settings.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.path("")).env("TMPDIR", self.temporary_folder());
        command.env("XDG_CACHE_HOME", self.cache_folder());
        for (name, _) in std::env::vars_os() {
            if ["BROLGA_", "NO_COLOR", "CLICOLOR"]
                .iter()
                .any(|it| name.to_string_lossy().starts_with(it))
            {
                command.env_remove(name);
            }
        }
        command
    }

    pub fn brolga(&self, args: &[&str]) -> Command {
        let mut command = self.command(BROLGA);
        command.args(args);
        command
    }

    /// Whether this machine can do something that not every tester's can. Says so if it cannot.
    pub fn has_tool(&self, probe: &str) -> bool {
        let works = self.shell(probe).status.success();
        if !works {
            eprintln!("skipping a check, because `{probe}` fails here");
        }
        works
    }

    /// Runs a line of `sh`, in which `brolga` is the one under test.
    pub fn shell(&self, line: &str) -> Finished {
        let folder = Path::new(BROLGA).parent().unwrap().display();
        let path = format!("{folder}:{}", std::env::var("PATH").unwrap());
        self.command("sh").args(["-c", line]).env("PATH", path).run()
    }
}

pub fn sorted_entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}
