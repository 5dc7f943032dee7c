//! The stack, and the continuations that its frames become.
//!
//! Frames run on a small stack. Whenever it fills, a continuation is captured or the collector is
//! about to run, its waiting frames move to immutable segments on the heap. Returning from the
//! lowest frame copies one segment back. Segments are short, so capture costs the same at any
//! depth, and those that have grown old are not scanned by minor collections.

use brolga_abi::layout::WORD_BYTES;
use brolga_runtime::value::{Pair, Vector};
use brolga_runtime::{Runtime, Value};

use crate::bytecode::{Instruction, LiveSet, Register};
use crate::objects::{CodeObject, CodePlace, address_as_value, value_as_address, word_address};

const STACK_WORDS: usize = 16 * 1024;
/// A segment is longer than this only if it is a single frame.
const SEGMENT_WORDS: usize = 32;

/// The lowest frame seems to have been called from here.
static BENEATH_STACK: [Instruction; 3] = [
    Instruction::Call { base: Register::RETURN, count: 0 },
    Instruction::Operand(Value::FALSE),
    Instruction::Underflow,
];

/// The return address of the lowest frame.
pub fn underflow_address() -> *const Instruction {
    &BENEATH_STACK[2]
}

/// The address of a frame's first register.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct RegisterFrame(*mut Value);

/// # Safety
///
/// For all of these, the frame must be on the stack or in a live segment, the registers must be
/// within it, and those that are read must be live.
impl RegisterFrame {
    #[inline(always)]
    pub unsafe fn get(self, register: Register) -> Value {
        // SAFETY: see above.
        unsafe { self.at(register).0.read() }
    }

    #[inline(always)]
    pub unsafe fn set(self, register: Register, value: Value) {
        // SAFETY: see above.
        unsafe { self.at(register).0.write(value) }
    }

    #[inline(always)]
    pub unsafe fn row<'frame>(self, first: Register, count: usize) -> &'frame [Value] {
        // SAFETY: see above.
        unsafe { std::slice::from_raw_parts(self.at(first).0, count) }
    }

    /// Copies registers to lower ones.
    #[inline(always)]
    pub unsafe fn slide(self, from: Register, to: Register, count: usize) {
        for index in 0..count {
            // SAFETY: see above. The volatile read keeps a few moves from becoming a library call.
            unsafe { self.at(to).0.add(index).write(self.at(from).0.add(index).read_volatile()) }
        }
    }

    #[inline(always)]
    pub unsafe fn set_arguments(self, arguments: impl IntoIterator<Item = Value>) {
        for (index, argument) in (0..).zip(arguments) {
            // SAFETY: see above.
            unsafe { self.set(Register::FIRST_ARGUMENT.plus(index), argument) }
        }
    }

    /// The frame that starts at one of this frame's registers.
    #[inline(always)]
    pub fn at(self, register: Register) -> RegisterFrame {
        RegisterFrame(self.0.wrapping_add(register.0 as usize))
    }

    /// The frame that made the call which returns to this address.
    #[inline(always)]
    pub unsafe fn caller(self, return_address: *const Instruction) -> RegisterFrame {
        // SAFETY: a return address follows a call and its live set.
        unsafe {
            let Instruction::Call { base, .. } = *return_address.sub(2) else {
                std::hint::unreachable_unchecked()
            };
            RegisterFrame(self.0.sub(base.0 as usize))
        }
    }

    #[inline(always)]
    pub unsafe fn return_address(self) -> *const Instruction {
        // SAFETY: see above.
        value_as_address(unsafe { self.get(Register::RETURN) })
    }

    #[inline(always)]
    fn words_above(self, lower: RegisterFrame) -> usize {
        (self.0 as usize - lower.0 as usize) / WORD_BYTES
    }

    /// Clears what a waiting frame of this size will not read again. It keeps its code.
    #[inline]
    unsafe fn forget_dead(self, size: usize, live: &LiveSet) {
        // SAFETY: see above.
        unsafe {
            if !live.contains(Register::PROCEDURE) {
                self.set(Register::PROCEDURE, CodeObject::of(self.get(Register::PROCEDURE)).into());
            }
            for register in (Register::FIRST_ARGUMENT.0..size as u32).map(Register) {
                if !live.contains(register) {
                    self.set(register, Value::FALSE);
                }
            }
        }
    }
}

/// A chain of segments, or `#f` when no frame is waiting. A segment is a vector of the fields
/// below, then its frames as they lay on the stack.
#[derive(Clone, Copy)]
pub struct CapturedStack(Value);

impl CapturedStack {
    pub const EMPTY: CapturedStack = CapturedStack(Value::FALSE);

    const BELOW: usize = 0;
    /// The words of frames in this segment and all below it.
    const DEPTH: usize = 1;
    /// Where the topmost frame goes on.
    const RESUME_ADDRESS: usize = 2;
    const FIELDS: usize = 3;

    /// # Safety
    ///
    /// The value must have been made from a continuation.
    pub unsafe fn from_value(value: Value) -> CapturedStack {
        CapturedStack(value)
    }

    pub fn is_empty(self) -> bool {
        !self.0.is_true()
    }

    #[inline]
    fn depth(self) -> usize {
        let segment = self.0.view::<Vector>();
        segment.and_then(|segment| segment.elements().get(CapturedStack::DEPTH).view()).unwrap_or(0)
    }

    pub fn bytes(self) -> usize {
        self.depth() * WORD_BYTES
    }

    #[inline]
    fn top_segment(self) -> Option<Segment> {
        let fields = self.0.view::<Vector>()?.elements();
        Some(Segment {
            lowest: RegisterFrame(word_address(self.0, 1 + CapturedStack::FIELDS)),
            words: fields.len() - CapturedStack::FIELDS,
            resume_address: value_as_address(fields.get(CapturedStack::RESUME_ADDRESS)),
            below: CapturedStack(fields.get(CapturedStack::BELOW)),
        })
    }

    /// The calls that led to a running frame with this origin, innermost first.
    pub fn places(self, origin: Value) -> impl Iterator<Item = CodePlace> {
        let with_origin = |(place, origin)| [place].into_iter().chain(CodePlace::in_origin(origin));
        CodePlace::in_origin(origin).chain(self.frames().flat_map(with_origin))
    }

    /// Each waiting frame's place and origin, innermost first.
    fn frames(self) -> impl Iterator<Item = (CodePlace, Value)> {
        let segments = std::iter::successors(self.top_segment(), |above| above.below.top_segment());
        segments.flat_map(|segment| {
            let mut frame = segment.lowest.at(Register(segment.words as u32));
            let mut address = segment.resume_address;
            // SAFETY: a segment is whole frames, each ending where its call's frame began.
            std::iter::from_fn(move || unsafe {
                if frame == segment.lowest {
                    return None;
                }
                frame = frame.caller(address);
                let code = CodeObject::of(frame.get(Register::PROCEDURE));
                let place = CodePlace::new(code.name(), code.span_before(address));
                address = frame.return_address();
                Some((place, frame.get(Register::ORIGIN)))
            })
        })
    }
}

impl From<CapturedStack> for Value {
    fn from(continuation: CapturedStack) -> Value {
        continuation.0
    }
}

#[derive(Clone, Copy)]
struct Segment {
    lowest: RegisterFrame,
    words: usize,
    resume_address: *const Instruction,
    below: CapturedStack,
}

pub struct Stack {
    words: Vec<Value>,
    /// No frame may end above this. The words beyond let a segment come back below any frame.
    limit: RegisterFrame,
    /// What the lowest frame returns to.
    pub below: CapturedStack,
}

impl Stack {
    pub fn new() -> Stack {
        let limit = RegisterFrame(std::ptr::null_mut());
        let mut stack = Stack { words: Vec::new(), limit, below: CapturedStack::EMPTY };
        stack.reserve(0);
        stack
    }

    /// Makes room for a frame of this size. The stack must be empty.
    pub fn reserve(&mut self, frame_size: usize) {
        let usable = STACK_WORDS.max(2 * frame_size);
        if self.words.capacity() < usable + SEGMENT_WORDS {
            self.words = Vec::with_capacity(usable + SEGMENT_WORDS);
            self.limit = RegisterFrame(self.words.as_mut_ptr().wrapping_add(usable));
        }
    }

    #[inline(always)]
    pub fn has_room(&self, frame: RegisterFrame, frame_size: usize) -> bool {
        frame.0.wrapping_add(frame_size) <= self.limit.0
    }

    /// Makes a list's elements the frame's arguments and counts them, if it is proper and fits.
    ///
    /// # Safety
    ///
    /// The frame must be the running one.
    #[inline]
    pub unsafe fn spread(&self, frame: RegisterFrame, mut list: Value) -> Option<usize> {
        let mut register = Register::FIRST_ARGUMENT;
        while list != Value::NULL {
            let pair: Pair = list.view()?;
            if frame.at(register).0 >= self.limit.0 {
                return None;
            }
            // SAFETY: the register is below the limit, and no frame is above this one.
            unsafe { frame.set(register, pair.car()) };
            (register, list) = (register.plus(1), pair.cdr());
        }
        Some((register.0 - Register::FIRST_ARGUMENT.0) as usize)
    }

    #[inline(always)]
    fn bottom(&mut self) -> RegisterFrame {
        RegisterFrame(self.words.as_mut_ptr())
    }

    /// Empties the stack, and starts a frame that returns to the continuation.
    #[inline]
    pub fn restart(&mut self, below: CapturedStack) -> RegisterFrame {
        self.below = below;
        let frame = self.bottom();
        // SAFETY: the stack is never without room.
        unsafe { frame.set(Register::RETURN, address_as_value(underflow_address())) };
        frame
    }

    /// Moves the frames below this one to the heap, and gives what this one returns to.
    /// The stack must be restarted afterwards.
    ///
    /// # Safety
    ///
    /// The frame must be the running one, with its return address in place.
    pub unsafe fn seal(&mut self, rt: &mut Runtime, frame: RegisterFrame) -> CapturedStack {
        let (bottom, depth_below) = (self.bottom(), self.below.depth());
        let mut sealed = self.below;
        let mut above: Option<Vector> = None;
        let mut end = frame;
        // SAFETY: return addresses lead from frame to frame, down to the bottom.
        unsafe {
            while end != bottom {
                let start = Stack::prepare_segment(bottom, end);
                let words = end.words_above(start);
                let segment = rt.vector(CapturedStack::FIELDS + words, []);
                let depth = depth_below + end.words_above(bottom);
                let fields = [self.below.into(), depth.into(), end.get(Register::RETURN)];
                // The segment is new, so these stores need no write barrier.
                let first = word_address(segment.into(), 1);
                first.cast::<[Value; CapturedStack::FIELDS]>().write(fields);
                first.add(CapturedStack::FIELDS).copy_from_nonoverlapping(start.0, words);
                match above.replace(segment) {
                    Some(above) => above.elements().set(rt, CapturedStack::BELOW, segment.into()),
                    None => sealed = CapturedStack(segment.into()),
                }
                end = start;
            }
        }
        sealed
    }

    /// Cleans as many of the frames below `end` as make a segment, and gives the lowest.
    #[inline]
    unsafe fn prepare_segment(bottom: RegisterFrame, end: RegisterFrame) -> RegisterFrame {
        let mut start = end;
        // SAFETY: as for `seal`. A return address follows its call's live set.
        unsafe {
            while start != bottom {
                let address = start.return_address();
                let caller = start.caller(address);
                if start != end && end.words_above(caller) > SEGMENT_WORDS {
                    break;
                }
                if let Instruction::Live(live) = &*address.sub(1) {
                    caller.forget_dead(start.words_above(caller), live);
                }
                start = caller;
            }
        }
        start
    }

    /// Copies the next segment onto the empty stack. Gives the frame that returns to it, of which
    /// only the return address is set.
    #[inline]
    pub fn refill(&mut self) -> Option<RegisterFrame> {
        let segment = self.below.top_segment()?;
        let bottom = self.bottom();
        let top = bottom.at(Register(segment.words as u32));
        // SAFETY: each of these frames was on the stack before, and the stack never shrinks.
        unsafe {
            bottom.0.copy_from_nonoverlapping(segment.lowest.0, segment.words);
            top.set(Register::RETURN, address_as_value(segment.resume_address));
        }
        self.restart(segment.below);
        Some(top)
    }
}
