//! Tells a [`Witness`] what transformers look at.
//!
//! A primitive is taken to be unrepeatable unless it is known to be otherwise. So a new one can
//! make a build slower to repeat, but never stale.

use std::path::Path;
use std::rc::Rc;

use brolga_abi::{Primitive, Type};
use brolga_front::{Look, Witness};
use brolga_runtime::primitives::{self, Entry};
use brolga_runtime::value::Str;
use brolga_runtime::{Runtime, Value, os_text};

use crate::eval::Evaluator;

macro_rules! list {
    ($(
        $variant:ident $name:literal $function:ident $parameters:tt -> $result:ident, $effect:ident;
    )*) => {
        &[$(Primitive::$variant),*]
    };
}

/// The areas that work only on values, or reach files only through the expander.
const INWARD_AREAS: [&[Primitive]; 8] = [
    brolga_abi::control_primitives!(list),
    brolga_abi::data_primitives!(list),
    brolga_abi::element_primitives!(list),
    brolga_abi::eval_primitives!(list),
    brolga_abi::machine_number_primitives!(list),
    brolga_abi::number_primitives!(list),
    brolga_abi::text_primitives!(list),
    brolga_abi::weak_primitives!(list),
];

const PORT_AREA: &[Primitive] = brolga_abi::port_primitives!(list);

/// Does nothing the second time.
pub fn report_to(witness: Rc<dyn Witness>, evaluator: &Evaluator) {
    let primitives = &mut evaluator.machine.borrow_mut().primitives;
    if primitives.is_watched() {
        return;
    }
    let watched = Primitive::ALL.iter().copied().filter(|&it| !is_inward(it));
    let watcher = move |rt: &mut Runtime, primitive, arguments: &[Value]| {
        report(&*witness, rt, primitive, arguments);
    };
    primitives.watch(watched, Box::new(watcher));
}

fn is_inward(primitive: Primitive) -> bool {
    use Primitive::*;
    match primitive {
        Entropy => false,
        IsEof | EofObject | IsPort | IsInputPort | IsOutputPort | IsTextualPort | IsBinaryPort
        | OpenInputString | OpenInputBytevector | OpenOutputString | OpenOutputBytevector
        | TranscodedPort | PortServer | UseR6rsNotation | Shortened | JiffiesPerSecond => true,
        // A transformer's input and command line are empty, and to have a port is not to print.
        StandardInput | StandardOutput | StandardError | CommandLine => true,
        _ => INWARD_AREAS.iter().any(|area| area.contains(&primitive)),
    }
}

fn report(witness: &dyn Witness, rt: &mut Runtime, primitive: Primitive, arguments: &[Value]) {
    let name = |value: &Value| Some(os_text::os_string(&value.view::<Str>()?.to_utf8()));
    match (primitive, arguments) {
        (Primitive::OpenFile | Primitive::OpenFilePort, [_, path, ..])
            if let Some(path) = name(path) =>
        {
            witness.before(Look::Contents(Path::new(&path)));
        }
        (Primitive::FileExists, [path]) if let Some(path) = name(path) => {
            witness.before(Look::Presence(Path::new(&path)));
        }
        (Primitive::EnvironmentVariable, [variable]) if let Some(variable) = name(variable) => {
            witness.before(Look::Variable(&variable));
        }
        _ if is_use_of_open_port(primitive) && !arguments.contains(&standard_error(rt)) => {}
        _ => witness.before(Look::Unrepeatable),
    }
}

/// What that port holds was reported when it was opened.
fn is_use_of_open_port(primitive: Primitive) -> bool {
    PORT_AREA.contains(&primitive) && primitive.description().parameters.contains(&Type::Port)
}

/// The only port that a transformer can print to.
fn standard_error(rt: &mut Runtime) -> Value {
    let Some(Entry::Nullary(port)) = primitives::entry(Primitive::StandardError) else {
        unreachable!("it takes nothing")
    };
    port(rt)
}
