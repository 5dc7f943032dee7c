//! Random C functions, called from Scheme and calling back, with the C compiler as the oracle for
//! where each argument and result goes.
//!
//! Every scalar in a value has a number of its own. One side stores those, and the other checks
//! them.

use std::fmt::Write;

use crate::random::Random;
use crate::support::Sandbox;
use crate::support::target::{c_compiler, emulator, target_flag};

const FUNCTIONS: usize = 40;

/// The name in C, and the name in Scheme. Floats come often, since they make the hard cases.
const SCALARS: &[(&str, &str)] = &[
    ("signed char", "integer-8"),
    ("short", "short"),
    ("int", "int"),
    ("long", "long"),
    ("float", "float"),
    ("float", "float"),
    ("double", "double"),
    ("double", "double"),
];

#[derive(Clone)]
struct Type {
    c: String,
    scheme: String,
    /// Empty for a scalar.
    leaves: Vec<Leaf>,
}

/// A scalar inside a struct, and the way to it.
#[derive(Clone)]
struct Leaf {
    c_path: String,
    scheme_path: String,
    scalar: String,
}

/// A parameter or a result, whose scalars are numbered from `first`.
struct Variable {
    name: String,
    ty: Type,
    first: usize,
}

struct Writer {
    random: Random,
    c: String,
    scheme: String,
    type_count: usize,
}

impl Writer {
    fn scalar(&mut self) -> Type {
        let (c, scheme) = *self.random.pick(SCALARS);
        Type { c: c.into(), scheme: scheme.into(), leaves: Vec::new() }
    }

    /// Only an outermost struct is packed, since the two languages align a packed field
    /// differently.
    fn aggregate(&mut self, is_outermost: bool) -> Type {
        let kind = if self.random.one_in(6) { "union" } else { "struct" };
        let is_packed = is_outermost && self.random.one_in(6);
        let only_scalar = self.random.one_in(3).then(|| self.scalar());
        let (mut c_fields, mut scheme_fields, mut leaves) = (String::new(), String::new(), vec![]);
        for field in 0..=self.random.below(4) {
            let ty = match &only_scalar {
                Some(scalar) => scalar.clone(),
                None if is_outermost && self.random.one_in(5) => self.aggregate(false),
                None => self.scalar(),
            };
            let Type { c, scheme, .. } = &ty;
            let mut paths = vec![(format!(".f{field}"), format!(" f{field}"))];
            if self.random.one_in(6) {
                write!(c_fields, " {c} f{field}[2];").unwrap();
                write!(scheme_fields, " (f{field} (array 2 {scheme}))").unwrap();
                paths =
                    [0, 1].map(|i| (format!(".f{field}[{i}]"), format!(" f{field} {i}"))).into();
            } else {
                write!(c_fields, " {c} f{field};").unwrap();
                write!(scheme_fields, " (f{field} {scheme})").unwrap();
            }
            if kind == "union" {
                leaves.clear();
            }
            for (c_path, scheme_path) in paths {
                leaves.extend(ty.scalars().into_iter().map(|leaf| Leaf {
                    c_path: c_path.clone() + &leaf.c_path,
                    scheme_path: scheme_path.clone() + &leaf.scheme_path,
                    ..leaf
                }));
            }
        }
        self.type_count += 1;
        let name = format!("T{}", self.type_count);
        let (attribute, mode) =
            if is_packed { ("__attribute__((packed))", "packed") } else { ("", "unpacked") };
        writeln!(self.c, "typedef {kind} {attribute} {{{c_fields} }} {name};").unwrap();
        writeln!(self.scheme, "(define-ftype {name} ({mode} ({kind}{scheme_fields})))").unwrap();
        Type { c: name.clone(), scheme: name, leaves }
    }

    fn variable(&mut self, name: String, aggregate_odds: usize) -> Variable {
        let is_aggregate = self.random.one_in(aggregate_odds);
        let ty = if is_aggregate { self.aggregate(true) } else { self.scalar() };
        Variable { name, ty, first: self.random.below(100) }
    }

    /// Writes `take`, which Scheme calls, and `give`, which calls Scheme.
    fn function(&mut self, number: usize) {
        let odds = *self.random.pick(&[2, 5, 1000]);
        let parameters: Vec<Variable> = (0..self.random.below(18))
            .map(|index| self.variable(format!("a{index}"), odds))
            .collect();
        let result = self.variable("result".into(), odds.min(2));
        let each = |write: fn(&Variable) -> String, separator: &str| {
            parameters.iter().map(write).collect::<Vec<_>>().join(separator)
        };

        let declared = each(|it| format!("{} {}", it.ty.c, it.name), ", ");
        let (checks, stores) = (each(Variable::c_checks, ""), each(Variable::c_stores, ""));
        let (names, returned) = (each(|it| it.name.clone(), ", "), &result.ty.c);
        let (result_stores, result_checks) = (result.c_stores(), result.c_checks());
        writeln!(
            self.c,
            "{returned} take{number}({declared}) {{ {checks} {result_stores} return result; }}
             void give{number}({returned} (*f)({declared})) {{
               {stores} {returned} result = f({names}); {result_checks} }}"
        )
        .unwrap();

        let types = format!("({}) {}", each(|it| it.ty.passed(), " "), result.ty.passed());
        let (values, checks) =
            (each(Variable::scheme_value, " "), each(Variable::scheme_checks, " "));
        let (names, take) = (each(|it| it.name.clone(), " "), format!("\"take{number}\""));
        let (call, callback) = if result.ty.leaves.is_empty() {
            (
                format!("(let ((result ((foreign-procedure {take} {types}) {values})))"),
                format!("(lambda ({names}) {checks} {})", result.scheme_value()),
            )
        } else {
            let room = format!("(new {})", result.ty.scheme);
            (
                format!(
                    "(let ((result {room})) ((foreign-procedure {take} {types}) result {values})"
                ),
                format!("(lambda (result {names}) {checks} {})", result.scheme_stores()),
            )
        };
        writeln!(
            self.scheme,
            "{call} {})
             ((foreign-procedure \"give{number}\" (void*) void)
              (foreign-callable-entry-point (foreign-callable {callback} {types})))",
            result.scheme_checks()
        )
        .unwrap();
    }
}

impl Type {
    fn scalars(&self) -> Vec<Leaf> {
        if !self.leaves.is_empty() {
            return self.leaves.clone();
        }
        vec![Leaf {
            c_path: String::new(),
            scheme_path: String::new(),
            scalar: self.scheme.clone(),
        }]
    }

    fn passed(&self) -> String {
        if self.leaves.is_empty() { self.scheme.clone() } else { format!("(& {})", self.scheme) }
    }
}

impl Variable {
    /// Writes something for each scalar, given its number as both languages spell it.
    fn for_scalars(&self, write: impl Fn(&Leaf, String) -> String) -> String {
        let mut text = String::new();
        for (index, leaf) in self.ty.scalars().iter().enumerate() {
            let number = (self.first + index) as i64 - 50;
            let is_float = ["float", "double"].contains(&leaf.scalar.as_str());
            text += &write(leaf, if is_float { format!("{number}.5") } else { number.to_string() });
        }
        text
    }

    fn c_stores(&self) -> String {
        let stores =
            self.for_scalars(|leaf, value| format!("{}{} = {value};", self.name, leaf.c_path));
        format!("{} {}; {stores}", self.ty.c, self.name)
    }

    fn c_checks(&self) -> String {
        self.for_scalars(|leaf, value| format!("CHECK({}{} == {value});", self.name, leaf.c_path))
    }

    fn scheme_stores(&self) -> String {
        let (ty, name) = (&self.ty.scheme, &self.name);
        self.for_scalars(|leaf, value| {
            format!("(ftype-set! {ty} ({}) {name} {value})", leaf.scheme_path)
        })
    }

    fn scheme_value(&self) -> String {
        if self.ty.leaves.is_empty() {
            return self.for_scalars(|_, value| value);
        }
        format!("(let (({0} (new {1}))) {2} {0})", self.name, self.ty.scheme, self.scheme_stores())
    }

    fn scheme_checks(&self) -> String {
        let (ty, name) = (&self.ty.scheme, &self.name);
        self.for_scalars(|leaf, value| match leaf.scheme_path.as_str() {
            "" => format!("(check {name} {value})"),
            path => format!("(check (ftype-ref {ty} ({path}) {name}) {value})"),
        })
    }
}

const C_HEAD: &str = r#"#include <stdio.h>
long checks;
#define CHECK(test) if (test) checks++; else printf("%s: %s\n", __func__, #test)
"#;

const SCHEME_HEAD: &str = r#"(import (chezscheme))
(load-shared-object "./functions.so")
(define checks 0)
(define (note source actual expected)
  (if (eqv? actual expected) (set! checks (+ checks 1)) (printf "~s is ~s\n" source actual)))
(define-syntax check (syntax-rules () ((_ actual expected) (note 'actual actual expected))))
(define-syntax new
  (syntax-rules () ((_ type) (make-ftype-pointer type (foreign-alloc (ftype-sizeof type))))))
"#;

const SCHEME_TAIL: &str =
    r#"(display (list checks (foreign-ref 'long (foreign-entry "checks") 0)))"#;

/// `SIGNATURE_SEED` chooses other functions.
#[test]
fn arguments_and_results_go_where_c_puts_them() {
    let seed = std::env::var("SIGNATURE_SEED").map_or(0, |it| it.parse().unwrap());
    let (c, scheme) = (C_HEAD.into(), SCHEME_HEAD.into());
    let mut writer = Writer { random: Random::new(seed), c, scheme, type_count: 0 };
    for number in 0..FUNCTIONS {
        writer.function(number);
    }
    let checks = writer.c.matches("CHECK(").count() - C_HEAD.matches("CHECK(").count();
    let program = writer.scheme + SCHEME_TAIL;
    let sandbox = Sandbox::with(&[("functions.c", &writer.c), ("main.scm", &program)]);
    let cc = c_compiler();
    sandbox.shell(&format!("{cc} -w -shared -fPIC functions.c -o functions.so")).succeeds();
    let commands = match target_flag().zip(emulator()) {
        Some((flag, emulator)) => {
            vec![format!("brolga build -w {flag} main.scm && {emulator} main")]
        }
        None => vec!["brolga interp -w main.scm".into(), "brolga run -w main.scm".into()],
    };
    for command in commands {
        sandbox.shell(&command).prints(&format!("({checks} {checks})"));
    }
}
