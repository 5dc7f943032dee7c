//! The program's constants, symbols and record types.

use brolga_abi::Word;
use brolga_abi::word::Immediate;
use brolga_number::{Number, Real};
use brolga_tree::{Constant, ConstantId, Name};
use rustc_hash::FxHashMap;

use super::{Atom, RecordTypes};

#[derive(Clone, Debug)]
pub struct Literals {
    constants: Vec<Constant>,
    symbols: Vec<Name>,
    symbol_words: FxHashMap<Name, Word>,
    pub record_types: RecordTypes,
}

impl Literals {
    pub fn new(constants: &[Constant]) -> Literals {
        let mut literals = Literals {
            constants: constants.to_vec(),
            symbols: Vec::new(),
            symbol_words: FxHashMap::default(),
            record_types: RecordTypes::default(),
        };
        // Numbering in source order keeps the symbols of one `case` close, for its jump table.
        for constant in constants {
            if let Constant::Symbol(name) = constant {
                literals.intern(name);
            }
        }
        literals
    }

    pub fn get(&self, id: ConstantId) -> &Constant {
        &self.constants[id.0 as usize]
    }

    pub fn all(&self) -> &[Constant] {
        &self.constants
    }

    pub fn atom(&self, id: ConstantId) -> Atom {
        match self.get(id) {
            Constant::Null => Atom::NULL,
            Constant::Unspecified => Atom::UNSPECIFIED,
            Constant::Eof => Atom::Word(Word::EOF),
            Constant::Unassigned => Atom::Word(Word::UNASSIGNED),
            Constant::Boolean(value) => Atom::Word(Word::boolean(*value)),
            Constant::Char(value) => Atom::Word(Word::char(*value)),
            Constant::Symbol(name) => Atom::Word(self.symbol_words[name]),
            Constant::Number(Number::Real(Real::Flonum(value))) => Atom::Float(value.to_bits()),
            Constant::Number(Number::Real(Real::Integer(value))) => {
                let fixnum = i64::try_from(value).ok().and_then(Word::fixnum);
                fixnum.map_or(Atom::Object(id), Atom::Word)
            }
            _ => Atom::Object(id),
        }
    }

    /// The value of an operand that is a constant integer of at most two words.
    pub fn integer(&self, atom: Atom) -> Option<i128> {
        let Atom::Object(id) = atom else { return atom.fixnum().map(i128::from) };
        let Constant::Number(Number::Real(Real::Integer(value))) = self.get(id) else {
            return None;
        };
        value.try_into().ok()
    }

    /// The low 64 bits of an operand that is a constant integer, in two's complement.
    pub fn low_word(&self, atom: Atom) -> Option<u64> {
        let Atom::Object(id) = atom else { return atom.fixnum().map(|it| it as u64) };
        let Constant::Number(Number::Real(Real::Integer(value))) = self.get(id) else {
            return None;
        };
        Some(value & u64::MAX)
    }

    pub fn add_integer(&mut self, value: i128) -> Atom {
        if let Some(word) = value.try_into().ok().and_then(Word::fixnum) {
            return Atom::Word(word);
        }
        self.constants.push(Constant::Number(Number::Real(Real::Integer(value.into()))));
        Atom::Object(ConstantId(self.constants.len() as u32 - 1))
    }

    pub fn intern(&mut self, name: &str) -> Word {
        if let Some(&word) = self.symbol_words.get(name) {
            return word;
        }
        let word = Word::immediate(Immediate::Symbol, self.symbols.len() as u64);
        self.symbols.push(name.into());
        self.symbol_words.insert(name.into(), word);
        word
    }

    /// The symbol of a name that has been interned.
    pub fn symbol(&self, name: &str) -> Option<Word> {
        self.symbol_words.get(name).copied()
    }

    pub fn symbols(&self) -> &[Name] {
        &self.symbols
    }

    pub fn symbol_name(&self, word: Word) -> Option<&Name> {
        self.symbols.get(word.payload(Immediate::Symbol)? as usize)
    }
}
