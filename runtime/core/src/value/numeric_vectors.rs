//! Vectors of unboxed numbers. A bytevector is the one whose elements are bytes.

use std::cell::Cell;

use brolga_abi::element::{Element, Encoded, Scalar};
use brolga_abi::nan;

use super::sequences::raw_contents;
use super::{RawBytes, Value, view};
use crate::Runtime;

#[derive(Clone, Copy, Debug)]
pub struct NumericVector {
    object: Value,
    element: Element,
}

view!(
    NumericVector,
    |value| {
        let element = Element::of_vector(value.header()?)?;
        Some(NumericVector { object: value, element })
    },
    |this| this.object
);

impl NumericVector {
    #[inline]
    pub fn element(self) -> Element {
        self.element
    }

    #[inline]
    pub fn cells(self) -> &'static [Cell<u8>] {
        // SAFETY: the header of every numeric vector counts bytes.
        unsafe { raw_contents(self.object) }
    }

    #[inline]
    pub fn length(self) -> usize {
        self.cells().len() >> self.element.bytes().ilog2()
    }

    /// The bytes of some of the elements.
    #[inline]
    pub fn part(self, indices: std::ops::Range<usize>) -> &'static [Cell<u8>] {
        &self.cells()[indices.start * self.element.bytes()..indices.end * self.element.bytes()]
    }

    pub fn get(self, index: usize) -> Scalar {
        let mut encoded = Encoded::default();
        for (byte, cell) in encoded.iter_mut().zip(self.part(index..index + 1)) {
            *byte = cell.get();
        }
        self.element.decode(encoded)
    }

    /// The bits of each float or part of a complex number, with plain NaNs settled. `None` for a
    /// vector of integers.
    #[inline]
    pub fn float_bits(self) -> Option<impl Iterator<Item = u64>> {
        fn read<const BYTES: usize>(cells: &[Cell<u8>]) -> [u8; BYTES] {
            std::array::from_fn(|index| cells[index].get())
        }
        let is_single = match self.element {
            Element::F32 | Element::C64 => true,
            Element::F64 | Element::C128 => false,
            _ => return None,
        };
        let floats = self.cells().chunks_exact(if is_single { 4 } else { 8 });
        Some(floats.map(move |cells| {
            let float = match is_single {
                true => f32::from_le_bytes(read(cells)).into(),
                false => f64::from_le_bytes(read(cells)),
            };
            nan::settle(float).to_bits()
        }))
    }

    #[inline]
    pub fn raw_bytes(self) -> RawBytes {
        RawBytes(std::ptr::from_ref(self.cells()) as *const [u8])
    }
}

impl Runtime {
    /// A vector whose elements lie as these bytes do.
    pub fn numeric_vector_of(&mut self, element: Element, bytes: &[u8]) -> NumericVector {
        self.numeric_vector(element, bytes.len() / element.bytes(), bytes.iter().copied())
    }

    /// Pads with zeros if the bytes run out. The length is trusted to fit.
    pub fn numeric_vector(
        &mut self,
        element: Element,
        length: usize,
        bytes: impl IntoIterator<Item = u8>,
    ) -> NumericVector {
        // SAFETY: the header of every numeric vector counts bytes.
        let object = unsafe { self.raw_object(element.kind(), length * element.bytes(), bytes) };
        NumericVector { object, element }
    }
}
