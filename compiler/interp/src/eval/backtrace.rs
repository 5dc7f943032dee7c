//! The backtraces of interpreted code, where there is no compiled code.

use brolga_runtime::{Runtime, Value, report};
use brolga_source::SourceMap;

use super::Evaluator;
use crate::machine::CapturedStack;
use crate::objects::CodePlace;

pub fn describe(
    rt: &Runtime,
    sources: &SourceMap,
    places: impl Iterator<Item = CodePlace>,
) -> String {
    report::backtrace(places.filter(|it| sources.is_user(it.span())), |place| {
        let location = sources.locate(place.span()).expect("the user's code is in a file");
        report::Frame {
            procedure: place.procedure.view().map_or("", |name| rt.symbols.name(name)),
            file: &location.file.name,
            line: location.line,
            column: location.column,
        }
    })
}

/// Takes the place of `%backtrace`.
pub extern "C" fn of_continuation(rt: &mut Runtime, continuation: Value) -> Value {
    // SAFETY: the library passes only what `%capture` has made.
    let places = unsafe { CapturedStack::from_value(continuation) }.places(Value::FALSE);
    let text = Evaluator::enter(rt, |evaluator| {
        evaluator.with_expander(|it| evaluator.rt(|rt| describe(rt, it.sources(), places)))
    });
    rt.string_from_utf8(&text).into()
}
