//! Prints the core tree as indented Scheme, with the source's names.

use brolga_abi::element::Scalar;

use std::collections::HashMap;

use brolga_source::Span;

use crate::{Clause, Constant, ConstantId, Expr, ExprKind, Item, Lambda, LocalId, Tables};

const WIDTH: usize = 90;
/// Deeper nesting would make the text quadratic in size.
const MAX_INDENT: usize = 60;
/// How many parts of a literal are shown.
const LITERAL_PARTS: usize = 40;

/// Text, and the place of the first thing on it.
pub type PrintedLine = (String, Span);

pub struct TreePrinter<'a> {
    tables: &'a Tables,
}

/// A word, or a list that fits on one line or else breaks after its head.
enum PrintedForm {
    Word(String, Span),
    List { parts: Vec<PrintedForm>, head: usize, width: usize, span: Span },
}

impl<'a> TreePrinter<'a> {
    pub fn new(tables: &'a Tables) -> TreePrinter<'a> {
        TreePrinter { tables }
    }

    pub fn item(&self, item: &Item) -> Vec<PrintedLine> {
        let value = self.builder().expr(item.value());
        match item.global() {
            Some(global) => definition(&self.tables[global].name, value, item.value().span),
            None => lay_out(&value),
        }
    }

    pub fn procedure(&self, lambda: &Lambda) -> Vec<PrintedLine> {
        definition(
            lambda.name.as_deref().unwrap_or("_"),
            self.builder().lambda(lambda),
            lambda.span,
        )
    }

    fn builder(&self) -> FormBuilder<'a> {
        FormBuilder { tables: self.tables, names: HashMap::new(), in_scope: HashMap::new() }
    }
}

fn definition(name: &str, value: PrintedForm, span: Span) -> Vec<PrintedLine> {
    lay_out(&list([word("define", span), word(name, span), value], 2, span))
}

fn word(text: &str, span: Span) -> PrintedForm {
    PrintedForm::Word(text.replace(char::is_control, "_"), span)
}

fn list(parts: impl IntoIterator<Item = PrintedForm>, head: usize, span: Span) -> PrintedForm {
    let parts: Vec<PrintedForm> = parts.into_iter().collect();
    PrintedForm::List {
        width: 1 + parts.iter().map(|it| it.width() + 1).sum::<usize>(),
        parts,
        head,
        span,
    }
}

struct FormBuilder<'a> {
    tables: &'a Tables,
    names: HashMap<LocalId, String>,
    /// How many variables of each name are in scope. Macros make it matter which is which.
    in_scope: HashMap<&'a str, usize>,
}

impl FormBuilder<'_> {
    fn expr(&mut self, expr: &Expr) -> PrintedForm {
        let (span, tables) = (expr.span, self.tables);
        let headed = |this: &mut Self, words: &[&str], head: usize| {
            let parts: Vec<PrintedForm> = expr.children().map(|child| this.expr(child)).collect();
            list(words.iter().map(|it| word(it, span)).chain(parts), head, span)
        };
        match &expr.kind {
            ExprKind::Constant(id) => word(&literal(&tables.constants, *id), span),
            ExprKind::Local(local) => self.local(*local, span),
            ExprKind::Global(global) => word(&tables[*global].name, span),
            ExprKind::SetLocal(local, value) => {
                list([word("set!", span), self.local(*local, span), self.expr(value)], 2, span)
            }
            ExprKind::SetGlobal(global, _) => headed(self, &["set!", &tables[*global].name], 2),
            ExprKind::If(_) => headed(self, &["if"], 2),
            ExprKind::Sequence(_) => headed(self, &["begin"], 1),
            ExprKind::Call(..) => headed(self, &[], 1),
            ExprKind::Primitive(primitive, _) => headed(self, &[primitive.name()], 1),
            ExprKind::Lambda(lambda) => self.lambda(lambda),
            ExprKind::Let(bindings, body) => {
                self.binding(bindings.iter().filter_map(|it| it.0).collect(), |this| {
                    let binding = |(local, value): &(Option<LocalId>, Expr)| {
                        let name =
                            local.map_or(word("_", value.span), |it| this.local(it, value.span));
                        list([name, this.expr(value)], 2, value.span)
                    };
                    let bindings = list(bindings.iter().map(binding), 0, span);
                    list([word("let*", span), bindings, this.expr(body)], 2, span)
                })
            }
            ExprKind::Fix(procedures, body) => {
                self.binding(procedures.iter().map(|it| it.0).collect(), |this| {
                    let binding = |(local, lambda): &(LocalId, Lambda)| {
                        list([this.local(*local, lambda.span), this.lambda(lambda)], 1, lambda.span)
                    };
                    let bindings = list(procedures.iter().map(binding), 0, span);
                    list([word("letrec", span), bindings, this.expr(body)], 2, span)
                })
            }
        }
    }

    fn lambda(&mut self, Lambda { clauses, span, .. }: &Lambda) -> PrintedForm {
        let mut clause = |Clause { parameters, rest, body }: &Clause| {
            self.binding(parameters.iter().chain(rest).copied().collect(), |this| {
                let rest = rest.iter().flat_map(|&it| [word(".", *span), this.local(it, *span)]);
                let mut formals: Vec<PrintedForm> =
                    parameters.iter().map(|&it| this.local(it, *span)).chain(rest).collect();
                let only_rest = formals.pop_if(|_| parameters.is_empty());
                [only_rest.unwrap_or_else(|| list(formals, usize::MAX, *span)), this.expr(body)]
            })
        };
        match &clauses[..] {
            [only] => list([word("lambda", *span)].into_iter().chain(clause(only)), 2, *span),
            _ => list(
                [word("case-lambda", *span)]
                    .into_iter()
                    .chain(clauses.iter().map(|it| list(clause(it), 1, it.body.span))),
                1,
                *span,
            ),
        }
    }

    fn binding<T>(&mut self, locals: Vec<LocalId>, within: impl FnOnce(&mut Self) -> T) -> T {
        let tables = self.tables;
        for &local in &locals {
            let (name, count) =
                (&*tables[local].name, self.in_scope.entry(&tables[local].name).or_default());
            *count += 1;
            self.names.insert(
                local,
                if *count == 1 { name.to_owned() } else { format!("{name}#{count}") },
            );
        }
        let result = within(self);
        for local in locals {
            *self.in_scope.entry(&tables[local].name).or_default() -= 1;
        }
        result
    }

    fn local(&self, local: LocalId, span: Span) -> PrintedForm {
        word(self.names.get(&local).map_or(&self.tables[local].name, |name| name), span)
    }
}

fn lay_out(form: &PrintedForm) -> Vec<PrintedLine> {
    let mut lines = vec![(String::new(), form.span())];
    form.write(&mut lines);
    lines
}

impl PrintedForm {
    fn width(&self) -> usize {
        match self {
            PrintedForm::Word(text, _) => text.len(),
            PrintedForm::List { width, .. } => *width,
        }
    }

    fn span(&self) -> Span {
        let (PrintedForm::Word(_, span) | PrintedForm::List { span, .. }) = self;
        *span
    }

    fn write(&self, lines: &mut Vec<PrintedLine>) {
        let append = |lines: &mut Vec<PrintedLine>, text: &str| {
            if let Some((line, _)) = lines.last_mut() {
                line.push_str(text);
            }
        };
        let column = lines.last().map_or(0, |line| line.0.chars().count());
        let PrintedForm::List { parts, head, width, .. } = self else {
            return if let PrintedForm::Word(text, _) = self {
                append(lines, text)
            };
        };
        append(lines, "(");
        for (index, part) in parts.iter().enumerate() {
            if index > 0 && index >= *head && column + width > WIDTH {
                let indent = column + if *head == 0 { 1 } else { 2 };
                lines.push((" ".repeat(indent.min(MAX_INDENT)), part.span()));
            } else if index > 0 {
                append(lines, " ");
            }
            part.write(lines);
        }
        append(lines, ")");
    }
}

/// A constant as an expression, cut short if it is long or cyclic.
pub fn literal(constants: &[Constant], id: ConstantId) -> String {
    let needs_quote = matches!(
        constants[id.0 as usize],
        Constant::Null | Constant::Symbol(_) | Constant::Pair(..)
    );
    format!(
        "{}{}",
        if needs_quote { "'" } else { "" },
        datum(constants, id, &mut { LITERAL_PARTS })
    )
}

fn datum(constants: &[Constant], id: ConstantId, budget: &mut usize) -> String {
    let Some(left) = budget.checked_sub(1) else { return "...".to_owned() };
    *budget = left;
    let mut part = |id| datum(constants, id, budget);
    let shortened = |open: &str, parts: Vec<String>, total: usize| {
        format!("{open}{}{})", parts.join(" "), if total > parts.len() { " ..." } else { "" })
    };
    match &constants[id.0 as usize] {
        Constant::Null => "()".to_owned(),
        Constant::Boolean(value) => if *value { "#t" } else { "#f" }.to_owned(),
        Constant::Char(char) => character(*char),
        Constant::Number(number) => number.to_string(),
        Constant::Symbol(name) => name.replace(char::is_control, "_"),
        Constant::String(text) => match text.char_indices().nth(2 * LITERAL_PARTS) {
            Some((end, _)) => format!("{:?}...", &text[..end]),
            None => format!("{text:?}"),
        },
        Constant::Bytevector(bytes) => {
            shortened("#u8(", bytes.iter().take(left).map(u8::to_string).collect(), bytes.len())
        }
        Constant::NumericVector(element, bytes) => {
            let text = |scalar| match scalar {
                Scalar::Integer(integer) => integer.to_string(),
                Scalar::Real(real) => format!("{real:?}"),
                Scalar::Complex(re, im) => format!("{re:?}{im:+?}i"),
            };
            let shown = element.decode_all(bytes).take(left).map(text).collect();
            shortened(&format!("#{}(", element.tag()), shown, bytes.len() / element.bytes())
        }
        Constant::Vector(items) => {
            shortened("#(", items.iter().take(left).map(|&it| part(it)).collect(), items.len())
        }
        Constant::Pair(car, cdr) => match (part(*car), part(*cdr)) {
            (car, cdr) if cdr == "()" => format!("({car})"),
            (car, cdr) if cdr == "..." => format!("({car} ...)"),
            (car, cdr) => cdr
                .strip_prefix('(')
                .map_or(format!("({car} . {cdr})"), |rest| format!("({car} {rest}")),
        },
        Constant::Embedded(_) => "#<object>".to_owned(),
        other => format!("#<{other:?}>").to_lowercase(),
    }
}

/// A character as a literal that is visible and stays on its line.
pub fn character(char: char) -> String {
    match char {
        ' ' => r"#\space".to_owned(),
        '\n' => r"#\newline".to_owned(),
        '\t' => r"#\tab".to_owned(),
        _ if char.is_whitespace() || char.is_control() => format!(r"#\x{:x}", u32::from(char)),
        _ => format!(r"#\{char}"),
    }
}
