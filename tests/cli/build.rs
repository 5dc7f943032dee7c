//! `brolga build`: its options, and the executables that it makes.

use crate::HELLO;
use crate::support::{BROLGA, Run, Sandbox};

const EVAL: (&str, &str) = (
    "eval.scm",
    "(import (scheme base) (scheme eval) (scheme write))
     (display (eval '(let loop ((n 5)) (if (= n 0) 1 (* n (loop (- n 1)))))
                    (environment '(scheme base))))",
);

#[test]
fn the_executable_is_named_after_the_file() {
    let sandbox = Sandbox::with(&[("src/hello.world.scm", HELLO.1)]);
    sandbox.brolga(&["build", "src/hello.world.scm"]).run().prints("");
    assert_eq!(sandbox.listing(), ["hello.world", "src"]);
    sandbox.shell("./hello.world").prints("hello\n");
    sandbox.assert_no_temporary_files();
}

#[test]
fn every_option_gives_a_working_executable() {
    let sandbox = Sandbox::with(&[HELLO]);
    let oldest = if cfg!(target_arch = "aarch64") { "--cpu armv8-a" } else { "--cpu x86-64-v2" };
    for options in ["-O0", "-O2", "-O2 -O0", "-g", "--cpu native", oldest] {
        sandbox
            .shell(&format!("brolga build hello.scm {options} -o out && ./out"))
            .prints("hello\n");
    }
}

#[test]
fn dash_c_stops_at_an_object_file_and_needs_no_linker() {
    let sandbox = Sandbox::with(&[HELLO]);
    sandbox.brolga(&["build", "-c", "hello.scm"]).env("PATH", "").run().prints("");
    assert_eq!(sandbox.listing(), ["hello.o", "hello.scm"]);
    sandbox.shell("readelf -h hello.o").mentions("REL (Relocatable file)");
    sandbox.shell("nm hello.o").mentions("T main");
}

#[test]
fn dash_g_adds_line_tables() {
    let sandbox = Sandbox::with(&[HELLO]);
    let lines =
        |flag| sandbox.shell(&format!("brolga build {flag} hello.scm && readelf -wL hello"));
    lines("-g").succeeds().mentions("hello.scm");
    assert!(!lines("").succeeds().stdout.contains("hello.scm"));
}

#[test]
fn executables_need_only_the_c_libraries() {
    let sandbox = Sandbox::with(&[HELLO, EVAL]);
    for name in ["hello", "eval"] {
        let dynamic = sandbox.shell(&format!("brolga build {name}.scm && readelf -d {name}"));
        for line in dynamic.succeeds().mentions("libc.so").stdout.lines() {
            let system = ["[libc.", "[libm.", "[libpthread.", "[libdl.", "[librt.", "[ld-linux"];
            assert!(
                !line.contains("NEEDED") || system.iter().any(|it| line.contains(it)),
                "{line}"
            );
        }
    }
}

#[test]
fn only_programs_that_use_eval_carry_it() {
    let sandbox = Sandbox::with(&[HELLO, EVAL]);
    sandbox.shell("brolga build eval.scm && ./eval").prints("120");
    sandbox.shell("nm eval | grep -q brolga_front").succeeds();
    sandbox.shell("brolga build hello.scm && nm hello >symbols").succeeds();
    sandbox.shell("grep -E 'brolga_(front|interp)' symbols").exits(1);
}

#[test]
fn a_static_executable_needs_no_other_file() {
    let sandbox = Sandbox::with(&[HELLO, EVAL]);
    for (name, output) in [("hello", "hello\n"), ("eval", "120")] {
        sandbox
            .shell(&format!("mkdir {name} && brolga build --static {name}.scm -o {name}/it"))
            .prints("");
        let headers = sandbox.shell(&format!("readelf -l {name}/it")).mentions("LOAD").stdout;
        assert!(!headers.contains("INTERP"));
        // Changing the root takes a privilege that not every tester has.
        let may_chroot = sandbox.has_tool("chroot / true");
        let prefix = if may_chroot { format!("chroot {name} ") } else { name.into() };
        sandbox.shell(&format!("{prefix}/it")).prints(output);
    }
}

#[test]
fn the_same_source_builds_the_same_bytes() {
    for (program, option) in [(HELLO, "-O2"), (HELLO, "--static"), (EVAL, "-O2")] {
        let [first, second] = ["one", "two"].map(|output| {
            let sandbox = Sandbox::with(&[program]);
            sandbox.brolga(&["build", option, program.0, "-o", output]).run().prints("");
            sandbox.read(output)
        });
        assert!(first == second, "{} differs with {option}", program.0);
    }
}

#[test]
fn a_copy_of_brolga_works_alone() {
    let sandbox = Sandbox::with(&[HELLO]);
    sandbox.command("cp").args([BROLGA, "copy"]).run().succeeds();
    sandbox
        .shell("env -i PATH=/usr/bin:/bin ./copy build hello.scm && env -i ./hello")
        .prints("hello\n");
}

#[test]
fn timings_list_the_stages_and_not_a_skipped_pass() {
    let sandbox = Sandbox::with(&[HELLO]);
    let pass = "inline";
    let has_run = |table: &str| table.lines().any(|line| line.starts_with(&format!("{pass} ")));
    let all = sandbox.shell("brolga build --timings hello.scm").succeeds();
    assert!(has_run(&all.complains("expand").complains("link").complains("total").stderr));
    let fewer = sandbox.shell(&format!("brolga run --timings --skip-pass {pass} hello.scm"));
    assert!(!has_run(&fewer.succeeds().mentions("hello").complains("total").stderr));
}

#[test]
fn a_missing_linker_is_explained() {
    let sandbox = Sandbox::with(&[HELLO]);
    for command in ["build", "run", "compare"] {
        let failed = sandbox.brolga(&[command, "hello.scm"]).env("PATH", "").run().exits(1);
        failed.complains("cannot find `cc`").complains("install a C compiler");
    }
    assert_eq!(sandbox.listing(), ["hello.scm"]);
    sandbox.assert_no_temporary_files();
    sandbox.brolga(&["interp", "hello.scm"]).env("PATH", "").run().prints("hello\n");
}

#[test]
fn an_unusable_temporary_folder_is_explained() {
    let failed = Sandbox::with(&[HELLO]).shell("TMPDIR=absent brolga build hello.scm");
    failed.exits(1).complains("`absent`").complains("TMPDIR");
}
