//! Shared sequences that can be cut and joined without copying.
//!
//! A recursive macro passes most of its operands on to itself. If each turn copied them, a use
//! with n operands would take memory in proportion to n squared.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::{Deref, Range};
use std::rc::Rc;

/// Sequences up to this long are copied, which costs less than sharing them.
const SHORT: usize = 16;

pub struct Rope<T> {
    node: Rc<ItemsNode<T>>,
    start: u32,
    end: u32,
}

enum ItemsNode<T> {
    Flat(Vec<T>),
    /// The pieces, and all their elements once someone has needed them side by side.
    Joined(Vec<Rope<T>>, OnceCell<Vec<T>>),
}

impl<T: Clone> Rope<T> {
    pub fn len(&self) -> usize {
        (self.end - self.start) as usize
    }

    pub fn is_empty(&self) -> bool {
        self.start == self.end
    }

    fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The smallest piece that holds a range of this sequence, and the range within its node.
    fn narrow(&self, range: Range<usize>) -> (&Rc<ItemsNode<T>>, Range<usize>) {
        let (mut node, mut start) = (&self.node, self.start as usize + range.start);
        'descend: while let ItemsNode::Joined(pieces, _) = &**node {
            let mut offset = start;
            for piece in pieces {
                if offset + range.len() <= piece.len() {
                    (node, start) = (&piece.node, piece.start as usize + offset);
                    continue 'descend;
                }
                let Some(rest) = offset.checked_sub(piece.len()) else { break };
                offset = rest;
            }
            break;
        }
        (node, start..start + range.len())
    }

    pub fn at(&self, index: usize) -> Option<&T> {
        if index >= self.len() {
            return None;
        }
        let (node, range) = self.narrow(index..index + 1);
        let ItemsNode::Flat(elements) = &**node else {
            unreachable!("one element is in one piece")
        };
        Some(&elements[range.start])
    }

    pub fn part(&self, range: Range<usize>) -> Rope<T> {
        let (node, range) = self.narrow(range);
        Rope { node: node.clone(), start: range.start as u32, end: range.end as u32 }
    }

    /// The elements, for one look. Unlike dereferencing, this keeps no copy.
    pub fn glance(&self) -> Cow<'_, [T]> {
        match &*self.node {
            ItemsNode::Flat(elements) => Cow::Borrowed(&elements[self.range()]),
            ItemsNode::Joined(..) => Cow::Owned(gather(&self.node, self.range())),
        }
    }

    /// Equal for sequences that are the very same.
    pub fn identity(&self) -> (*const (), u32, u32) {
        (Rc::as_ptr(&self.node).cast(), self.start, self.end)
    }
}

fn gather<T: Clone>(node: &ItemsNode<T>, range: Range<usize>) -> Vec<T> {
    let mut all = Vec::with_capacity(range.len());
    let mut pending = vec![(node, range)];
    while let Some((node, range)) = pending.pop() {
        let pieces = match node {
            ItemsNode::Flat(elements) => {
                all.extend_from_slice(&elements[range]);
                continue;
            }
            ItemsNode::Joined(pieces, _) => pieces,
        };
        let mut end: usize = pieces.iter().map(Rope::len).sum();
        for piece in pieces.iter().rev() {
            let start = end - piece.len();
            let (from, to) = (range.start.max(start), range.end.min(end));
            if from < to {
                let first = piece.start as usize + (from - start);
                pending.push((&piece.node, first..first + (to - from)));
            }
            end = start;
        }
    }
    all
}

impl<T: Clone> Deref for Rope<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        let elements = match &*self.node {
            ItemsNode::Flat(elements) => elements,
            ItemsNode::Joined(pieces, flat) => {
                flat.get_or_init(|| gather(&self.node, 0..pieces.iter().map(Rope::len).sum()))
            }
        };
        &elements[self.range()]
    }
}

impl<T> Clone for Rope<T> {
    fn clone(&self) -> Rope<T> {
        Rope { node: self.node.clone(), ..*self }
    }
}

impl<T> From<Vec<T>> for Rope<T> {
    fn from(elements: Vec<T>) -> Rope<T> {
        Rope { start: 0, end: elements.len() as u32, node: Rc::new(ItemsNode::Flat(elements)) }
    }
}

/// Builds a sequence from single elements and other sequences.
pub struct Joiner<T> {
    pieces: Vec<Rope<T>>,
    loose: Vec<T>,
}

impl<T: Clone> Joiner<T> {
    pub fn starting_with(loose: Vec<T>) -> Joiner<T> {
        Joiner { pieces: Vec::new(), loose }
    }

    pub fn len(&self) -> usize {
        self.loose.len() + self.pieces.iter().map(Rope::len).sum::<usize>()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn push(&mut self, element: T) {
        self.loose.push(element);
    }

    pub fn append(&mut self, items: &Rope<T>) {
        if items.len() <= SHORT {
            return self.loose.extend_from_slice(&items.glance());
        }
        self.end_piece();
        self.pieces.push(items.clone());
    }

    fn end_piece(&mut self) {
        if !self.loose.is_empty() {
            self.pieces.push(std::mem::take(&mut self.loose).into());
        }
    }

    pub fn finish(mut self) -> Rope<T> {
        if self.pieces.is_empty() {
            return self.loose.into();
        }
        self.end_piece();
        let length = self.len();
        let node = Rc::new(ItemsNode::Joined(self.pieces, OnceCell::new()));
        Rope { node, start: 0, end: length as u32 }.part(0..length)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cutting_and_joining_agree_with_vectors() {
        let mut model: Vec<usize> = (0..100).collect();
        let mut items = Rope::from(model.clone());
        for turn in 0..200 {
            let (cut, skip) = (turn * 37 % model.len(), turn % 3);
            let mut joiner = Joiner::starting_with(vec![1000 + turn]);
            joiner.append(&items.part(cut..model.len()));
            joiner.append(&items.part(skip.min(cut)..cut));
            model = [&[1000 + turn], &model[cut..], &model[skip.min(cut)..cut]].concat();
            items = joiner.finish();
            assert_eq!(items.glance(), model);
            assert_eq!(items.at(cut), model.get(cut));
        }
        assert_eq!(*items, *model);
    }
}
