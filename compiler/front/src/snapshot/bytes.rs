//! The bytes of a snapshot, and how plain data is put in them. A snapshot is read only by the very
//! build of Brolga that wrote it, so the format is not stable and reading it cannot fail.

use std::any::{Any, TypeId};
use std::ffi::OsString;
use std::hash::Hash;
use std::ops::Range;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub trait Portable: Sized {
    fn write(&self, writer: &mut SnapshotWriter);
    fn read(reader: &mut Reader) -> Self;
}

/// Tells one shared object from the others of its type.
pub type SharedIdentity = (u64, u64);

#[derive(Default)]
pub struct SnapshotWriter {
    pub bytes: Vec<u8>,
    /// The number of each shared object that has been written.
    numbers: FxHashMap<(TypeId, SharedIdentity), usize>,
}

pub struct Reader<'a> {
    bytes: &'a [u8],
    shared: Vec<Box<dyn Any>>,
}

impl SnapshotWriter {
    /// Seven bits a byte, least significant first.
    pub fn number(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }

    pub fn slice(&mut self, bytes: &[u8]) {
        self.number(bytes.len() as u64);
        self.bytes.extend_from_slice(bytes);
    }

    pub fn all<'a, T: Portable + 'a>(&mut self, items: impl ExactSizeIterator<Item = &'a T>) {
        self.number(items.len() as u64);
        for item in items {
            item.write(self);
        }
    }

    /// Writes an object's contents the first time, and its number after that.
    pub fn shared<T: Any>(
        &mut self,
        identity: SharedIdentity,
        contents: impl FnOnce(&mut SnapshotWriter),
    ) {
        if let Some(&number) = self.numbers.get(&(TypeId::of::<T>(), identity)) {
            return self.number(number as u64 + 1);
        }
        self.number(0);
        contents(self);
        self.numbers.insert((TypeId::of::<T>(), identity), self.numbers.len());
    }
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8]) -> Reader<'a> {
        Reader { bytes, shared: Vec::new() }
    }

    pub fn number(&mut self) -> u64 {
        let length = 1 + self.bytes.iter().take_while(|byte| **byte >= 0x80).count();
        let digits = self.take(length).iter();
        digits.rfold(0, |number, digit| number << 7 | u64::from(digit & 0x7f))
    }

    pub fn slice(&mut self) -> &'a [u8] {
        let length = self.number() as usize;
        self.take(length)
    }

    pub fn text(&mut self) -> &'a str {
        str::from_utf8(self.slice()).expect("text was written")
    }

    fn take(&mut self, length: usize) -> &'a [u8] {
        self.bytes.split_off(..length).expect("the snapshot is whole")
    }

    pub fn get<T: Portable>(&mut self) -> T {
        T::read(self)
    }

    pub fn shared<T: Any + Clone>(&mut self, contents: impl FnOnce(&mut Self) -> T) -> T {
        if let Some(number) = self.number().checked_sub(1) {
            return self.shared[number as usize]
                .downcast_ref::<T>()
                .expect("the types agree")
                .clone();
        }
        let object = contents(self);
        self.shared.push(Box::new(object.clone()));
        object
    }
}

/// Makes a struct portable, given the fields to keep and the values of the others.
macro_rules! portable_struct {
    ($type:ident { $($field:tt),* $(; $($other:ident: $value:expr),+)? }) => {
        impl Portable for $type {
            fn write(&self, writer: &mut SnapshotWriter) {
                $(self.$field.write(writer);)*
            }

            fn read(reader: &mut Reader) -> Self {
                $type { $($field: reader.get(),)* $($($other: $value),+)? }
            }
        }
    };
}

/// Makes an enum portable, given a number for each variant and a name for each of its fields.
macro_rules! portable_enum {
    ($type:ident { $($number:literal => $variant:ident $(($($field:ident),+))?),+ $(,)? }) => {
        impl Portable for $type {
            fn write(&self, writer: &mut SnapshotWriter) {
                match self {
                    $($type::$variant $(($($field),+))? => {
                        writer.number($number);
                        $($($field.write(writer);)+)?
                    })+
                }
            }

            fn read(reader: &mut Reader) -> Self {
                match reader.number() {
                    $($number => {
                        $($(let $field = reader.get();)+)?
                        $type::$variant $(($($field),+))?
                    })+
                    _ => unreachable!("a variant was written"),
                }
            }
        }
    };
}

/// Makes a type portable through a pair of closures.
macro_rules! portable {
    (
        $type:ty $(where $($parameter:ident $(: $bound:path)?),+)?,
        |$this:ident, $writer:ident| $write:expr,
        |$reader:ident| $read:expr
    ) => {
        impl$(<$($parameter: Portable $(+ $bound + Eq)?),+>)? Portable for $type {
            fn write(&self, $writer: &mut SnapshotWriter) {
                let $this = self;
                $write;
            }

            fn read($reader: &mut Reader) -> Self {
                $read
            }
        }
    };
}
pub(super) use {portable, portable_enum, portable_struct};

portable!(u64, |it, writer| writer.number(*it), |reader| reader.number());
portable!(u32, |it, writer| writer.number((*it).into()), |reader| reader.number() as u32);
portable!(usize, |it, writer| writer.number(*it as u64), |reader| reader.number() as usize);
portable!(bool, |it, writer| writer.number((*it).into()), |reader| reader.number() != 0);
portable!(String, |it, writer| writer.slice(it.as_bytes()), |reader| reader.text().into());
portable!(Arc<str>, |it, writer| writer.slice(it.as_bytes()), |reader| reader.text().into());
portable!(PathBuf, |it, writer| writer.slice(it.as_os_str().as_encoded_bytes()), |reader| {
    OsString::from_vec(reader.slice().into()).into()
});
portable!(Range<usize>, |it, writer| (it.start, it.end).write(writer), |reader| reader.get()
    ..reader.get());
portable!(Box<T> where T, |it, writer| T::write(it, writer), |reader| Box::new(reader.get()));
portable!(
    Vec<T> where T,
    |it, writer| writer.all(it.iter()),
    |reader| (0..reader.number()).map(|_| reader.get()).collect()
);
portable!(
    Rc<[T]> where T,
    |it, writer| writer.all(it.iter()),
    |reader| reader.get::<Vec<T>>().into()
);
portable!(
    Option<T> where T,
    |it, writer| writer.all(it.iter()),
    |reader| reader.get::<bool>().then(|| reader.get())
);
portable!(
    (A, B) where A, B,
    |it, writer| {
        it.0.write(writer);
        it.1.write(writer);
    },
    |reader| (reader.get(), reader.get())
);
portable!(
    FxHashMap<K, V> where K: Hash, V,
    |it, writer| {
        writer.number(it.len() as u64);
        for (key, value) in it {
            key.write(writer);
            value.write(writer);
        }
    },
    |reader| (0..reader.number()).map(|_| reader.get()).collect()
);
