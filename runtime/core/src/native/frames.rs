//! Walks frames, and reads what the executable's tables say of them.

use std::cell::Cell;

use brolga_abi::layout::{CodeAddress, WORD_BYTES};
use brolga_abi::program::{CallSite, Position, PositionIndex, Program, Run, Table};

use crate::{Value, report};

/// A frame that is waiting for a call to return.
#[derive(Clone, Copy)]
pub struct Frame {
    /// Where the address that the call returns to is kept.
    pub return_slot: *mut usize,
    /// The frame's slots lie below this. It holds the caller's frame pointer, and the next word the
    /// frame's own return address.
    pub pointer: *mut usize,
}

/// The frames from one up to a given return slot, on the stack or in a copy of part of it.
#[derive(Clone, Copy)]
pub struct Frames {
    next: Frame,
    end: *mut usize,
    /// How far the copy lies from the stack, whose addresses its frame pointers still are.
    displacement: usize,
}

impl Frames {
    /// # Safety
    ///
    /// The chain of frame pointers from `first` must lead to a frame whose return slot is `end`,
    /// and last as long as the walk.
    pub unsafe fn new(first: Frame, end: *mut usize, displacement: usize) -> Frames {
        Frames { next: first, end, displacement }
    }
}

impl Frame {
    /// The caller of the frame with this pointer.
    ///
    /// # Safety
    ///
    /// It must be a frame pointer.
    pub unsafe fn above(pointer: *mut usize) -> Frame {
        // SAFETY: a frame pointer leads to the saved frame pointer.
        let saved = unsafe { pointer.read() };
        Frame { return_slot: pointer.wrapping_add(1), pointer: saved as *mut usize }
    }
}

impl Iterator for Frames {
    type Item = Frame;

    #[inline]
    fn next(&mut self) -> Option<Frame> {
        let frame = Some(self.next).filter(|it| it.return_slot != self.end)?;
        // SAFETY: `new` requires a whole chain.
        self.next = unsafe { Frame::above(frame.pointer) };
        self.next.pointer = self.next.pointer.wrapping_byte_add(self.displacement);
        Some(frame)
    }
}

const CACHE_SIZE: usize = 256;

/// An executable's tables. In the interpreter there are none.
pub struct FrameTable {
    program: Option<&'static Program>,
    /// Recent look-ups, since a deep stack repeats a few return addresses.
    cache: [Cell<Option<&'static CallSite>>; CACHE_SIZE],
}

pub(super) fn entries<T>(table: &Table<T>) -> &'static [T] {
    // SAFETY: tables exist only in an executable's data, where they describe arrays that never go
    // away.
    unsafe { std::slice::from_raw_parts(table.start, table.length) }
}

pub(super) fn text(program: &Program) -> &'static str {
    // SAFETY: the compiler writes only UTF-8 there.
    unsafe { std::str::from_utf8_unchecked(entries(&program.text)) }
}

impl FrameTable {
    pub fn new(program: Option<&'static Program>) -> FrameTable {
        FrameTable { program, cache: [const { Cell::new(None) }; CACHE_SIZE] }
    }

    /// `None` if generated code makes no call that returns there.
    #[inline]
    pub(super) fn call_site(&self, return_address: usize) -> Option<&'static CallSite> {
        let program = self.program?;
        let offset = program.code_offset(CodeAddress(u32::try_from(return_address).ok()?));
        let cached = &self.cache[return_address % CACHE_SIZE];
        cached.get().filter(|site| site.return_offset == offset).or_else(|| {
            let sites = entries(&program.call_sites);
            cached.set(
                sites
                    .binary_search_by_key(&offset, |site| site.return_offset)
                    .ok()
                    .map(|index| &sites[index]),
            );
            cached.get()
        })
    }

    /// Whether an instruction is certainly the program's own. Those after its last call are missed.
    pub(super) fn is_generated(&self, address: usize) -> bool {
        let Some(program) = self.program else { return false };
        let length = entries(&program.call_sites).last().map_or(0, |site| site.return_offset.0);
        address.wrapping_sub(program.code_start as usize) < length as usize
    }

    #[inline]
    fn site_of(&self, frame: Frame) -> (&'static Program, &'static CallSite) {
        // SAFETY: frames come only from walks, during which their slots are valid.
        let site = self.call_site(unsafe { frame.return_slot.read() });
        self.program.zip(site).expect("every call has an entry in the frame table")
    }

    #[inline]
    pub fn visit_roots(&self, frame: Frame, mut visit: impl FnMut(Value)) {
        let (program, site) = self.site_of(frame);
        for &depth in &entries(&program.live_slots)[site.live.range()] {
            // SAFETY: the compiler lists only slots of the frame that hold values during the call.
            visit(unsafe {
                frame.pointer.byte_sub(depth as usize * WORD_BYTES).cast::<Value>().read()
            });
        }
    }

    pub(super) fn globals(&self) -> impl Iterator<Item = Value> {
        // SAFETY: every global holds a value.
        self.program
            .into_iter()
            .flat_map(|it| entries(&it.globals))
            .map(|&word| unsafe { Value::from_word(word) })
    }

    /// The user's calls that a frame stands for, innermost first. Each stands alone, so that
    /// inlined copies of one call are equal.
    #[inline]
    pub(super) fn positions(&self, frame: Frame) -> impl Iterator<Item = Position> + use<> {
        let (program, site) = self.site_of(frame);
        let all = entries(&program.positions);
        let chain = std::iter::successors(all.get(site.position.0 as usize), |it| {
            all.get(it.inlined_at.0 as usize)
        });
        chain.map(|&position| Position { inlined_at: PositionIndex::NONE, ..position })
    }

    pub(super) fn describe(&self, position: Position) -> report::Frame<'static> {
        let Position { procedure, file, line, column, .. } = position;
        let string = |run: Run| self.program.map_or("", |program| &text(program)[run.range()]);
        report::Frame { procedure: string(procedure), file: string(file), line, column }
    }

    pub fn procedure_name(&self, code: CodeAddress) -> Option<&'static str> {
        let program = self.program?;
        let procedures = entries(&program.procedures);
        let index =
            procedures.binary_search_by_key(&program.code_offset(code), |it| it.code).ok()?;
        Some(&text(program)[procedures[index].name.range()])
    }
}
