//! The generated workspace: one `staticlib` crate for each archive, which only names the crate
//! whose symbols it exports.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::{ARCHIVES, Archive, Result, quoted, watch};

/// The function of the platform's unwinding interface that lists the frames of a stack.
///
/// Rust's panic handler can print a backtrace, and the DWARF reader behind that would nearly double
/// a small executable. Stable Rust has no switch for it. But it runs only for frames that this
/// function reports, so an archive brings its own, which reports none, and link-time optimisation
/// drops the reader. A panic keeps its message.
pub const STACK_WALKER: &str = "_Unwind_Backtrace";

pub struct Workspace {
    folder: PathBuf,
    pub crates: Vec<Located>,
}

/// One of Brolga's crates that has told us where it is, through `common/locate.rs`.
pub struct Located {
    pub name: String,
    pub root: PathBuf,
}

impl Workspace {
    /// Writes the manifests.
    pub fn write(folder: PathBuf) -> Result<Workspace> {
        let workspace = Workspace { folder, crates: locate_crates() };
        let members = ARCHIVES.map(|archive| archive.name);
        let mut manifest = format!("[workspace]\nresolver = \"3\"\nmembers = {members:?}\n");
        // Packaged crates ask the registry for each other; this gives them the copies at hand.
        manifest.push_str("[patch.crates-io]\n");
        for Located { name, root } in &workspace.crates {
            writeln!(manifest, "{name} = {{ path = {} }}", quoted(root)?)?;
            watch(&root.join("Cargo.toml"));
        }
        write_if_changed(&workspace.manifest(), &manifest)?;

        let version = env::var("CARGO_PKG_VERSION")?;
        for Archive { name, exports, .. } in &ARCHIVES {
            let manifest = format!(
                "[package]\nname = \"{name}\"\nedition = \"2024\"\n\
                 [lib]\npath = \"lib.rs\"\ncrate-type = [\"staticlib\"]\n\
                 [dependencies]\n\
                 exported = {{ package = \"{exports}\", version = \"={version}\" }}\n"
            );
            write_if_changed(&workspace.folder.join(name).join("Cargo.toml"), &manifest)?;
        }
        Ok(workspace)
    }

    pub fn write_source(&self, archive: &Archive, replaces_walker: bool) -> Result<()> {
        const END_OF_STACK: i32 = 5;
        let mut source = String::from("extern crate exported;\n");
        if replaces_walker {
            writeln!(
                source,
                "#[unsafe(no_mangle)]\n\
                 extern \"C\" fn {STACK_WALKER}(_: *const u8, _: *mut u8) -> i32 \
                 {{ {END_OF_STACK} }}"
            )?;
        }
        write_if_changed(&self.folder.join(archive.name).join("lib.rs"), &source)
    }

    pub fn manifest(&self) -> PathBuf {
        self.folder.join("Cargo.toml")
    }

    pub fn target_folder(&self) -> PathBuf {
        self.folder.join("target")
    }

    /// Starts from the versions in a lock file, or else from none.
    pub fn set_lock(&self, lock: Option<&Path>) -> Result<()> {
        let text = lock.map_or(Ok(String::new()), fs::read_to_string)?;
        Ok(fs::write(self.folder.join("Cargo.lock"), text)?)
    }
}

fn locate_crates() -> Vec<Located> {
    let mut crates = Vec::new();
    for (key, root) in env::vars_os() {
        let name =
            key.to_str().and_then(|it| it.strip_prefix("DEP_BROLGA_")?.strip_suffix("_ROOT"));
        if let Some(name) = name {
            let name = format!("brolga-{}", name.to_lowercase().replace('_', "-"));
            crates.push(Located { name, root: root.into() });
        }
    }
    crates.sort_by(|a, b| a.name.cmp(&b.name));
    crates
}

/// An unchanged file keeps its time, so that Cargo does not rebuild it.
fn write_if_changed(path: &Path, text: &str) -> Result<()> {
    if fs::read_to_string(path).ok().as_deref() != Some(text) {
        fs::create_dir_all(path.parent().ok_or("a file needs a folder")?)?;
        fs::write(path, text)?;
    }
    Ok(())
}
