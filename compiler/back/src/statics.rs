//! Lays out the globals, literals and closed procedures as data, so that start-up does no work.

use brolga_abi::layout::{Header, Kind, WORD_BYTES};
use brolga_abi::{Tag, Word};
use brolga_middle::Program;
use brolga_middle::analysis::Census;
use brolga_middle::ir::{Atom, Literals, Op, Proc};
use brolga_number::{Number, Real};
use brolga_tree::{Constant, GlobalId};
use rustc_hash::FxHashMap;

/// The contents of one word of static data, or an operand that needs no computing.
#[derive(Clone, Copy, Debug)]
pub enum StaticWord {
    Bits(u64),
    /// A tagged pointer, as a distance from the start of the statics.
    Pointer(u32),
    /// The head of a procedure that captures nothing.
    Code(Proc),
}

pub struct Statics {
    /// The globals come first.
    pub words: Vec<StaticWord>,
    pub global_count: usize,
    /// The program's, with the symbols that argument-count errors need.
    pub literals: Literals,
    globals: FxHashMap<GlobalId, usize>,
    objects: FxHashMap<Atom, StaticWord>,
    /// Words still to be filled in. A worklist, since literals can be very long or cyclic.
    pending: Vec<(usize, Atom)>,
}

impl Statics {
    pub fn new(program: &Program, census: &Census) -> Statics {
        let mut globals = FxHashMap::default();
        for operation in census.conts().flat_map(|cont| program[cont].operations()) {
            if let Op::Global(global) | Op::SetGlobal(global) = operation.op {
                let next = globals.len();
                globals.entry(global).or_insert(next);
            }
        }
        let mut statics = Statics {
            words: vec![StaticWord::Bits(Word::UNASSIGNED.0); globals.len()],
            global_count: globals.len(),
            literals: program.literals.clone(),
            globals,
            objects: FxHashMap::default(),
            pending: Vec::new(),
        };
        program.hooks().for_each(|proc| statics.add(Atom::Procedure(proc)));
        census.conts().for_each(|cont| program[cont].for_each_atom(|atom| statics.add(atom)));
        while let Some((index, atom)) = statics.pending.pop() {
            statics.add(atom);
            statics.words[index] = statics.constant(atom);
        }
        for procedure in census.escaping.iter().map(|&proc| &program[proc]) {
            statics.literals.intern(&procedure.describe_arity());
            procedure.name.iter().for_each(|name| _ = statics.literals.intern(name));
        }
        statics
    }

    /// The distance of a global from the start of the statics.
    pub fn global_offset(&self, global: GlobalId) -> u32 {
        (self.globals[&global] * WORD_BYTES) as u32
    }

    /// The value of an operand that is not a variable.
    pub fn constant(&self, atom: Atom) -> StaticWord {
        immediate(atom).map_or_else(|| self.objects[&atom], |word| StaticWord::Bits(word.0))
    }

    fn add(&mut self, atom: Atom) {
        if immediate(atom).is_some() || self.objects.contains_key(&atom) {
            return;
        }
        let pointer = match atom {
            Atom::Var(_) | Atom::Word(_) => return,
            Atom::Float(bits) => self.real(&Real::Flonum(f64::from_bits(bits))),
            Atom::Procedure(proc) => self.object(Tag::Procedure, [StaticWord::Code(proc)]),
            Atom::Object(id) => self.literal(self.literals.get(id).clone()),
        };
        self.objects.insert(atom, pointer);
    }

    fn literal(&mut self, constant: Constant) -> StaticWord {
        let (tag, length, members) = match constant {
            Constant::Pair(car, cdr) => (Tag::Pair, None, vec![car, cdr]),
            Constant::Vector(items) => (Tag::Vector, Atom::count(items.len()).word(), items),
            Constant::Bytevector(bytes) => return self.raw(Kind::Bytevector, bytes.len(), &bytes),
            Constant::NumericVector(element, bytes) => {
                return self.raw(element.kind(), bytes.len(), &bytes);
            }
            Constant::String(text) => {
                let bytes: Vec<u8> =
                    text.chars().flat_map(|it| u32::from(it).to_le_bytes()).collect();
                return self.raw(Kind::String, text.chars().count(), &bytes);
            }
            Constant::Number(Number::Real(real)) => return self.real(&real),
            Constant::Number(Number::Complex(parts)) => {
                return self.compound(Kind::Complex, &parts);
            }
            other => unreachable!("{other:?} is an immediate"),
        };
        let pointer = self.object(tag, length.map(|word| StaticWord::Bits(word.0)));
        for member in members {
            self.pending.push((self.words.len(), self.literals.atom(member)));
            self.words.push(StaticWord::Bits(0));
        }
        pointer
    }

    fn real(&mut self, real: &Real) -> StaticWord {
        match real {
            Real::Flonum(value) => match Word::flonum(*value) {
                Some(word) => StaticWord::Bits(word.0),
                None => self.raw(Kind::Flonum, 1, &value.to_le_bytes()),
            },
            Real::Ratio(ratio) => {
                let parts = [ratio.numerator().clone(), ratio.denominator().clone().into()];
                self.compound(Kind::Ratio, &parts.map(Real::Integer))
            }
            Real::Integer(value) => {
                if let Some(word) = i64::try_from(value).ok().and_then(Word::fixnum) {
                    return StaticWord::Bits(word.0);
                }
                let (_, limbs) = value.as_sign_words();
                let kind =
                    if *value < 0.into() { Kind::NegativeBignum } else { Kind::PositiveBignum };
                let bytes: Vec<u8> = limbs.iter().flat_map(|limb| limb.to_le_bytes()).collect();
                self.raw(kind, limbs.len(), &bytes)
            }
        }
    }

    fn compound(&mut self, kind: Kind, parts: &[Real; 2]) -> StaticWord {
        let [first, second] = [self.real(&parts[0]), self.real(&parts[1])];
        self.object(Tag::Object, [StaticWord::Bits(Header::new(kind, 2).0), first, second])
    }

    fn raw(&mut self, kind: Kind, length: usize, bytes: &[u8]) -> StaticWord {
        let word = |chunk: &[u8]| {
            StaticWord::Bits(chunk.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)))
        };
        let header = StaticWord::Bits(Header::new(kind, length).0);
        self.object(Tag::Object, std::iter::once(header).chain(bytes.chunks(WORD_BYTES).map(word)))
    }

    fn object(&mut self, tag: Tag, words: impl IntoIterator<Item = StaticWord>) -> StaticWord {
        let pointer = StaticWord::Pointer((self.words.len() * WORD_BYTES) as u32 + tag as u32);
        self.words.extend(words);
        pointer
    }
}

fn immediate(atom: Atom) -> Option<Word> {
    match atom {
        Atom::Float(bits) => Word::flonum(f64::from_bits(bits)),
        _ => atom.word(),
    }
}
