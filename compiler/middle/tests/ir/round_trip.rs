//! Real programs, at several stages, are printed exactly and read back.

use std::collections::HashMap;
use std::path::Path;

use brolga_middle::analysis::Census;
use brolga_middle::ir::*;
use brolga_middle::parse::parse;
use brolga_middle::print::exact_text;
use brolga_middle::verify::verify;
use brolga_middle::{CLOSURES, CONVERT, Options};
use brolga_tree::ConstantId;

use crate::files_in;

#[test]
fn the_programs_that_test_the_passes() {
    for path in files_in("../../tests/passes") {
        check(&path, |name| [CONVERT.name, CLOSURES.name].contains(&name));
    }
}

#[test]
fn awkward_names_and_every_kind_of_constant_after_every_pass() {
    check(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/ir/awkward.scm"), |_| true);
}

/// Checks the finished program, and what the chosen passes make.
fn check(path: &Path, is_chosen: impl Fn(&str) -> bool) {
    let mut expander = brolga_interp::expander(Default::default());
    let expansion = expander.program(path);
    let tree = expansion.program.unwrap_or_else(|| panic!("{:?}", expansion.diagnostics));
    let (sources, options) = (expander.sources(), Options::default());
    let finished = brolga_middle::compile(&tree, sources, &options, &mut |pass, program, _| {
        if is_chosen(pass.name) {
            round_trip(program, &format!("{} after `{}`", path.display(), pass.name));
        }
    });
    round_trip(&finished, &format!("{} at the end", path.display()));
}

fn round_trip(original: &Program, title: &str) {
    let text = exact_text(original);
    let copy = parse(&text).unwrap_or_else(|error| {
        panic!("{title}: {error}\n{}", text.lines().nth(error.line - 1).unwrap_or_default())
    });
    verify(&copy).unwrap_or_else(|violation| panic!("{title}: {violation}"));
    assert_same_lines(&text, &exact_text(&copy), title);
    // The text alone would not show two things that print alike being confused.
    assert_same_lines(&Outline::of(original), &Outline::of(&copy), title);
}

fn assert_same_lines(expected: &str, actual: &str, title: &str) {
    for (expected, actual) in expected.lines().zip(actual.lines()) {
        assert_eq!(expected, actual, "{title}");
    }
    assert_eq!(expected.len(), actual.len(), "{title}");
}

/// Describes a program without the printer, numbering things in the order in which they are met.
struct Outline<'a> {
    program: &'a Program,
    numbers: HashMap<String, usize>,
    text: String,
}

impl Outline<'_> {
    fn of(program: &Program) -> String {
        let mut outline = Outline { program, numbers: HashMap::new(), text: String::new() };
        outline.note(program.closed);
        for (func, conts) in Census::new(program).functions {
            let (function, procedure) = (&program[func], program.procedure_of(func));
            let arity = procedure.clauses.iter().find(|it| it.func == func).map(|it| it.arity);
            outline.identify(func);
            outline.identify(function.procedure);
            outline.note((arity, function.kind, &function.results));
            outline.note((procedure.environment, procedure.is_user, procedure.var.is_some()));
            for cont in conts {
                outline.continuation(cont);
            }
        }
        outline.text
    }

    fn note(&mut self, fact: impl std::fmt::Debug) {
        self.text += &format!("{fact:?} ");
    }

    /// Says whether it is new.
    fn identify(&mut self, id: impl std::fmt::Debug) -> bool {
        let next = self.numbers.len();
        let number = *self.numbers.entry(format!("{id:?}")).or_insert(next);
        self.note(number);
        number == next
    }

    fn continuation(&mut self, id: Cont) {
        let cont = &self.program[id];
        self.text.push('\n');
        self.identify(id);
        self.note(cont.cold);
        for var in cont.params.iter().copied().chain(cont.body.iter().flat_map(Statement::results))
        {
            self.atom(var.into());
        }
        for operation in cont.operations() {
            self.op(operation.op);
        }
        for statement in &cont.body {
            if let Statement::Closures(closures, _) = statement {
                self.closures(closures);
            }
        }
        cont.for_each_atom(|atom| self.atom(atom));
        self.note(std::mem::discriminant(&cont.transfer));
        for successor in cont.transfer.successors() {
            self.identify(successor);
        }
        match &cont.transfer {
            Transfer::Fail(operation) => self.op(operation.op),
            Transfer::Call(Call { callee: Callee::Known(func), .. }) => _ = self.identify(func),
            Transfer::Call(Call { callee: Callee::Control(primitive), .. }) => self.note(primitive),
            Transfer::Switch { cases, .. } => {
                for &(word, _) in cases {
                    self.atom(Atom::Word(word));
                }
            }
            _ => {}
        }
    }

    fn closures(&mut self, closures: &[Closure]) {
        for closure in closures {
            self.identify(closure.procedure);
            for (cell, _) in &closure.captured {
                self.identify(cell);
            }
        }
    }

    fn op(&mut self, op: Op) {
        self.note(std::mem::discriminant(&op));
        match op {
            Op::Global(id) | Op::SetGlobal(id) => {
                self.identify(id);
                self.note((self.program[id].assigned, self.program[id].maybe_early));
            }
            Op::MakeBox(cell) | Op::Unbox(cell) | Op::SetBox(cell) => _ = self.identify(cell),
            Op::Captured(index, cell) => {
                self.note(index);
                self.identify(cell);
            }
            _ => self.note(op),
        }
    }

    fn atom(&mut self, atom: Atom) {
        match atom {
            Atom::Var(var) => {
                self.identify(var);
                self.note((self.program[var].repr, self.program[var].procedure.is_some()));
            }
            Atom::Procedure(proc) => _ = self.identify(proc),
            Atom::Object(id) => self.object(id),
            Atom::Word(word) if let Some(name) = self.program.literals.symbol_name(word) => {
                self.note(name);
            }
            Atom::Word(_) | Atom::Float(_) => self.note(atom),
        }
    }

    fn object(&mut self, id: ConstantId) {
        if !self.identify(id) {
            return;
        }
        let literals = &self.program.literals;
        let parts = match literals.get(id) {
            &brolga_tree::Constant::Pair(car, cdr) => vec![car, cdr],
            brolga_tree::Constant::Vector(items) => items.clone(),
            other => return self.note(other),
        };
        self.note((std::mem::discriminant(literals.get(id)), parts.len()));
        for part in parts {
            self.atom(literals.atom(part));
        }
    }
}
