//! `brolga emit`.

use crate::FAULTY;
use crate::support::{Run, Sandbox};

const STAGES: [&str; 6] = ["datum", "core", "cps", "opt", "closure", "clif"];
const TRIANGLE: (&str, &str) = (
    "triangle.scm",
    "(define (triangle n) (cond ((= n 0) 0) (else (+ n (triangle (- n 1))))))
     (display (triangle (read)))",
);

#[test]
fn each_stage_has_its_own_text_with_the_sources_names_on_every_run() {
    let sandbox = Sandbox::with(&[TRIANGLE]);
    let mut texts = Vec::new();
    for stage in STAGES {
        let emit = || sandbox.brolga(&["emit", stage, "triangle.scm"]).run().succeeds();
        let text = emit().mentions("triangle").stdout;
        assert_eq!(text, emit().stdout, "{stage}");
        assert!(!texts.contains(&text), "{stage}");
        texts.push(text);
    }
}

#[test]
fn the_standard_library_is_shown_on_request() {
    let sandbox = Sandbox::with(&[TRIANGLE]);
    for stage in &STAGES[1..] {
        let length = |flag| {
            sandbox
                .shell(&format!("brolga emit {stage} {flag} triangle.scm"))
                .succeeds()
                .stdout
                .len()
        };
        assert!(length("") < length("--all"), "{stage}");
    }
}

#[test]
fn a_faulty_program_prints_nothing() {
    let sandbox = Sandbox::with(&[FAULTY]);
    for stage in STAGES {
        let finished = sandbox.brolga(&["emit", stage, "faulty.scm"]).run();
        assert_eq!(finished.exits(1).complains("faulty.scm:1:1").stdout, "");
    }
}

/// One program for every snapshot. Passing the procedure to `apply` keeps it from being inlined.
const LENGTH: (&str, &str) = (
    "length.scm",
    "(define (size items)\n  (if (pair? items) (count-from 1 (cdr items)) 0))\n\
     (define (count-from n items)\n  (if (pair? items) (count-from (+ n 1) (cdr items)) n))\n\
     (write (apply size (read)))\n",
);

#[test]
fn snapshots_of_each_view() {
    let sandbox = Sandbox::with(&[LENGTH]);
    let mut views = STAGES.map(|stage| (stage, format!("emit {stage} --only size"))).to_vec();
    views[0].1 = "emit datum".into();
    views.extend([
        ("asm", "emit asm --target x86-64-linux --only size".into()),
        ("after", "emit --after closures -O0 --only count-from".into()),
        ("diff", "emit --after contify:1 --diff --only size".into()),
        ("dot", "emit cps --format dot --only size".into()),
        ("explain", "explain".into()),
    ]);
    for (name, command) in views {
        insta::assert_snapshot!(
            name,
            sandbox.shell(&format!("brolga {command} length.scm")).succeeds().stdout,
            &command
        );
    }
}

#[test]
#[cfg(target_arch = "x86_64")]
fn a_frame_is_made_only_on_the_paths_that_use_it() {
    let program = "(define (f x) (if (pair? x) (begin (f (car x)) (write x) (f (cdr x)) 1) x))\n\
                   (f (read))";
    let sandbox = Sandbox::with(&[("a.scm", program)]);
    let first_of = |flags: &str| {
        let listing = sandbox.shell(&format!("brolga emit asm --only f {flags} a.scm")).succeeds();
        ["push rbp", "test "].into_iter().min_by_key(|it| listing.stdout.find(it).unwrap())
    };
    assert_eq!(first_of(""), Some("test "));
    assert_eq!(first_of("-g"), Some("push rbp"));
}

#[test]
fn passes_lists_every_turn_that_after_accepts() {
    let sandbox = Sandbox::with(&[LENGTH]);
    let listing = sandbox.brolga(&["passes"]).run().succeeds().stdout;
    let turns: Vec<&str> = listing.lines().filter_map(|line| line.split(' ').next()).collect();
    let names: Vec<&str> = turns.iter().filter_map(|turn| turn.split(':').next()).collect();
    assert_eq!(names, brolga_middle::passes().iter().map(|pass| pass.name).collect::<Vec<_>>());
    for turn in turns {
        sandbox.brolga(&["emit", "--after", turn, "length.scm"]).run().succeeds().mentions("size");
    }
}

#[test]
fn wrong_selections_are_explained() {
    let sandbox = Sandbox::with(&[LENGTH]);
    let emit = |options| sandbox.shell(&format!("brolga emit {options} length.scm")).exits(2);
    emit("cps --only szie").complains("did you mean `size`?");
    emit("--after nonsense").complains("brolga passes");
    emit("--after inline -O0").complains("did not run");
    emit("core --format dot").complains("does not apply");
    emit("opt --diff").complains("--after");
}

#[test]
fn program_text_stays_text_in_graphs() {
    let text =
        r#"(define (|a"b\\| x) (list x "\"]; injected [label=\"</script><b>\\")) (write |a"b\\|)"#;
    let sandbox = Sandbox::with(&[("main.scm", text)]);
    for stage in ["cps", "clif"] {
        let graph =
            sandbox.brolga(&["emit", stage, "--format", "dot", "main.scm"]).run().succeeds();
        let unescaped = graph.stdout.replace("\\\\", "").replace("\\\"", "");
        let outside_strings: String = unescaped.split('"').step_by(2).collect();
        assert!(
            !outside_strings.contains("injected") && outside_strings.ends_with("}\n"),
            "{}",
            graph.stdout
        );
    }
}

#[test]
fn colour_adds_nothing_but_colour() {
    let sandbox = Sandbox::with(&[LENGTH]);
    let emit = |setting| sandbox.shell(&format!("{setting} brolga emit closure length.scm")).stdout;
    let coloured = emit("CLICOLOR_FORCE=1");
    assert!(coloured.contains('\x1b'));
    assert_eq!(anstream::adapter::strip_str(&coloured).to_string(), emit(""));
}
