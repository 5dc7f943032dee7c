//! The ports that exist, and what becomes of them at a collection and at exit.

use std::cell::RefCell;
use std::mem::ManuallyDrop;
use std::rc::{Rc, Weak};

use super::file::{File, write_error};
use super::kinds::{Device, Direction, Unit};
use super::output::Buffering;
use super::port::{Port, PortState};
use super::streams::Streams;
use crate::fault::FaultKind;
use crate::heap::{Client, Generations, Heap, Registered, Survivors, Tracer};
use crate::printer::notation::{Notation, R7RS};
use crate::report::ERROR_STATUS;
use crate::{Fault, Runtime};

pub struct State {
    table: Registered<PortTable>,
    pub(crate) notation: &'static Notation,
    pub(super) fails_at_exit: bool,
    pub(super) command_line: Vec<String>,
    pub(super) streams: Option<Rc<Streams>>,
    /// Is shown each new port that has a medium.
    pub(super) on_opening: Option<fn(&mut Runtime, Port)>,
}

#[derive(Default)]
struct PortTable {
    /// Not roots: a port that nothing else reaches is closed and forgotten.
    all: Generations<(Port, Rc<PortState>)>,
    /// By descriptor, each made when first asked for.
    standard: [Option<Port>; 3],
    buffer_bytes: usize,
    /// Writes that failed when the program could not be told.
    losses: Vec<Fault>,
}

thread_local! {
    /// Of each runtime on this thread. The list is never freed, which spares a thread destructor.
    static TABLES: ManuallyDrop<RefCell<Vec<Weak<RefCell<PortTable>>>>> =
        const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

/// Flushes every port, even one that is in use, and says whether there is any runtime.
///
/// # Safety
///
/// The operation that was interrupted must never go on.
pub(crate) unsafe fn flush_interrupted_ports() -> bool {
    TABLES.with(|tables| {
        let Ok(tables) = tables.try_borrow() else { return true };
        let mut has_runtime = false;
        for table in tables.iter().filter_map(Weak::upgrade) {
            has_runtime = true;
            // SAFETY: the caller vouches that whoever holds the table or a buffer is done with it.
            unsafe {
                for (port, _) in (*table.as_ptr()).all.all() {
                    port.flush_interrupted();
                }
            }
        }
        has_runtime
    })
}

impl State {
    /// Whether some operation on the ports has begun and not finished.
    pub(crate) fn is_busy(&self) -> bool {
        let Ok(table) = self.table.try_borrow_mut() else { return true };
        table.all.all().iter().any(|(port, _)| port.is_busy())
    }

    pub(crate) fn new(heap: &mut Heap) -> State {
        let table = Registered::default();
        heap.register(&table);
        TABLES.with(|tables| {
            let mut tables = tables.borrow_mut();
            tables.retain(|table| table.strong_count() > 0);
            tables.push(Rc::downgrade(&table));
        });
        State {
            table,
            notation: &R7RS,
            fails_at_exit: false,
            command_line: Vec::new(),
            streams: None,
            on_opening: None,
        }
    }

    pub(super) fn all(&self) -> Vec<Port> {
        self.table.borrow().all.all().iter().map(|&(port, _)| port).collect()
    }

    pub(super) fn add(&mut self, port: Port, state: Rc<PortState>) {
        self.table.borrow_mut().all.push((port, state));
    }
}

impl Client for PortTable {
    fn trace(&self, tracer: &mut Tracer) {
        for &port in self.standard.iter().flatten() {
            tracer.root(port.into());
        }
    }

    /// Flushes, closes and frees the ports that have died.
    fn sweep(&mut self, survivors: Survivors) {
        self.all.sweep(
            survivors.is_major(),
            |&(port, _)| survivors.contains(port.into()),
            |(port, state)| {
                if !matches!(state.device, Device::Memory) {
                    self.losses.extend(port.close().err());
                }
                self.buffer_bytes -= state.counted_bytes.get();
            },
        );
    }

    fn audit(&self, tracer: &mut Tracer) {
        for &(port, _) in self.all.all() {
            tracer.root(port.into());
        }
    }

    fn external_bytes(&self) -> usize {
        self.buffer_bytes
    }
}

impl Runtime {
    #[cold]
    pub(super) fn recount_port(&mut self, old_bytes: usize, new_bytes: usize) {
        let mut table = self.ports.table.borrow_mut();
        table.buffer_bytes = table.buffer_bytes - old_bytes + new_bytes;
        drop(table);
        self.note_external(new_bytes.saturating_sub(old_bytes));
    }

    /// Flushes every port. [`Runtime::finish`] reports any that fail.
    pub fn flush_ports(&mut self) {
        let PortTable { all, losses, .. } = &mut *self.ports.table.borrow_mut();
        losses.extend(all.all().iter().filter_map(|(port, _)| port.flush().err()));
        if let Some(flush) = self.flush_foreign_streams {
            flush();
        }
    }

    /// Flushes every port as the program ends, reports any output that was lost, and gives the
    /// exit status. A loss turns success into failure.
    pub fn finish(&mut self, mut status: u8) -> u8 {
        self.flush_ports();
        self.print_heap_statistics();
        for Fault(loss) in std::mem::take(&mut self.ports.table.borrow_mut().losses) {
            let failure = if let FaultKind::Exit(quiet) = loss.kind {
                quiet
            } else {
                write_error(&format!("error: {}\n", loss.message));
                ERROR_STATUS
            };
            status = if status == 0 { failure } else { status };
        }
        status.max(self.ports.fails_at_exit.into())
    }

    /// For a worker, whose caller will report these itself.
    pub(crate) fn forget_earlier_failures(&mut self) {
        self.ports.table.borrow_mut().losses.clear();
        self.ports.fails_at_exit = false;
    }

    /// Sets what `command-line` returns: the program's name, then its arguments.
    pub fn set_command_line(&mut self, words: Vec<String>) {
        self.ports.command_line = words;
    }

    pub(super) fn standard_port(&mut self, descriptor: libc::c_int) -> Port {
        if let Some(port) = self.ports.table.borrow().standard[descriptor as usize] {
            return port;
        }
        let name = ["standard input", "standard output", "standard error"][descriptor as usize];
        let tied =
            (descriptor != libc::STDOUT_FILENO).then(|| self.standard_port(libc::STDOUT_FILENO));
        let file = File::standard(descriptor, name, tied);
        let buffering = match descriptor {
            libc::STDOUT_FILENO => Buffering::for_file(&file),
            _ => Buffering::None,
        };
        let reads = descriptor == libc::STDIN_FILENO;
        let (device, direction) = (Device::Standard(name.to_owned()), Direction::of(reads, !reads));
        let port = self.port_on(Rc::new(file), Unit::Char, device, direction, buffering);
        self.ports.table.borrow_mut().standard[descriptor as usize] = Some(port);
        port
    }
}
