//! The primitives on syntax objects.

use brolga_front::macros::LiteralKind;
use brolga_front::syntax::Syntax;
use brolga_front::syntax::identifier::Identifier;
use brolga_runtime::fault::FaultKind;
use brolga_runtime::value::{Str, Symbol};
use brolga_runtime::{Fault, Outcome, Runtime, Value};
use brolga_source::{Origin, Span};

use super::exposure::{Exposure, ExposureStyle, renamed};
use super::filling::Filler;
use super::matching::{MatchSubject, PatternMatcher};
use super::output::{Invocation, SyntaxViolation};
use crate::eval::Evaluator;

pub fn match_pattern(rt: &mut Runtime, pattern: Value, form: Value) -> Value {
    Evaluator::enter(rt, |evaluator| {
        let literal = evaluator.literal(pattern);
        let LiteralKind::Pattern(pattern, count) = &literal.kind else {
            unreachable!("this is a pattern")
        };
        let mut matcher = PatternMatcher {
            evaluator,
            scope: &literal.scope,
            variables: vec![Value::FALSE; *count],
        };
        if !matcher.matches(pattern, MatchSubject::Value(form)) {
            return Value::FALSE;
        }
        evaluator.rt(|rt| rt.vector(*count, matcher.variables)).into()
    })
}

pub fn no_pattern_matches(rt: &mut Runtime, form: Value) -> Outcome {
    const MESSAGE: &str = "invalid syntax";
    Evaluator::enter(rt, |evaluator| {
        let span = evaluator.span_of(form);
        evaluator.latest_violation.set(Some(SyntaxViolation { message: MESSAGE.into(), span }));
        let form = evaluator.syntax_to_datum(form).unwrap_or(form);
        Err(Fault::new(MESSAGE, &[form]).of_kind(FaultKind::Syntax).blame(""))
    })
}

pub fn fill_template(rt: &mut Runtime, arguments: &[Value]) -> Outcome {
    Evaluator::enter(rt, |evaluator| {
        let literal = evaluator.literal(arguments[0]);
        let LiteralKind::Template(template) = &literal.kind else {
            unreachable!("this is a template")
        };
        Filler { evaluator, scope: &literal.scope, current: arguments[1..].to_vec() }.fill(template)
    })
}

pub fn syntax_to_list(rt: &mut Runtime, list: Value) -> Outcome {
    Evaluator::enter(rt, |evaluator| {
        let split = evaluator.split(MatchSubject::Value(list), usize::MAX);
        let Some((elements, _)) = split.filter(|(_, rest)| evaluator.is_null(rest.clone())) else {
            let shown = evaluator.syntax_to_datum(list).unwrap_or(list);
            return Err(Fault::wrong_type("a list of syntax objects", shown).blame(""));
        };
        let elements: Vec<Value> = elements.iter().map(|it| evaluator.value_of(it)).collect();
        Ok(evaluator.rt(|rt| rt.list(elements)))
    })
}

pub fn syntax_to_datum(rt: &mut Runtime, syntax: Value) -> Outcome {
    Evaluator::enter(rt, |evaluator| evaluator.syntax_to_datum(syntax))
}

pub fn datum_to_syntax(rt: &mut Runtime, context: Value, datum: Value) -> Outcome {
    Evaluator::enter(rt, |evaluator| {
        evaluator.datum_to_syntax(&evaluator.expect_identifier(context)?, datum)
    })
}

pub fn is_identifier(rt: &mut Runtime, value: Value) -> bool {
    Evaluator::enter(rt, |evaluator| evaluator.identifier(value).is_some())
}

pub fn are_bound_alike(rt: &mut Runtime, one: Value, other: Value) -> Outcome<bool> {
    Evaluator::enter(rt, |it| {
        Ok(it.expect_identifier(one)?.would_capture(&it.expect_identifier(other)?))
    })
}

pub fn are_free_alike(rt: &mut Runtime, one: Value, other: Value) -> Outcome<bool> {
    Evaluator::enter(rt, |evaluator| {
        let (one, other) = (evaluator.expect_identifier(one)?, evaluator.expect_identifier(other)?);
        let names = one.syntax.as_identifier().zip(other.syntax.as_identifier());
        Ok(names.is_some_and(|(a, b)| {
            evaluator.with_expander(|it| it.mean_the_same((a, &one.scope), (b, &other.scope)))
        }))
    })
}

pub fn syntax_source(rt: &mut Runtime, syntax: Value) -> Option<Value> {
    Evaluator::enter(rt, |evaluator| {
        let span = evaluator.unwrap(syntax)?.syntax.span;
        evaluator.with_expander(|expander| {
            let file = expander.sources().file(span).filter(|it| it.origin == Origin::User)?;
            let characters_before = |offset: u32| {
                Some(file.text.get(..(offset - file.start) as usize)?.chars().count())
            };
            let (start, end) = (characters_before(span.start)?, characters_before(span.end)?);
            Some(evaluator.rt(|rt| {
                let name = rt.string_from_utf8(&file.name);
                rt.list([name.into(), start.into(), end.into()])
            }))
        })
    })
}

pub fn note_violation(rt: &mut Runtime, message: Str, form: Value, subform: Value) {
    Evaluator::enter(rt, |evaluator| {
        let span = evaluator.span_of(subform).or(evaluator.span_of(form));
        evaluator.latest_violation.set(Some(SyntaxViolation { message: message.to_utf8(), span }));
    });
}

fn outside_a_macro() -> Fault {
    Fault::new("this works only while its macro is being expanded", &[]).blame("transformer")
}

pub fn expose_form(rt: &mut Runtime, form: Value, style: Symbol) -> Outcome {
    let mut exposure = Exposure::new(match rt.symbols.name(style) {
        "explicit" => ExposureStyle::Explicit,
        "implicit" => ExposureStyle::Implicit,
        _ => ExposureStyle::Unhygienic,
    });
    Evaluator::enter(rt, |evaluator| {
        let data =
            exposure.expose(evaluator, &evaluator.unwrap(form).ok_or_else(outside_a_macro)?)?;
        evaluator.invocations.borrow_mut().last_mut().ok_or_else(outside_a_macro)?.exposure =
            Some(exposure);
        Ok(data)
    })
}

pub fn rename_symbol(rt: &mut Runtime, symbol: Value, is_at_use: bool) -> Outcome {
    Evaluator::enter(rt, |evaluator| {
        let mut invocations = evaluator.invocations.borrow_mut();
        let Some(Invocation { site, exposure: Some(exposure) }) = invocations.last_mut() else {
            return Err(outside_a_macro());
        };
        let plain = evaluator.syntax_to_datum(symbol)?.view();
        let name = evaluator.name_of(plain.ok_or_else(|| Fault::wrong_type("a symbol", symbol))?);
        let identifier = if is_at_use {
            let plain = Identifier::plain(name, Span::NONE);
            site.form.with(Syntax::identifier(plain, site.form.syntax.span))
        } else {
            renamed(name, site)
        };
        Ok(exposure.alias(evaluator, identifier))
    })
}
