//! What linking for a target takes, and what to tell a user who lacks it.

use std::env;
use std::ffi::OsString;

use brolga_abi::Target;

use crate::failure::{Failure, Result};

/// Which archive a program needs.
#[derive(Clone, Copy, Debug)]
pub enum RuntimeArchive {
    Plain,
    /// Adds the front end and the interpreter, for `eval` and `load`.
    WithEval,
}

/// The C compiler that links for a target, and Debian's packages of it and its C library.
pub struct Toolchain {
    pub target: Target,
    usual_compiler: &'static str,
    pub compiler_package: &'static str,
    pub library_package: &'static str,
}

impl Toolchain {
    pub fn of(target: Target) -> Toolchain {
        let (usual_compiler, compiler_package, library_package) = match target {
            _ if target == Target::HOST => ("cc", "gcc", "libc6-dev"),
            Target::X86_64 => {
                ("x86_64-linux-gnu-gcc", "gcc-x86-64-linux-gnu", "libc6-dev-amd64-cross")
            }
            Target::Aarch64 => {
                ("aarch64-linux-gnu-gcc", "gcc-aarch64-linux-gnu", "libc6-dev-arm64-cross")
            }
        };
        Toolchain { target, usual_compiler, compiler_package, library_package }
    }

    pub fn is_cross(&self) -> bool {
        self.target != Target::HOST
    }

    pub fn compiler(&self) -> OsString {
        let chosen = env::var_os("BROLGA_CC").filter(|name| !name.is_empty());
        chosen.unwrap_or(self.usual_compiler.into())
    }

    pub fn how_to_get_compiler(&self) -> String {
        let Toolchain { target, compiler_package, library_package, .. } = self;
        if self.is_cross() {
            return format!(
                "install a C compiler for {target} (on Debian or Ubuntu, `apt install \
                 {compiler_package} {library_package}`), or name one in BROLGA_CC"
            );
        }
        format!(
            "install a C compiler (on Debian or Ubuntu, `apt install {compiler_package}`), \
             or name one in BROLGA_CC\n\
             `brolga interp` runs a program without one"
        )
    }

    pub fn archive(&self, runtime: RuntimeArchive) -> Result<&'static [u8]> {
        macro_rules! embedded {
            ($name:literal) => {
                include_bytes!(concat!(env!("OUT_DIR"), "/", $name))
            };
        }
        static OWN: [&[u8]; 2] = [embedded!("plain.a"), embedded!("eval.a")];
        static CROSS: [&[u8]; 2] = [embedded!("cross-plain.a"), embedded!("cross-eval.a")];

        if OWN[0].is_empty() {
            return Err(Failure::new("this brolga cannot link executables")
                .hint("it was built with BROLGA_ARCHIVE_PROFILE=none"));
        }
        let [plain, with_eval] = if self.is_cross() { CROSS } else { OWN };
        match runtime {
            _ if plain.is_empty() => Err(self.lack_of_runtime()),
            RuntimeArchive::Plain => Ok(plain),
            RuntimeArchive::WithEval if cfg!(feature = "eval-archive") => Ok(with_eval),
            RuntimeArchive::WithEval => {
                Err(Failure::new("this brolga cannot link `eval` or `load`")
                    .hint("it was built without the `eval-archive` feature"))
            }
        }
    }

    fn lack_of_runtime(&self) -> Failure {
        let Toolchain { target, compiler_package, library_package, .. } = self;
        Failure::new(format!("this brolga was built without the runtime for {target}")).hint(
            format!(
                "install it again with that runtime; on Debian or Ubuntu, in Brolga's source:\n  \
                 apt install {compiler_package} {library_package}\n  \
                 rustup target add {}\n  \
                 BROLGA_CROSS={target} cargo install --locked --force --path compiler/driver",
                target.triple()
            ),
        )
    }
}
