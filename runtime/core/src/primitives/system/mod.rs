//! The primitives on files, folders, commands, workers and the state of the process.

mod attributes;
mod children;
mod clocks;
mod descriptors;
mod error_names;
mod exchange;
mod folders;
mod paths;
mod runnable;
mod spawn;
mod state;
mod users;

use std::cell::Cell;

use attributes::*;
use children::*;
pub(crate) use children::{Children, collect_status, prepare_for_child};
use clocks::*;
use descriptors::*;
use error_names::*;
use exchange::*;
use folders::*;
use spawn::spawn;
use state::*;
use users::*;

use super::implement_primitives;
use crate::value::{Bytevector, Str, Symbol};
use crate::workers::crew::*;
use crate::{Outcome, Runtime, Value, os_text};

brolga_abi::system_primitives!(implement_primitives);

impl Runtime {
    /// For a primitive that serves several procedures: has any failure blame the one named.
    pub(crate) fn on_behalf_of<T>(
        &mut self,
        who: Symbol,
        action: impl FnOnce(&mut Runtime) -> Outcome<T>,
    ) -> Outcome<T> {
        action(self).map_err(|fault| fault.blame(self.symbols.name(who)))
    }
}

fn release_resource(rt: &mut Runtime, handle: Value) {
    rt.release_resource(handle);
}

fn system_string_to_bytes(rt: &mut Runtime, string: Str) -> Bytevector {
    let bytes = os_text::encode(&string.to_utf8());
    rt.bytevector(bytes.len(), bytes)
}

fn bytes_to_system_string(rt: &mut Runtime, bytevector: Bytevector) -> Outcome<Str> {
    rt.check_room(bytevector.cells().len() * size_of::<char>())?;
    let bytes: Vec<u8> = bytevector.cells().iter().map(Cell::get).collect();
    Ok(rt.string_from_os(&bytes))
}
