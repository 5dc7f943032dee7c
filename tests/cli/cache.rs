//! The cache of `brolga run`. Each sandbox has its own, and a `cc` that counts its calls.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use crate::HELLO;
use crate::support::{BROLGA, Finished, Sandbox, sorted_entries};

const COUNTING_CC: &str = "echo >> \"$LINKS\"; exec cc \"$@\"";

struct Scene(Sandbox);

impl Scene {
    fn with(files: &[(&str, &str)]) -> Scene {
        let sandbox = Sandbox::with(files);
        sandbox.write_script("counting-cc", COUNTING_CC);
        Scene(sandbox)
    }

    /// Runs a line of `sh`, and checks how many times it links.
    #[track_caller]
    fn links(&self, count: usize, line: &str) -> Finished {
        self.0.write("links", "");
        let set_up = "export BROLGA_CC=$PWD/counting-cc LINKS=$PWD/links";
        let finished = self.0.shell(&format!("{set_up}; {line}"));
        assert_eq!(self.0.read("links").len(), count, "links for `{line}`: {}", finished.stderr);
        finished
    }

    /// The line must build, and then not build again.
    #[track_caller]
    fn builds_once(&self, line: &str, output: &str) {
        self.links(1, line).prints(output);
        self.links(0, line).prints(output);
    }

    fn folder(&self) -> PathBuf {
        self.0.cache_folder().join("brolga/run")
    }

    fn only_entry(&self) -> PathBuf {
        let [entry] = &sorted_entries(&self.folder())[..] else { panic!("not just one entry") };
        entry.clone()
    }
}

#[test]
fn a_second_run_builds_nothing_and_has_its_own_arguments_and_input() {
    let scene = Scene::with(&[("echo.scm", "(write (cons (read) (command-line)))")]);
    scene.links(1, "echo 1 | brolga run echo.scm a").prints(r#"(1 "echo.scm" "a")"#);
    scene.links(0, "touch echo.scm; echo 2 | brolga echo.scm b").prints(r#"(2 "echo.scm" "b")"#);
    scene.0.assert_no_temporary_files();
    assert_eq!(fs::metadata(scene.folder()).unwrap().permissions().mode() & 0o777, 0o700);
}

#[test]
fn no_cache_neither_reads_nor_writes() {
    let scene = Scene::with(&[HELLO]);
    scene.links(1, "brolga run --no-cache hello.scm").prints("hello\n");
    assert!(!scene.folder().exists());
    scene.links(2, "brolga hello.scm; brolga --no-cache hello.scm").prints("hello\nhello\n");
    scene.links(1, "brolga run --timings hello.scm").complains("link");
}

#[test]
fn an_edit_counts_though_size_and_date_stay_the_same() {
    let scene = Scene::with(&[
        ("main.scm", "(import (scheme base) (scheme write) (part)) (write (list 1 two))"),
        (
            "part.sld",
            r#"(define-library (part) (export two) (import (scheme base)) (include "two"))"#,
        ),
        ("two", "(define two 2)"),
    ]);
    let edit = |file: &str, change: &str| {
        format!("cp -p {file} old; sed {change} old > {file}; touch -r old {file}; brolga main.scm")
    };
    scene.builds_once("brolga main.scm", "(1 2)");
    scene.links(1, &edit("main.scm", "s/1/3/")).prints("(3 2)");
    scene.links(1, &edit("two", "s/2/4/")).prints("(3 4)");
    scene.links(0, "rm two; brolga main.scm").exits(1).complains("cannot read `two`");
}

#[test]
fn a_file_that_was_looked_for_in_vain_counts_once_it_appears() {
    let library = |name: &str, value: u8| {
        format!(
            "(define-library ({name}) (export x) (import (scheme base)) (begin (define x {value})))"
        )
    };
    let text = "(import (scheme base) (scheme write) (part))
                (write (list x (cond-expand ((library (extra)) 'with) (else 'without))))";
    let scene = Scene::with(&[("main.scm", text), ("part.sld", &library("part", 1))]);
    scene.builds_once("brolga run -I first main.scm", "(1 without)");
    scene.0.write("first/part.sld", library("part", 2));
    scene.links(1, "brolga run -I first main.scm").prints("(2 without)");
    scene.0.write("extra.sld", library("extra", 0));
    scene.links(1, "brolga run -I first main.scm").prints("(2 with)");
}

/// A program that prints what the expression gave when it was expanded.
fn expanding(expression: &str) -> Scene {
    let text = format!(
        "(import (chezscheme) (only (scheme process-context) get-environment-variable)
                 (only (scheme time) current-jiffy))
         (define-syntax early (lambda (form) (datum->syntax #'here (list 'quote {expression}))))
         (display (early))"
    );
    Scene::with(&[("main.scm", &text)])
}

#[test]
fn what_a_transformer_reads_counts() {
    let scene = expanding(
        r#"(list (get-environment-variable "WORD")
                 (and (file-exists? "data") (call-with-input-file "data" read)))"#,
    );
    scene.builds_once("brolga main.scm", "(#f #f)");
    scene.links(0, "OTHER=x brolga main.scm").prints("(#f #f)");
    scene.links(1, "echo 1 > data; brolga main.scm").prints("(#f 1)");
    scene.links(1, "echo 2 > data; brolga main.scm").prints("(#f 2)");
    scene.builds_once("WORD= brolga main.scm", "( 2)");
}

#[test]
fn a_transformer_that_prints_or_reads_anything_else_runs_every_time() {
    for expression in ["(current-jiffy)", r#"(directory-list ".")"#, r#"(display "early")"#] {
        let scene = expanding(expression);
        scene.links(1, "brolga main.scm").succeeds();
        assert_eq!(sorted_entries(&scene.folder()), [] as [PathBuf; 0], "{expression}");
    }
}

#[test]
fn a_program_from_a_pipe_is_read_once_and_never_kept() {
    let scene = Scene::with(&[("one.scm", "(display 1)")]);
    scene.links(1, "brolga run /dev/stdin < one.scm").prints("1");
    scene.links(1, "echo '(display 2)' | brolga run /dev/stdin").prints("2");
}

#[test]
fn options_folders_and_tools_count() {
    let text = "(display (cond-expand (fast 'fast) (else 'plain)))";
    let scene = Scene::with(&[("main.scm", text), ("other/main.scm", "(display 'other)")]);
    scene.builds_once("brolga main.scm", "plain");
    scene.builds_once("brolga -D fast main.scm", "fast");
    scene.builds_once("cd other; brolga main.scm", "other");
    scene.links(1, "brolga -O0 main.scm").prints("plain");
    scene.links(1, "BROLGA_LIBRARY_PATH=other brolga main.scm").prints("plain");
    scene.links(1, &format!("cp '{BROLGA}' another; ./another main.scm")).prints("plain");
    scene.links(0, "brolga main.scm").prints("plain");
    scene.0.write_script("counting-cc", "echo broken >&2; exit 1");
    scene.links(0, "brolga main.scm").exits(1).complains("broken");
}

#[test]
fn a_c_library_counts_and_so_does_one_that_would_now_be_found_first() {
    let text =
        r#"(import (scheme write) (brolga ffi)) (write ((foreign-procedure "number" () int)))"#;
    let scene = Scene::with(&[("main.scm", text)]);
    let make = |folder: &str, number: u8| {
        scene.0.write("number.c", format!("int number(void) {{ return {number}; }}"));
        let line =
            format!("mkdir -p first last; cc -c number.c && ar rc {folder}/libnumber.a number.o");
        scene.0.shell(&line).prints("");
    };
    let run = "brolga run -L first -L last -l number main.scm";
    make("last", 1);
    scene.builds_once(run, "1");
    make("last", 2);
    scene.links(1, run).prints("2");
    make("first", 3);
    scene.builds_once(run, "3");
    let failure = scene.0.shell("brolga run -l absent main.scm").exits(1);
    failure.complains("cannot find the C library `absent`");
}

#[test]
fn warnings_appear_every_time_and_in_colour_if_that_is_wanted() {
    let scene = Scene::with(&[("main.scm", "(define (f) (car 1 2)) (display f)")]);
    let first = scene.links(1, "brolga main.scm").complains("warning");
    assert_eq!(scene.links(0, "brolga main.scm").stderr, first.stderr);
    let coloured = scene.links(0, "CLICOLOR_FORCE=1 brolga main.scm").complains("\x1b[");
    assert_eq!(scene.links(0, "CLICOLOR_FORCE=1 brolga check main.scm").stderr, coloured.stderr);
    scene.links(1, "brolga -w main.scm").prints(&first.stdout);
}

#[test]
fn a_damaged_entry_or_one_that_others_could_have_written_is_replaced() {
    let scene = Scene::with(&[HELLO]);
    scene.links(1, "brolga hello.scm").prints("hello\n");
    let entry = scene.only_entry().display().to_string();
    let mut damages = vec![
        "printf damage | dd of=$E bs=1 seek=5000 conv=notrunc 2>/dev/null",
        "truncate -s 9999 $E",
        "chmod g+w $E",
        "rm $E; mkfifo $E",
    ];
    if scene.0.has_tool("touch mine && chown 12345 mine") {
        damages.push("chown 12345 $E");
    }
    for damage in damages {
        scene.links(1, &format!("E='{entry}'; {damage}; brolga hello.scm")).prints("hello\n");
    }
    scene.links(0, "brolga hello.scm").prints("hello\n");
}

#[test]
fn an_entry_that_the_system_will_not_run_in_place_is_copied() {
    let scene = Scene::with(&[HELLO]);
    scene.links(1, "brolga run hello.scm").prints("hello\n");
    fs::set_permissions(scene.only_entry(), Permissions::from_mode(0o600)).unwrap();
    scene.links(0, "brolga run hello.scm").prints("hello\n");
}

#[test]
fn a_cache_that_cannot_be_used_is_passed_over_in_silence() {
    let scene = Scene::with(&[HELLO]);
    scene.links(1, "XDG_CACHE_HOME=$PWD/hello.scm brolga hello.scm").prints("hello\n");
    scene.links(1, "env -u HOME XDG_CACHE_HOME=relative brolga hello.scm").prints("hello\n");
    assert!(!scene.0.path("relative").exists());
    scene.links(1, "HOME=$PWD XDG_CACHE_HOME= brolga hello.scm").prints("hello\n");
    assert_eq!(sorted_entries(&scene.0.path(".cache/brolga/run")).len(), 1);

    let with_mode = |mode| fs::set_permissions(scene.folder(), Permissions::from_mode(mode));
    scene.links(1, "brolga hello.scm").prints("hello\n");
    scene.links(0, "ulimit -f 9; brolga hello.scm").exits(1).complains("file too large");
    with_mode(0o777).unwrap();
    scene.links(1, "brolga hello.scm").prints("hello\n");
    with_mode(0o500).unwrap();
    scene.links(1, "brolga hello.scm; brolga -O0 hello.scm").prints("hello\nhello\n");
    with_mode(0o700).unwrap();
}

#[test]
fn runs_that_share_one_entry_at_once_each_get_their_own_program() {
    let scene = expanding(r#"(get-environment-variable "WORD")"#);
    let line = "for word in a b c; do
                  (for turn in 1 2; do WORD=$word brolga main.scm; done > $word) &
                done; wait; cat a b c";
    scene.0.shell(line).prints("aabbcc");
    scene.only_entry();
}

#[test]
fn the_entries_unused_for_longest_make_room() {
    let scene = Scene::with(&[HELLO]);
    let plant = |name: &str, bytes: u64, days: u64| {
        let file = File::options().create(true).append(true).open(scene.folder().join(name));
        let file = file.unwrap();
        file.set_len(bytes.max(file.metadata().unwrap().len())).unwrap();
        file.set_modified(SystemTime::now() - Duration::from_secs(days * 86_400)).unwrap();
    };
    let has = |name: &str| scene.folder().join(name).exists();
    scene.links(1, "brolga hello.scm").succeeds();
    let used = scene.only_entry().display().to_string();
    plant(&used, 0, 9);
    plant("older.entry", 150 << 20, 2);
    plant("newer.entry", 150 << 20, 1);
    plant("not-ours", 0, 9);
    scene.links(1, "brolga hello.scm; brolga -D one hello.scm").succeeds();
    assert!(has(&used) && has("newer.entry") && has("not-ours") && !has("older.entry"));

    for number in 0..600 {
        plant(&format!("{number}.entry"), 1, 3);
    }
    scene.links(1, "brolga -D two hello.scm").succeeds();
    assert_eq!(sorted_entries(&scene.folder()).len(), 500 + ["not-ours"].len());
}
