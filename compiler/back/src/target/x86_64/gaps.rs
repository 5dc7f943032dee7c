//! The parts of the code whose sizes depend on where things end up: jumps, and the padding that
//! keeps a small loop within as few lines of the instruction cache as can hold it.

use iced_x86::ConditionCode;

pub const LINE_BYTES: u32 = 64;
/// A longer loop gains little from being aligned.
const MAX_ALIGNED_BYTES: u32 = 3 * LINE_BYTES;
const SHORT_JUMP_BYTES: u32 = 2;

/// A position in the code that stays true as gaps grow.
#[derive(Clone, Copy, Default)]
pub struct Anchor {
    pub bytes_before: u32,
    pub gaps_before: u32,
}

#[derive(Clone, Copy)]
pub enum Filling {
    Jump(ConditionCode),
    /// Before a loop, whose end is the gap's `other` mark.
    Padding,
}

pub struct Gap {
    pub at: Anchor,
    pub filling: Filling,
    /// Where the jump goes, or the loop ends.
    pub other: Anchor,
    bytes: u32,
}

impl Gap {
    pub fn new(at: Anchor, filling: Filling) -> Gap {
        let bytes = if matches!(filling, Filling::Padding) { 0 } else { SHORT_JUMP_BYTES };
        Gap { at, filling, other: at, bytes }
    }
}

/// Gaps whose sizes are settled.
pub struct Gaps {
    gaps: Vec<Gap>,
    /// The bytes of the first so many.
    totals: Vec<u32>,
}

impl Gaps {
    /// Lengthens the jumps that do not reach, until all do.
    pub fn settle(gaps: Vec<Gap>) -> Gaps {
        let mut gaps = Gaps { totals: vec![0; gaps.len() + 1], gaps };
        gaps.add_up();
        loop {
            gaps.add_up();
            if !gaps.lengthen_jumps() {
                return gaps;
            }
        }
    }

    pub fn offset(&self, mark: Anchor) -> u32 {
        mark.bytes_before + self.totals[mark.gaps_before as usize]
    }

    /// Whether the code counts on starting a line.
    pub fn has_aligned_loop(&self) -> bool {
        let is_aligned = |(index, gap): (usize, &Gap)| {
            matches!(gap.filling, Filling::Padding) && self.loop_bytes(index) <= MAX_ALIGNED_BYTES
        };
        self.gaps.iter().enumerate().any(is_aligned)
    }

    fn loop_bytes(&self, padding: usize) -> u32 {
        let gap = &self.gaps[padding];
        self.offset(gap.other) - (gap.at.bytes_before + self.totals[padding + 1])
    }

    /// Sizes the padding on the way.
    fn add_up(&mut self) {
        let mut total = 0;
        for index in 0..self.gaps.len() {
            if matches!(self.gaps[index].filling, Filling::Padding) {
                let start = self.gaps[index].at.bytes_before + total;
                self.gaps[index].bytes = padding(start, self.loop_bytes(index));
            }
            self.totals[index] = total;
            total += self.gaps[index].bytes;
        }
        self.totals[self.gaps.len()] = total;
    }

    fn lengthen_jumps(&mut self) -> bool {
        let mut has_grown = false;
        for index in 0..self.gaps.len() {
            let gap = &self.gaps[index];
            if let Filling::Jump(condition) = gap.filling
                && gap.bytes == SHORT_JUMP_BYTES
                && i8::try_from(self.reach(gap)).is_err()
            {
                self.gaps[index].bytes = if condition == ConditionCode::None { 5 } else { 6 };
                has_grown = true;
            }
        }
        has_grown
    }

    fn reach(&self, jump: &Gap) -> i32 {
        self.offset(jump.other) as i32 - (self.offset(jump.at) + jump.bytes) as i32
    }

    /// Gives the code with its gaps filled.
    pub fn fill(&self, between: &[u8]) -> Vec<u8> {
        let mut code = Vec::with_capacity(between.len() + self.totals[self.gaps.len()] as usize);
        let mut copied = 0;
        for gap in &self.gaps {
            code.extend(&between[copied..gap.at.bytes_before as usize]);
            copied = gap.at.bytes_before as usize;
            match gap.filling {
                Filling::Jump(condition) => {
                    write_jump(&mut code, condition, gap.bytes, self.reach(gap))
                }
                Filling::Padding => write_padding(&mut code, gap.bytes as usize),
            }
        }
        code.extend(&between[copied..]);
        code
    }
}

/// The least that saves a loop a line.
fn padding(start: u32, loop_bytes: u32) -> u32 {
    let lines = (start % LINE_BYTES + loop_bytes).div_ceil(LINE_BYTES);
    let is_worthwhile = loop_bytes <= MAX_ALIGNED_BYTES && lines > loop_bytes.div_ceil(LINE_BYTES);
    if is_worthwhile { LINE_BYTES - start % LINE_BYTES } else { 0 }
}

fn write_jump(code: &mut Vec<u8>, condition: ConditionCode, bytes: u32, reach: i32) {
    // The conditions are numbered as in the opcodes, but from one.
    match ((condition as u8).checked_sub(1), bytes) {
        (None, SHORT_JUMP_BYTES) => return code.extend([0xeb, reach as u8]),
        (Some(condition), SHORT_JUMP_BYTES) => return code.extend([0x70 + condition, reach as u8]),
        (None, _) => code.push(0xe9),
        (Some(condition), _) => code.extend([0x0f, 0x80 + condition]),
    }
    code.extend(reach.to_le_bytes());
}

fn write_padding(code: &mut Vec<u8>, mut bytes: usize) {
    const NO_OPERATIONS: [&[u8]; 10] = [
        &[0x90],
        &[0x66, 0x90],
        &[0x0f, 0x1f, 0x00],
        &[0x0f, 0x1f, 0x40, 0],
        &[0x0f, 0x1f, 0x44, 0, 0],
        &[0x66, 0x0f, 0x1f, 0x44, 0, 0],
        &[0x0f, 0x1f, 0x80, 0, 0, 0, 0],
        &[0x0f, 0x1f, 0x84, 0, 0, 0, 0, 0],
        &[0x66, 0x0f, 0x1f, 0x84, 0, 0, 0, 0, 0],
        &[0x66, 0x2e, 0x0f, 0x1f, 0x84, 0, 0, 0, 0, 0],
    ];
    while bytes > 0 {
        let length = bytes.min(NO_OPERATIONS.len());
        code.extend(NO_OPERATIONS[length - 1]);
        bytes -= length;
    }
}
