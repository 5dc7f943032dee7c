//! Runs the `.ir` files. Each case is a program, a `---` line that says what to do with it, and
//! the result. `INSTA_UPDATE=always` rewrites the results.

use std::fs;

use brolga_middle::analysis::Census;
use brolga_middle::parse::parse;
use brolga_middle::print::{Names, Printer};
use brolga_middle::verify::verify;
use brolga_middle::{Program, passes};

use crate::files_in;

const BETWEEN_CASES: &str = "\n===\n";

#[test]
fn each_pass_makes_what_its_cases_say() {
    check_folder("tests/ir/passes");
}

#[test]
fn the_verifier_and_the_parser_name_each_broken_rule() {
    check_folder("tests/ir/mistakes");
}

fn check_folder(folder: &str) {
    let mut problems = String::new();
    for path in files_in(folder) {
        let old = fs::read_to_string(&path).unwrap();
        let mut cases = Vec::new();
        for case in old.split(BETWEEN_CASES) {
            let (program, rest) = case.split_once("\n--- ").expect("a case has a `---` line");
            let (action, expected) = rest.split_once('\n').unwrap_or((rest, ""));
            let actual = outcome(program, action);
            if actual != expected {
                let name = path.display();
                problems +=
                    &format!("{name}:\n{program}\n--- {action}\n{expected}\nbut got\n{actual}\n");
            }
            cases.push(format!("{program}\n--- {action}\n{actual}"));
        }
        if std::env::var("INSTA_UPDATE").is_ok_and(|it| it == "always") {
            fs::write(path, cases.join(BETWEEN_CASES)).unwrap();
            problems.clear();
        }
    }
    assert!(problems.is_empty(), "{problems}");
}

fn outcome(text: &str, action: &str) -> String {
    match action.split(' ').collect::<Vec<_>>()[..] {
        ["unreadable"] => format!("{}\n", parse(text).expect_err(text)),
        ["rejected"] => format!("{}\n", verify(&read(text)).expect_err(text).problem),
        ["after", ref names @ ..] => run(text, names, true),
        ["unchanged", "by", ref names @ ..] => {
            run(text, names, false);
            String::new()
        }
        _ => panic!("`--- {action}` means nothing"),
    }
}

fn read(text: &str) -> Program {
    parse(text).unwrap_or_else(|error| panic!("{error}, in\n{text}"))
}

/// The last pass is the one under test. Any before it only prepare the program.
fn run(text: &str, names: &[&str], must_change: bool) -> String {
    let mut program = read(text);
    verify(&program).unwrap_or_else(|violation| panic!("{violation}"));
    let mut before = String::new();
    for &name in names {
        let pass = passes().iter().find(|pass| pass.name == name).expect("a pass's name");
        before = listing(&program);
        (pass.run)(&mut program);
        verify(&program).unwrap_or_else(|violation| panic!("after `{name}`: {violation}"));
    }
    let after = listing(&program);
    assert!((before != after) == must_change, "{names:?} made\n{after}\nfrom\n{before}");
    after
}

/// All but the handler of faults, which the parser supplies.
fn listing(program: &Program) -> String {
    let mut printer = Printer::new(program, Names::default());
    let mut text = String::new();
    for func in Census::new(program).funcs() {
        let proc = program[func].procedure;
        if program[proc].var.is_none() && proc != program.raise_fault {
            for line in printer.function(func) {
                text += &format!("{}\n", line.to_string().trim_end());
            }
        }
    }
    text
}
