//! `--target aarch64-linux`, from x86-64. The ignored tests need the second runtime and an
//! emulator, which `.ci/aarch64` provides.

use crate::HELLO;
use crate::support::{Run, Sandbox};

const BUILD: &str = "brolga build --target aarch64-linux";
const WHICH: (&str, &str) = (
    "which.scm",
    "(import (scheme base) (scheme write) (scheme eval) (only (chezscheme) machine-type))
     (define (known features) (or (memq 'x86-64 features) (memq 'aarch64 features)))
     (write (list (cond-expand (x86-64 'for-intel) (aarch64 'for-arm))
                  (car (known (features)))
                  (car (known (eval '(features) (environment '(scheme base)))))
                  (machine-type)))",
);

#[test]
fn an_object_file_needs_no_runtime_and_no_linker() {
    let sandbox = Sandbox::with(&[HELLO]);
    let mut build = sandbox.brolga(&["build", "-cg", "--target", "aarch64-linux", "hello.scm"]);
    build.env("PATH", "").run().prints("");
    sandbox.shell("readelf -h -wL hello.o").mentions("AArch64").mentions("hello.scm");
}

#[test]
fn cond_expand_tests_the_target() {
    let program = "(display (cond-expand (x86-64 'for-intel) (aarch64 'for-arm)))";
    let sandbox = Sandbox::with(&[("a.scm", program)]);
    sandbox.shell("brolga emit opt --target aarch64-linux a.scm").mentions("for-arm");
    sandbox.shell("brolga emit opt --target x86-64-linux a.scm").mentions("for-intel");
    sandbox.shell("brolga emit opt a.scm").mentions("for-intel");
}

#[test]
fn assembly_names_its_labels_and_symbols() {
    let program = "(define (name n)
                     (case n ((0) \"a\") ((1) 'b) ((2) 2.5) ((3) #f) ((4) (car (read))) (else n)))
                   (write name)";
    let sandbox = Sandbox::with(&[("a.scm", program)]);
    let listed = sandbox.shell("brolga emit asm --target aarch64-linux --only name a.scm");
    let listed = listed.succeeds().mentions("ldp x29, x30, [sp], #0x10").mentions("b.ne .L");
    let listed = listed.mentions("bl stub:").mentions(", :lo12:brolga_statics+");
    // The jump table lies among the instructions, and is not listed as if it were some.
    let listed = listed.mentions("br x").stdout;
    assert!(!listed.contains(".byte"), "{listed}");
    for label in listed.split_whitespace().filter(|it| it.starts_with(".L")) {
        assert!(listed.contains(&format!("{}:", label.trim_end_matches(':'))), "{label}");
    }
}

#[test]
fn flags_that_disagree_are_refused() {
    let sandbox = Sandbox::with(&[HELLO]);
    let refused = |flags: &str| sandbox.shell(&format!("brolga {flags} hello.scm")).exits(2);
    refused("build --target arm").complains("x86-64-linux, aarch64-linux");
    refused("build --cpu armv8-a").complains("give `--target aarch64-linux`");
    for command in ["build", "emit asm"] {
        refused(&format!("{command} --target aarch64-linux --cpu native"))
            .complains("`--cpu native` is for x86-64-linux, not aarch64-linux");
    }
    for command in ["run", "compare"] {
        refused(&format!("{command} --target aarch64-linux")).complains("cannot run here");
    }
    sandbox.shell("brolga run --target x86-64-linux hello.scm").prints("hello\n");
}

#[test]
fn what_is_missing_is_named() {
    let sandbox = Sandbox::with(&[HELLO]);
    let mut build = sandbox.brolga(&["build", "--target", "aarch64-linux", "hello.scm"]);
    let failed = build.env("PATH", "").run().exits(1);
    let failed = failed.complains("apt install gcc-aarch64-linux-gnu libc6-dev-arm64-cross");
    if option_env!("BROLGA_CROSS") == Some("aarch64-linux") {
        failed.complains("cannot find `aarch64-linux-gnu-gcc`");
    } else {
        let failed = failed.complains("rustup target add aarch64-unknown-linux-gnu");
        failed.complains("BROLGA_CROSS=aarch64-linux cargo install");
    }
    assert_eq!(sandbox.listing(), ["hello.scm"]);
}

#[test]
#[ignore = "needs the emulator"]
fn brolga_cc_names_the_linker() {
    let sandbox = Sandbox::with(&[HELLO]);
    sandbox.write_script("mine", "touch used; exec aarch64-linux-gnu-gcc \"$@\"");
    let line = format!("BROLGA_CC=./mine {BUILD} hello.scm && rm used && qemu-aarch64 hello");
    sandbox.shell(&line).prints("hello\n");
    let failed = sandbox.shell(&format!("BROLGA_CC=cc {BUILD} hello.scm")).exits(1);
    failed.complains("BROLGA_CC, and any C code, must be for aarch64-linux");
}

#[test]
#[ignore = "needs the emulator"]
fn a_static_executable_knows_its_target() {
    let sandbox = Sandbox::with(&[WHICH]);
    sandbox.shell(&format!("{BUILD} --static which.scm")).prints("");
    sandbox.shell("qemu-aarch64 -L . which").prints("(for-arm aarch64 aarch64 arm64le)");
}

#[test]
#[ignore = "needs the emulator"]
fn memory_bounds_hold_with_any_pages_and_39_bits_of_addresses() {
    let sandbox = Sandbox::with(&[
        ("deep.scm", "(define (deep n) (cons n (deep (+ n 1))))\n(write (deep 0))"),
        ("wide.scm", "(define (wide all) (wide (cons (make-vector 99 0) all)))\n(wide '())"),
    ]);
    sandbox.shell(&format!("{BUILD} deep.scm && {BUILD} wide.scm")).prints("");
    for page_bytes in [4096, 16384, 65536] {
        let qemu = format!("qemu-aarch64 -p {page_bytes} -R {}", 1u64 << 39);
        let failed = sandbox.shell(&format!("BROLGA_MAX_STACK=9M {qemu} deep")).exits(70);
        failed.complains("stack overflow").complains("deep.scm:1:26");
        let failed = sandbox.shell(&format!("BROLGA_MAX_HEAP=9M {qemu} wide")).exits(70);
        failed.complains("out of memory").complains("wide.scm:1");
    }
}

#[test]
#[ignore = "needs the emulator"]
fn a_bound_may_exceed_the_address_space() {
    let sandbox = Sandbox::with(&[HELLO]);
    sandbox.shell(&format!("{BUILD} hello.scm")).prints("");
    // The emulator keeps a record of each page, so they had better be large.
    let qemu = format!("qemu-aarch64 -p 65536 -R {}", 1u64 << 39);
    sandbox.shell(&format!("BROLGA_MAX_HEAP=1T {qemu} hello")).prints("hello\n");
}

#[test]
#[ignore = "needs the emulator"]
fn a_debugger_finds_lines_and_frames() {
    let program = "(define (inner x)\n  (display x)\n  (+ x 1))\n\
                   (define (outer x)\n  (* 2 (inner x)))\n\
                   (display (outer 1))";
    let sandbox = Sandbox::with(&[("a.scm", program)]);
    sandbox.shell(&format!("{BUILD} -g -O0 --static a.scm")).prints("");
    let session = "timeout 60 qemu-aarch64 -g socket a &
                   for try in $(seq 300); do [ -S socket ] || sleep 0.1; done
                   gdb-multiarch -batch -nx -ex 'target remote socket' -ex 'break a.scm:3' \
                     -ex continue -ex backtrace -ex kill a";
    let shown = sandbox.shell(session).mentions("inner () at a.scm:3");
    shown.mentions("outer () at a.scm:5").mentions("at a.scm:6");
}

/// The C library rounds some results differently on an x86-64 that cannot fuse, so that is skipped.
#[test]
#[ignore = "needs the emulator"]
fn arithmetic_gives_the_same_bits() {
    let sandbox = Sandbox::with(&[("bits.scm", include_str!("aarch64_bits.scm"))]);
    if !sandbox.has_tool("grep -qw fma /proc/cpuinfo") {
        return;
    }
    let expected = sandbox.shell("brolga run bits.scm").succeeds().mentions("\ndone\n").stdout;
    let actual = sandbox.shell(&format!("{BUILD} bits.scm && qemu-aarch64 bits")).succeeds().stdout;
    let differences: Vec<_> =
        expected.lines().zip(actual.lines()).filter(|(a, b)| a != b).collect();
    assert_eq!((differences, actual.len()), (Vec::new(), expected.len()));
}
