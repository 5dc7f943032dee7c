//! Builds the runtime archives that the compiler embeds and links into executables.
//!
//! They need settings that the compiler itself must not have, such as `panic=abort`, so a second
//! Cargo builds them from a generated workspace: one `staticlib` crate per archive, each of which
//! only names the crate whose symbols it exports.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use object::read::archive::ArchiveFile;
use object::{Object, ObjectSection};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

struct Archive {
    name: &'static str,
    exports: &'static str,
    wanted: bool,
}

const ARCHIVES: [Archive; 2] = [
    Archive { name: "plain", exports: "brolga-runtime", wanted: true },
    Archive { name: "eval", exports: "brolga-interp", wanted: cfg!(feature = "eval-archive") },
];

/// One of Brolga's crates that has told us where it is, through `runtime/locate.rs`.
struct Located {
    name: String,
    root: PathBuf,
}

fn main() -> Result<()> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let embedded = |archive: &Archive| out.join(format!("{}.a", archive.name));
    for archive in &ARCHIVES {
        fs::write(embedded(archive), "")?;
    }
    if is_only_checking() {
        // A file that never exists makes Cargo run this script again for the next real build.
        watch(&out.join("not-built"));
        return Ok(());
    }

    let crates = locate_crates();
    // Beside `OUT_DIR` rather than in it, so that builds with different features share the work.
    let workspace = out.ancestors().nth(2).ok_or("OUT_DIR is too short")?.join("brolga-archives");
    write_workspace(&workspace, &crates)?;
    let built = build(&workspace, &crates)?;
    for archive in ARCHIVES.iter().filter(|archive| archive.wanted) {
        let stem = built.join(format!("lib{}", archive.name));
        let mut bytes = fs::read(stem.with_extension("a"))?;
        drop_backtrace_printer(&mut bytes)?;
        fs::write(embedded(archive), bytes)?;
        slim(&embedded(archive));
        watch_sources(&stem.with_extension("d"), &workspace)?;
    }
    Ok(())
}

/// Whether we run under `cargo check` or `cargo clippy`, which link nothing. Cargo does not say, so
/// this reads its command line. A wrong "no" only costs time.
fn is_only_checking() -> bool {
    let cargo = std::os::unix::process::parent_id();
    let command_line = fs::read_to_string(format!("/proc/{cargo}/cmdline")).unwrap_or_default();
    matches!(command_line.split('\0').nth(1), Some("check" | "c" | "doc"))
}

fn locate_crates() -> Vec<Located> {
    let mut crates: Vec<Located> = env::vars_os()
        .filter_map(|(key, root)| {
            let name = key.to_str()?.strip_prefix("DEP_BROLGA_")?.strip_suffix("_ROOT")?;
            Some(Located { name: format!("brolga-{}", name.to_lowercase()), root: root.into() })
        })
        .collect();
    crates.sort_by(|a, b| a.name.cmp(&b.name));
    crates
}

fn write_workspace(workspace: &Path, crates: &[Located]) -> Result<()> {
    let members = ARCHIVES.map(|archive| archive.name);
    let mut manifest = format!("[workspace]\nresolver = \"3\"\nmembers = {members:?}\n\n");
    manifest.push_str(include_str!("archive-profiles.toml"));
    // Packaged crates ask the registry for each other; this gives them the copies already at hand.
    manifest.push_str("\n[patch.crates-io]\n");
    for Located { name, root } in crates {
        let path = root.to_str().ok_or("the source folder's name is not UTF-8")?;
        let path = path.replace('\\', "\\\\").replace('"', "\\\"");
        writeln!(manifest, "{name} = {{ path = \"{path}\" }}")?;
        watch(&root.join("Cargo.toml"));
    }
    write_if_changed(&workspace.join("Cargo.toml"), &manifest)?;

    let version = env::var("CARGO_PKG_VERSION")?;
    for Archive { name, exports, .. } in &ARCHIVES {
        let manifest = format!(
            "[package]\nname = \"{name}\"\nedition = \"2024\"\n\
             [lib]\npath = \"lib.rs\"\ncrate-type = [\"staticlib\"]\n\
             [dependencies]\nexported = {{ package = \"{exports}\", version = \"={version}\" }}\n"
        );
        write_if_changed(&workspace.join(name).join("Cargo.toml"), &manifest)?;
        write_if_changed(&workspace.join(name).join("lib.rs"), "extern crate exported;\n")?;
    }

    // A package has its own lock file; a checkout has one at the top.
    let here = env::current_dir()?;
    if let Some(lock) = here.ancestors().map(|up| up.join("Cargo.lock")).find(|it| it.exists()) {
        fs::write(workspace.join("Cargo.lock"), fs::read(&lock)?)?;
        watch(&lock);
    }
    Ok(())
}

fn write_if_changed(path: &Path, text: &str) -> Result<()> {
    if fs::read_to_string(path).ok().as_deref() != Some(text) {
        fs::create_dir_all(path.parent().ok_or("a file needs a folder")?)?;
        fs::write(path, text)?;
    }
    Ok(())
}

/// Returns the folder that holds the archives.
fn build(workspace: &Path, crates: &[Located]) -> Result<PathBuf> {
    let target = env::var("TARGET")?;
    // Lets a quickly built compiler make executables as small and fast as a released one's.
    println!("cargo::rerun-if-env-changed=BROLGA_ARCHIVE_PROFILE");
    let profile = env::var("BROLGA_ARCHIVE_PROFILE").or(env::var("PROFILE"))?;
    let program = env::var("CARGO")?;
    let cargo = |action| {
        let mut command = Command::new(&program);
        command.current_dir(workspace).args([action, "--target", &target]).stdout(Stdio::null());
        // Overrides meant for the compiler must not reach the archives.
        for (key, _) in env::vars_os() {
            if key.to_string_lossy().starts_with("CARGO_PROFILE_") {
                command.env_remove(key);
            }
        }
        command.env_remove("RUSTC_WORKSPACE_WRAPPER");
        command.env("CARGO_TARGET_DIR", "target").env("CARGO_BUILD_BUILD_DIR", "target");
        command.env("CARGO_ENCODED_RUSTFLAGS", rust_flags(crates).join("\x1f"));
        command
    };

    let mut build = cargo("build");
    // The outer build has fetched all we need, unless it ignored the lock file.
    if cargo("fetch").arg("--offline").stderr(Stdio::null()).status()?.success() {
        build.arg("--offline");
    }
    if profile == "release" {
        build.arg("--release");
    }
    for archive in ARCHIVES.iter().filter(|archive| archive.wanted) {
        build.args(["--package", archive.name]);
    }
    if !build.status()?.success() {
        return Err("the runtime archives did not build".into());
    }
    Ok(workspace.join("target").join(target).join(profile))
}

/// These replace the builder's own flags: `target-cpu=native` there must not tie every executable
/// to the builder's machine.
fn rust_flags(crates: &[Located]) -> Vec<String> {
    let mut flags = vec!["-Crelocation-model=static".into(), "-Ctarget-cpu=x86-64-v2".into()];
    // Panic messages name source files, and the builder's folders are no business of executables.
    if let Ok(home) = env::var("CARGO_HOME") {
        flags.push(format!("--remap-path-prefix={home}=cargo"));
    }
    for Located { name, root } in crates {
        flags.push(format!("--remap-path-prefix={}={name}", root.display()));
    }
    flags
}

/// Rust's panic handler can print a Rust backtrace, and the DWARF reader behind that would be a
/// third of a small executable. Stable Rust has no switch for it, so this makes the one `Display`
/// implementation that leads there print nothing, and the linker drops the rest. A panic keeps its
/// message. Should the standard library rename that function, executables only grow.
fn drop_backtrace_printer(archive: &mut [u8]) -> Result<()> {
    /// `xor eax, eax; ret`, which returns `Ok(())`.
    const RETURN_OK: [u8; 3] = [0x31, 0xc0, 0xc3];
    let mut patches = Vec::new();
    for member in ArchiveFile::parse(&*archive)?.members() {
        let member = member?;
        let Ok(file) = object::File::parse(member.data(&*archive)?) else { continue };
        for section in file.sections() {
            let (name, Some((offset, size))) = (section.name()?, section.file_range()) else {
                continue;
            };
            if name.contains("16DisplayBacktrace") && name.ends_with("7Display3fmt") {
                let start = (member.file_range().0 + offset) as usize;
                if name.starts_with(".text.") {
                    patches.push((start, RETURN_OK.to_vec()));
                } else if name.starts_with(".rela.text.") {
                    // A relocation of all zeros refers to nothing.
                    patches.push((start, vec![0; size as usize]));
                }
            }
        }
    }
    for (start, bytes) in patches {
        archive[start..][..bytes.len()].copy_from_slice(&bytes);
    }
    Ok(())
}

/// Drops the standard library's debug information and bitcode, which only slow the linker down.
/// The archive works without this, so `objcopy` is optional.
fn slim(archive: &Path) {
    let removals = ["--strip-debug", "--remove-section=.llvmbc", "--remove-section=.llvmcmd"];
    let _ = Command::new("objcopy").args(removals).arg("-D").arg(archive).status();
}

/// Watches every file that went into an archive, as listed in Cargo's Makefile-style record.
fn watch_sources(record: &Path, workspace: &Path) -> Result<()> {
    let text = fs::read_to_string(record)?.replace("\\ ", "\0");
    for word in text.split_whitespace().skip(1) {
        let path = PathBuf::from(word.replace('\0', " "));
        if !path.starts_with(workspace) {
            watch(&path);
        }
    }
    Ok(())
}

fn watch(path: &Path) {
    println!("cargo::rerun-if-changed={}", path.display());
}
