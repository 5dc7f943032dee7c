//! The primitives behind `eval`, `environment` and `load`.

use brolga_front::host::Wrapped;
use brolga_front::macros::LiteralKind;
use brolga_front::syntax::Syntax;
use brolga_front::syntax::binding::EnvironmentId;
use brolga_front::{Evaluation, Expander};
use brolga_runtime::fault::FaultKind;
use brolga_runtime::primitives::implement_primitives;
use brolga_runtime::value::{Str, Symbol};
use brolga_runtime::{Fault, Outcome, Runtime, Value, os_text};
use brolga_source::{Diagnostic, Severity};

use super::Evaluator;
use super::executable::{attach_evaluator, global_cell, step};
use crate::syntax::primitives::*;

brolga_abi::eval_primitives!(implement_primitives);

fn start_environment(rt: &mut Runtime, import_sets: Value) -> Outcome {
    let work = move |evaluator: &Evaluator| {
        let import_sets = evaluator.syntax_of(import_sets);
        evaluator.with_expander(|expander| {
            let made = expander.environment(&import_sets);
            let (environment, evaluation) =
                made.map_err(|errors| evaluator.refusal(expander, &errors, &import_sets))?;
            let thunk = evaluator.finish(expander, &evaluation);
            Ok(evaluator.rt(|rt| {
                let holder = evaluator.image.borrow_mut().add_environment(rt, environment);
                rt.cons(holder, thunk).into()
            }))
        })
    };
    Evaluator::enter(rt, |evaluator| evaluator.start(work)).map_err(|it| it.blame("environment"))
}

fn start_evaluation(rt: &mut Runtime, who: Symbol, form: Value, environment: Value) -> Outcome {
    // Nothing else may hold the environment while a transformer runs.
    let (holder, who) = (rt.root(environment), rt.symbols.name(who));
    let work = move |evaluator: &Evaluator| {
        let form = evaluator.syntax_of(form);
        evaluator.with_expander(|expander| {
            let top = evaluator.environment(expander, holder.get());
            let evaluation = expander.expand(top, form.clone());
            let mut evaluation = evaluation
                .map_err(|errors| evaluator.refusal(expander, &errors, &form).blame(who))?;
            // A loaded form is not in tail position, so it shows in a backtrace.
            evaluation.has_value &= who != "load";
            Ok(evaluator.finish(expander, &evaluation))
        })
    };
    Evaluator::enter(rt, |evaluator| evaluator.start(work))
}

fn start_lookup(rt: &mut Runtime, name: Value, key: Value) -> Outcome {
    let work = move |evaluator: &Evaluator| {
        let name = evaluator.expect_identifier(name)?;
        let key = key.is_true().then(|| evaluator.expect_identifier(key)).transpose()?;
        evaluator.with_expander(|expander| {
            let found = expander.request(|it| Ok(it.compile_time_value(&name, key.as_ref())));
            let found = found.map_err(|errors| evaluator.failure(expander, &errors))?;
            Ok(found.map(|object| evaluator.value_of_object(&object)).into())
        })
    };
    Evaluator::enter(rt, |evaluator| evaluator.start(work)).map_err(|it| it.blame("lookup"))
}

fn resume_expansion(rt: &mut Runtime, token: usize, value: Value) -> Outcome {
    Evaluator::enter(rt, |evaluator| evaluator.resume(token, value)).map_err(|it| it.blame("eval"))
}

fn abandon_expansion(rt: &mut Runtime, token: usize) {
    Evaluator::enter(rt, |evaluator| evaluator.suspensions.abandon(token));
}

fn read_forms(rt: &mut Runtime, name: Str, environment: Value) -> Outcome {
    let read = |evaluator: &Evaluator, expander: &mut Expander| {
        let missing =
            || Fault::new("cannot find the file", &[name.into()]).of_kind(FaultKind::FileMissing);
        let wanted = os_text::os_string(&name.to_utf8());
        let path = expander.find_loaded(wanted.as_ref()).ok_or_else(missing)?;
        let top = evaluator.environment(expander, environment);
        let forms = expander.read_to_load(&path, top).map_err(|errors| {
            let is_readable = std::fs::File::open(&path).is_ok();
            evaluator.failure(expander, &errors).of_kind(if is_readable {
                FaultKind::Read
            } else {
                FaultKind::File
            })
        })?;
        Ok(evaluator.wrap_all(forms))
    };
    let forms = Evaluator::enter(rt, |it| it.with_expander(|expander| read(it, expander)));
    forms.map_err(|fault: Fault| fault.blame("load"))
}

fn library_folders(rt: &mut Runtime) -> Value {
    let folders = Evaluator::enter(rt, |it| it.with_expander(|it| it.library_folders().to_vec()));
    let mut names: Vec<Value> = Vec::new();
    for folder in folders {
        let name = os_text::decode(folder.as_os_str().as_encoded_bytes());
        names.push(rt.string_from_utf8(if name.is_empty() { "." } else { &name }).into());
    }
    rt.list(names)
}

fn source_forms(rt: &mut Runtime, literal: Value) -> Value {
    Evaluator::enter(rt, |evaluator| {
        let literal = evaluator.literal(literal);
        let LiteralKind::Source(forms) = &literal.kind else { unreachable!("these are forms") };
        let wrap = |syntax: &_| Wrapped {
            syntax: Clone::clone(syntax),
            scope: literal.scope.clone(),
            is_input: true,
        };
        evaluator.wrap_all(forms.parts().map(wrap).collect())
    })
}

fn syntax_literal(rt: &mut Runtime, number: usize) -> Value {
    Evaluator::enter(rt, |evaluator| {
        if let Some(known) = evaluator.syntax.borrow().compiled_literals.get(&number) {
            return known.get();
        }
        let literal = evaluator.with_expander(|expander| expander.syntax_literal(number));
        let mut tables = evaluator.syntax.borrow_mut();
        let value = evaluator.rt(|rt| tables.add_literal(rt, literal));
        tables.compiled_literals.insert(number, evaluator.rt(|rt| rt.root(value)));
        value
    })
}

fn reach_moment(rt: &mut Runtime, moment: usize) {
    Evaluator::of(rt).moment.set(Some(moment as u32));
}

impl Evaluator {
    /// `holder` is what `%start-environment` gave, or `#f`.
    fn environment(&self, expander: &mut Expander, holder: Value) -> EnvironmentId {
        let own = self.image.borrow().environment_of(holder);
        own.unwrap_or_else(|| expander.interaction_environment())
    }

    /// The thunk for a request that has succeeded.
    pub fn finish(&self, expander: &mut Expander, evaluation: &Evaluation) -> Value {
        let thunk = self.prepare(expander, evaluation);
        self.tidy(expander);
        thunk
    }

    fn tidy(&self, expander: &mut Expander) {
        expander.tidy(&|global| self.image.borrow().has_cell(global));
    }

    /// Ends a request that has failed.
    fn failure(&self, expander: &mut Expander, diagnostics: &[Diagnostic]) -> Fault {
        self.free_dead_environments(expander);
        self.tidy(expander);
        first_error(expander, diagnostics)
    }

    /// The same for a request to expand `whole`. The fault holds the part of it that is wrong.
    fn refusal(&self, expander: &mut Expander, errors: &[Diagnostic], whole: &Syntax) -> Fault {
        let form = expander.take_faulty_form().unwrap_or_else(|| whole.clone());
        self.failure(expander, errors).in_form(self.datum_of(&form).unwrap_or(Value::FALSE))
    }

    fn wrap_all(&self, forms: Vec<Wrapped>) -> Value {
        let forms: Vec<Value> = forms.into_iter().map(|form| self.wrap(form)).collect();
        self.rt(|rt| rt.list(forms))
    }
}

/// Words it on one line, for an error object.
fn first_error(expander: &Expander, diagnostics: &[Diagnostic]) -> Fault {
    let error = diagnostics.iter().find(|it| it.severity == Severity::Error);
    let text = error.expect("a failure has an error").on_one_line(expander.sources());
    Fault::new(text, &[]).of_kind(FaultKind::Syntax)
}
