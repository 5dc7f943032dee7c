//! The primitives behind `eval`, `environment` and `load`.

use std::path::{Path, PathBuf};

use brolga_front::{EnvironmentId, Mutability, Session};
use brolga_reader::Datum;
use brolga_runtime::fault::FaultKind;
use brolga_runtime::primitives::implement_primitives;
use brolga_runtime::value::{Pair, Str};
use brolga_runtime::{Fault, Outcome, Runtime, Value};
use brolga_source::{Diagnostic, Severity};
use brolga_tree::Item;

use super::Evaluator;
use super::datum::Converter;
use super::executable::{attach_evaluator, global_cell, step};
use crate::prepare::Embedded;

brolga_abi::eval_primitives!(implement_primitives);

/// Programs ask for an environment in loops, so all those with the same imports start out as one.
fn environment(rt: &mut Runtime, import_sets: Value) -> Outcome<Pair> {
    let mut converter = Converter::new(rt);
    let import_sets = import_sets.list_items()?.map(|set| converter.convert(set));
    let import_sets: Vec<Datum> = import_sets.collect::<Outcome<_>>()?;
    let key = format!("{import_sets:?}");
    Evaluator::with(|evaluator| {
        let (environment, items) = match evaluator.environments.get(&key) {
            Some(&known) => (known, Vec::new()),
            None => {
                let (shared, items) =
                    new_environment(evaluator.session(), &import_sets, Mutability::Frozen)?;
                evaluator.environments.insert(key, shared);
                evaluator.shared_imports.insert(shared, import_sets);
                (shared, items)
            }
        };
        let thunk = evaluator.prepare(rt, &items);
        Ok(rt.cons((environment.0 as usize).into(), thunk))
    })
}

fn new_environment(
    session: &mut Session,
    import_sets: &[Datum],
    mutability: Mutability,
) -> Outcome<(EnvironmentId, Vec<Item>)> {
    session.environment(import_sets, mutability).map_err(|errors| first_error(session, &errors))
}

fn prepare(rt: &mut Runtime, value: Value, environment: Value) -> Outcome {
    let mut converter = Converter::new(rt);
    let form = converter.convert(value).map_err(|fault| fault.blame("eval"))?;
    let embedded = converter.into_embedded();
    Evaluator::with(|evaluator| expand(rt, evaluator, &form, environment, embedded))
        .map_err(|fault| fault.blame("eval"))
}

fn prepare_form(rt: &mut Runtime, number: usize, environment: Value) -> Outcome {
    Evaluator::with(|evaluator| {
        let form = evaluator.loaded_forms[number].clone();
        expand(rt, evaluator, &form, environment, Embedded::default())
    })
    .map_err(|fault| fault.blame("load"))
}

fn expand(
    rt: &mut Runtime,
    evaluator: &mut Evaluator,
    form: &Datum,
    environment: Value,
    embedded: Embedded,
) -> Outcome {
    let (session, _) = evaluator.front.ready();
    let holder = environment.view::<Pair>();
    let environment = match holder.and_then(|it| it.car().view::<usize>()) {
        Some(number) => EnvironmentId(number as u32),
        None => session.interaction_environment(),
    };
    let mut expanded = session.expand(environment, form);
    // The form may be a definition, for which the environment needs a top level of its own.
    if expanded.is_err()
        && let Some((holder, imports)) = holder.zip(evaluator.shared_imports.get(&environment))
    {
        let (own, _) = new_environment(session, imports, Mutability::Mutable)?;
        holder.set_car(rt, (own.0 as usize).into());
        expanded = session.expand(own, form);
    }
    let items = expanded.map_err(|errors| first_error(session, &errors))?;
    Ok(evaluator.prepare_with(rt, &items, true, embedded))
}

fn read_forms(rt: &mut Runtime, name: Str) -> Outcome {
    Evaluator::with(|evaluator| {
        let session = evaluator.session();
        let path = find_file(session, Path::new(&name.to_utf8())).ok_or_else(|| {
            Fault::new("cannot find the file", &[name.into()]).of_kind(FaultKind::File)
        })?;
        let forms = session.read_file(&path).map_err(|errors| {
            let is_readable = std::fs::File::open(&path).is_ok();
            let kind = if is_readable { FaultKind::Read } else { FaultKind::File };
            first_error(session, &errors).of_kind(kind)
        })?;
        let first = evaluator.loaded_forms.len();
        evaluator.loaded_forms.extend(forms);
        Ok(rt.list((first..evaluator.loaded_forms.len()).map(Value::from)))
    })
    .map_err(|fault: Fault| fault.blame("load"))
}

/// Looks in the current folder, then beside the files read so far, latest first. The `.scm` may
/// be left out.
fn find_file(session: &Session, name: &Path) -> Option<PathBuf> {
    let folders = session.files_read().iter().rev().filter_map(|file| file.path.parent());
    let paths = std::iter::once(name.to_owned()).chain(folders.map(|folder| folder.join(name)));
    paths
        .flat_map(|path| [path.clone(), path.with_added_extension("scm")])
        .find(|path| path.exists() && !path.is_dir())
}

/// Words the first error on one line, for an error object.
fn first_error(session: &Session, diagnostics: &[Diagnostic]) -> Fault {
    let error = diagnostics.iter().find(|it| it.severity == Severity::Error);
    let Diagnostic { message, primary, hints, .. } = error.expect("a failure has an error");
    let mut text = match session.sources().locate(primary.span) {
        Some(location) => format!("{location}: {message}"),
        None => message.clone(),
    };
    let details = std::iter::once(&primary.text).chain(hints).filter(|text| !text.is_empty());
    details.for_each(|detail| text.extend(["; ", detail]));
    Fault::new(text, &[])
}
