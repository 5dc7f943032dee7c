//! Assignment to variables and to the parts of lists, vectors and property lists.

use brolga_reader::Datum;
use brolga_source::{Diagnostic, Span};

use super::expression::LispForm;
use super::scheme::{bind, boolean, form, integer, temporaries};
use super::{LispTranslator, Translation, builtins};

const ORDINALS: [&str; 10] =
    ["FIRST", "SECOND", "THIRD", "FOURTH", "FIFTH", "SIXTH", "SEVENTH", "EIGHTH", "NINTH", "TENTH"];

/// Somewhere that holds a value.
struct SetfPlace {
    /// The subforms, each evaluated once.
    bindings: Vec<(Datum, Datum)>,
    read: Datum,
    /// Stores the variable `new`.
    write: Datum,
}

impl SetfPlace {
    /// Code that stores `value` and gives it.
    fn store(self, value: Datum, span: Span) -> Datum {
        let stored = form![span; "begin", self.write, "new"];
        bind(self.bindings, bind([(Datum::symbol("new", span), value)], stored, span), span)
    }
}

impl<'a> LispTranslator<'a> {
    pub(super) fn assignments(&mut self, form: LispForm<'a>) -> Translation {
        let (pairs, odd) = form.operands.as_chunks();
        if pairs.is_empty() || !odd.is_empty() {
            return Err(form.malformed("name value ..."));
        }
        let mut stores = Vec::new();
        for [target, value] in pairs {
            let place =
                if form.name == "SETQ" { self.variable_place(target) } else { self.place(target) }?;
            stores.push(place.store(self.value(value), form.span));
        }
        Ok(form![form.span; "begin", stores])
    }

    pub(super) fn increment(&mut self, form: LispForm<'a>) -> Translation {
        let ([target] | [target, _]) = form.operands else {
            return Err(form.malformed("place amount"));
        };
        let (mut place, span) = (self.place(target)?, form.span);
        let amount = form.operands.get(1).map_or(integer(1, span), |amount| self.value(amount));
        place.bindings.push((Datum::symbol("amount", span), amount));
        let operator = builtins::identifier(if form.name == "INCF" { "+" } else { "-" }, span);
        let sum = form![span; operator, place.read.clone(), "amount"];
        Ok(place.store(sum, span))
    }

    pub(super) fn push(&mut self, form: LispForm<'a>) -> Translation {
        let [item, target] = form.operands else { return Err(form.malformed("item place")) };
        let (item, mut place, span) = (self.value(item), self.place(target)?, form.span);
        place.bindings.insert(0, (Datum::symbol("item", span), item));
        let longer = form![span; "cons", "item", place.read.clone()];
        Ok(place.store(longer, span))
    }

    pub(super) fn pop(&mut self, form: LispForm<'a>) -> Translation {
        let [target] = form.operands else { return Err(form.malformed("place")) };
        let (SetfPlace { bindings, read, write }, span) = (self.place(target)?, form.span);
        let part = |name| form![span; builtins::identifier(name, span), "old"];
        let stored = form![span; "begin", write, part("CAR")];
        let shortened = bind([(Datum::symbol("new", span), part("CDR"))], stored, span);
        Ok(bind(bindings, bind([(Datum::symbol("old", span), read)], shortened, span), span))
    }

    fn variable_place(&mut self, target: &'a Datum) -> Translation<SetfPlace> {
        let (name, span) = (self.changeable_name(target)?, target.span);
        let write = form![span; "set!", self.assigned_variable(name, span), "new"];
        Ok(SetfPlace { bindings: Vec::new(), read: self.variable(name, span), write })
    }

    /// The library has a procedure `set-NAME!` for each accessor `NAME` that this ends up with.
    fn place(&mut self, target: &'a Datum) -> Translation<SetfPlace> {
        let Some(LispForm { name, operands, span, .. }) = LispForm::of(target) else {
            return self.variable_place(target);
        };
        let is_builtin = builtins::find(name).is_some() && !self.is_own_function(name);
        let path = name.strip_prefix('C').and_then(|rest| rest.strip_suffix('R'));
        let (accessor, values) = match (name, operands) {
            _ if !is_builtin => return Err(not_a_place(name, span)),
            ("CAR" | "CDR", [_]) | ("NTH" | "AREF" | "ELT", [_, _]) | ("GET", [_, _, _]) => {
                (name, self.values(operands))
            }
            ("GET", [symbol, key]) => {
                (name, vec![self.value(symbol), self.value(key), boolean(false, span)])
            }
            ("REST", [list]) => ("CDR", vec![self.value(list)]),
            (_, [list])
                if let Some(index) = ORDINALS.iter().position(|&ordinal| ordinal == name) =>
            {
                ("NTH", vec![integer(index, span), self.value(list)])
            }
            // `(cadr x)` is `(car (cdr x))`.
            (_, [list])
                if let Some(path) =
                    path.filter(|path| path.trim_matches(['A', 'D']).is_empty()) =>
            {
                let inner = builtins::identifier(&format!("C{}R", &path[1..]), span);
                let outer = if path.starts_with('A') { "CAR" } else { "CDR" };
                (outer, vec![form![span; inner, self.value(list)]])
            }
            _ => return Err(not_a_place(name, span)),
        };
        let names = temporaries(values.len(), span);
        let setter = builtins::identifier(&format!("set-{accessor}!"), span);
        Ok(SetfPlace {
            read: form![span; builtins::identifier(accessor, span), names.clone()],
            write: form![span; setter, names.clone(), "new"],
            bindings: names.into_iter().zip(values).collect(),
        })
    }
}

fn not_a_place(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("classic Lisp cannot assign to this use of `{name}`")).hint(
        "a place is a variable, or a call of `car`, `cdr`, `cadr` and the like, `first` to \
         `tenth`, `rest`, `nth`, `elt`, `aref` or `get`",
    )
}
