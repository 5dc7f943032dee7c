//! Keeps the index of built-in names on a thread of its own, as it cannot be shared or moved.

use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Sender};

use brolga_doc::Index;

type Question = Box<dyn FnOnce(&mut Index) + Send>;

pub struct Librarian(Sender<Question>);

impl Librarian {
    pub fn start() -> io::Result<Librarian> {
        let (sender, questions) = mpsc::channel::<Question>();
        super::spawn(move || {
            let mut index = Index::new();
            for question in questions {
                if panic::catch_unwind(AssertUnwindSafe(|| question(&mut index))).is_err() {
                    index = Index::new();
                }
            }
        })?;
        Ok(Librarian(sender))
    }

    /// Gives the default if the index fails.
    pub fn ask<T: Default + Send + 'static>(
        &self,
        question: impl FnOnce(&mut Index) -> T + Send + 'static,
    ) -> T {
        let (sender, answer) = mpsc::channel();
        let _ = self.0.send(Box::new(move |index| _ = sender.send(question(index))));
        answer.recv().unwrap_or_default()
    }
}
