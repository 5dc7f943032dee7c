//! Links an object file with an embedded runtime archive, through the system's C compiler.
//!
//! The linker sees only fixed names in a private folder. So nothing in a user's file name can
//! become an option, parallel builds never meet, and the result depends on no path.

use std::fs::{self, File};
use std::io;
use std::process::{Command, Stdio};

use brolga_abi::{Primitive, Target};

use crate::cleanup::{Job, Scratch};
use crate::failure::{Failure, OrCannot, Result};
use crate::toolchain::{RuntimeArchive, Toolchain};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Linkage {
    /// Uses the system's C libraries.
    Dynamic,
    /// Needs no other file to run.
    Static,
}

pub struct ObjectFile {
    pub bytes: Vec<u8>,
    pub target: Target,
    pub runtime: RuntimeArchive,
    /// If there is one, the linker is asked to say all that it does, and this is told.
    pub listener: Option<Listener>,
}

pub type Listener = Box<dyn Fn(LinkerTranscript)>;

/// Of a link that has succeeded.
pub struct LinkerTranscript<'a> {
    pub compiler: &'a std::ffi::OsStr,
    /// The private one.
    pub folder: &'a std::path::Path,
    pub said: &'a [u8],
}

const LINKER_FLAGS: &[&str] = &[
    // Procedure objects hold code addresses in 32 bits.
    "-no-pie",
    "-static-libgcc",
    // There is nothing for the linker's plugin to do, and loading it takes time.
    "-fno-lto",
    // The usual SHA-1 takes twice as long, and the hash only tells builds apart.
    "-Wl,--build-id=md5",
    "-Wl,--gc-sections",
    "-Wl,--as-needed",
    "-Wl,-z,noexecstack",
];

/// These are part of the C library since glibc 2.34.
const SYSTEM_LIBRARIES: &[&str] = &["-lpthread", "-ldl", "-lrt"];

fn maths_library(linkage: Linkage) -> &'static str {
    match linkage {
        // glibc's `-lm` also names its library for vectors, which takes a tenth of a small link.
        Linkage::Dynamic if cfg!(target_env = "gnu") => "-l:libm.so.6",
        _ => "-lm",
    }
}

/// Returns the bytes of the executable.
pub fn link(object: &ObjectFile, linkage: Linkage) -> Result<Vec<u8>> {
    try_link(object, linkage, |_| Ok(Vec::new()))?.map_err(|rejection| rejection.failure)
}

/// The linker ran, and failed.
pub struct Rejection {
    pub failure: Failure,
    pub output: String,
}

/// `more_inputs` is given the private folder, and gives further arguments for the linker.
pub fn try_link(
    object: &ObjectFile,
    linkage: Linkage,
    more_inputs: impl FnOnce(&std::path::Path) -> Result<Vec<std::ffi::OsString>>,
) -> Result<std::result::Result<Vec<u8>, Rejection>> {
    let toolchain = Toolchain::of(object.target);
    let scratch = Scratch::new()?;
    let [program, archive, log, executable] =
        ["program.o", "runtime.a", "log", "program"].map(|name| scratch.path().join(name));
    fs::write(&program, &object.bytes).or_cannot_file("write", &program)?;
    fs::write(&archive, toolchain.archive(object.runtime)?).or_cannot_file("write", &archive)?;
    let messages =
        || File::options().create(true).append(true).open(&log).or_cannot_file("write", &log);

    let cc = toolchain.compiler();
    let mut command = Command::new(&cc);
    command.args(LINKER_FLAGS);
    if linkage == Linkage::Static {
        command.arg("-static");
    }
    command.arg("-o").args([&executable, &program]);
    let inputs = more_inputs(scratch.path())?;
    if linkage == Linkage::Static && inputs.is_empty() {
        for function in unneeded_functions(&object.bytes, object.runtime) {
            command.arg(format!("-Wl,--defsym={function}=0"));
        }
    }
    command.args(inputs).arg(&archive);
    command.arg(maths_library(linkage)).args(SYSTEM_LIBRARIES);
    command.env("TMPDIR", scratch.path()).env("LC_ALL", "C");
    if object.listener.is_some() {
        command.arg("-Wl,--verbose");
    }
    command.stdin(Stdio::null()).stdout(messages()?).stderr(messages()?);
    let job = Job::spawn(&mut command).map_err(|error| cannot_start(&toolchain, &error))?;
    let status = job.wait().or_cannot("wait for the linker")?;
    if !status.success() {
        let said = fs::read(&log).unwrap_or_default();
        let what = format!("linking with `{}` failed ({status})", cc.display());
        let output = String::from_utf8_lossy(&said).into_owned();
        return Ok(Err(Rejection {
            failure: link_failure(what, &output, &toolchain, linkage),
            output,
        }));
    }
    if let Some(listener) = &object.listener {
        let said = fs::read(&log).or_cannot_file("read", &log)?;
        listener(LinkerTranscript { compiler: &cc, folder: scratch.path(), said: &said });
    }
    fs::read(&executable).or_cannot("read the linker's output").map(Ok)
}

/// C functions that only one primitive calls. Merely naming one brings tens of kilobytes of the
/// static C library with it, which the linker cannot drop again.
const HEAVY_FUNCTIONS: &[(Primitive, &[&str])] = &[
    (Primitive::ResolveAddress, &["getaddrinfo", "freeaddrinfo"]),
    (Primitive::UserInfo, &["getpwnam_r", "getpwuid_r"]),
    (Primitive::GroupInfo, &["getgrnam_r", "getgrgid_r"]),
];

/// Those that the program cannot call, and that need therefore not be looked for.
fn unneeded_functions(code: &[u8], runtime: RuntimeArchive) -> Vec<&'static str> {
    let mut unneeded = Vec::new();
    for (primitive, functions) in HEAVY_FUNCTIONS {
        let symbol = primitive.description().symbol.as_bytes();
        let is_named = code.windows(symbol.len()).any(|bytes| bytes == symbol);
        if !is_named && matches!(runtime, RuntimeArchive::Plain) {
            unneeded.extend_from_slice(functions);
        }
    }
    unneeded
}

fn cannot_start(toolchain: &Toolchain, error: &io::Error) -> Failure {
    let cc = toolchain.compiler();
    let cc = cc.display();
    let failure = match error.kind() {
        io::ErrorKind::NotFound => {
            Failure::new(format!("cannot find `{cc}`, which links executables"))
        }
        _ => Failure::cannot(format_args!("run `{cc}`, which links executables"), error),
    };
    failure.hint(toolchain.how_to_get_compiler())
}

fn link_failure(
    mut message: String,
    linker_output: &str,
    toolchain: &Toolchain,
    linkage: Linkage,
) -> Failure {
    const LINES_SHOWN: usize = 10;
    for line in linker_output.lines().take(LINES_SHOWN) {
        message = message + "\n" + line;
    }
    let failure = Failure::new(message);
    if ["wrong format", "incompatible"].iter().any(|it| linker_output.contains(it)) {
        let target = toolchain.target;
        return failure.hint(format!("BROLGA_CC, and any C code, must be for {target}"));
    }
    if !linker_output.contains("cannot find") {
        return failure;
    }
    let package = toolchain.library_package;
    failure.hint(match linkage {
        Linkage::Static if !toolchain.is_cross() => {
            format!("install the static C library ({package} or glibc-static)")
        }
        _ => format!("install the C library's development files ({package})"),
    })
}
