//! All that the code of a profiled executable has and no other: it starts the sampler, and notes
//! where it leaves for code that has no frame pointers. See [`brolga_abi::sampling`].

use std::mem::offset_of;

use brolga_abi::sampling::{self, Departure, Exit};
use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::types::{I32, I64};

use super::Emitter;
use crate::unit::{LinkSymbol, Unit};

const FRAME_POINTER: i32 = offset_of!(Departure, frame_pointer) as i32;

impl Emitter<'_> {
    /// Opens the program's first function, and does nothing in any other.
    pub fn start_sampling(&mut self) {
        let Some(descriptor) = self.shared.sample_log else { return };
        if self.unit == Unit::Function(self.program.main) {
            let (context, tables) = (self.context(), self.address(LinkSymbol::Tables, 0));
            let descriptor = self.ins().iconst(I32, i64::from(descriptor));
            self.call_c(sampling::START, &[context, tables, descriptor], &[]);
        }
    }

    /// Precedes a call.
    pub(super) fn note_departure(&mut self, callee: LinkSymbol) {
        let (Some(_), LinkSymbol::Import(name)) = (self.shared.sample_log, callee) else { return };
        let index = self.notes.exits.len() as i64;
        self.notes.exits.push((self.site, name));
        // Both fields are written with one store.
        let function = self.address(LinkSymbol::Unit(self.unit), 0);
        let exit = self.ins().iadd_imm_s(function, index << (8 * offset_of!(Exit, index)));
        let departure = self.address(LinkSymbol::Import(sampling::DEPARTURE), 0);
        self.store(departure, offset_of!(Departure, exit) as i32, exit);
        let frame_pointer = self.ins().get_frame_pointer(I64);
        self.store(departure, FRAME_POINTER, frame_pointer);
    }

    /// Follows a call of a C function.
    pub(super) fn note_return(&mut self) {
        if self.shared.sample_log.is_some() {
            let (departure, zero) =
                (self.address(LinkSymbol::Import(sampling::DEPARTURE), 0), self.word(0));
            self.store(departure, FRAME_POINTER, zero);
        }
    }
}
