//! The workers of one call: forking them, carrying their reports, and seeing that they end.
//!
//! A worker that has reported waits until it is killed. Should its report name an object that has
//! died in the caller meanwhile, the caller sends it a newer census, and it reports again.

use std::cell::RefCell;
use std::ffi::c_int;
use std::rc::Rc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use brolga_abi::layout::RecordType;
use libc::pid_t;

use super::board::Board;
use super::channel::WorkerChannel;
use super::decode::{DecodedMessage, Setback, decode};
use super::encode::{EncodedMessage, Heritage, encode};
use crate::os_error::{OsError, system_call};
use crate::primitives::ports::ignore_failed_write_signals;
use crate::primitives::system::{collect_status, prepare_for_child};
use crate::report::ERROR_STATUS;
use crate::value::{Pair, Symbol};
use crate::{Fault, Outcome, Runtime, Value, os};

static IS_WORKER: AtomicBool = AtomicBool::new(false);

/// A worker must end when its Scheme code does, and never go back to a REPL.
pub fn is_worker() -> bool {
    IS_WORKER.load(Relaxed)
}

struct Crew {
    /// The procedure that errors blame.
    who: &'static str,
    board: Board,
    heritage: Heritage,
    /// In the caller: the workers that have yet to report.
    awaited: Vec<Worker>,
    /// In the caller: those that have been killed, and are reaped together.
    dismissed: Vec<Worker>,
    /// In a worker: its number, and its way to the caller.
    post: Option<(usize, WorkerChannel)>,
}

struct Worker {
    number: usize,
    /// `None` once it has been reaped.
    id: Option<pid_t>,
    /// A copy of the caller inherits this structure, but not the process.
    parent: u32,
    channel: WorkerChannel,
}

impl Worker {
    fn own_id(&self) -> Option<pid_t> {
        self.id.filter(|_| self.parent == std::process::id())
    }

    fn kill(&self) {
        if let Some(id) = self.own_id() {
            // SAFETY: the call takes no pointers, and the process is an unreaped child of ours.
            unsafe { libc::kill(id, libc::SIGKILL) };
        }
    }

    /// A process that was ending already keeps its own status.
    fn reap(&mut self) -> Option<c_int> {
        self.kill();
        let id = self.own_id()?;
        self.id = None;
        collect_status(id, 0).ok()?
    }

    fn obituary(&mut self) -> Fault {
        let (message, number) = match self.reap() {
            Some(status) if status < 0 => ("a worker was killed by signal", -status),
            Some(status) => ("a worker ended before its work was done, with status", status),
            None => return Fault::new("a worker was lost", &[]),
        };
        Fault::new(message, &[(number as usize).into()])
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.reap();
    }
}

fn crew_of(rt: &Runtime, handle: Value) -> Outcome<Rc<RefCell<Crew>>> {
    let gone = || Fault::new("the workers of this parallel map have been dismissed", &[]).blame("");
    rt.resource(handle).ok_or_else(gone)
}

fn cannot_start(error: OsError) -> Fault {
    error.fault("start a worker", &[])
}

pub fn processor_count(_: &mut Runtime) -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

pub fn make_crew(rt: &mut Runtime, who: Symbol, items: usize, workers: usize) -> Outcome {
    let board = rt.on_behalf_of(who, |rt| {
        rt.permit_outside_effect()?;
        Board::new(items, workers).map_err(cannot_start)
    })?;
    rt.symbols.keep_for_ever(who);
    let heritage = Heritage {
        objects: rt.heap.order_census(),
        symbol_count: rt.symbols.immediate_count(),
        record_types: rt.data.record_types.count(),
    };
    rt.context.needs_attention = true;
    let who = rt.symbols.name(who);
    let crew = Crew { who, board, heritage, awaited: vec![], dismissed: vec![], post: None };
    Ok(rt.new_resource(RefCell::new(crew)))
}

pub fn fork_workers(rt: &mut Runtime, handle: Value) -> Outcome<bool> {
    let crew = crew_of(rt, handle)?;
    let mut crew = crew.borrow_mut();
    prepare_for_child(rt);
    ignore_failed_write_signals();
    for number in 0..crew.board.worker_count() {
        match crew.fork(number) {
            Ok(()) if crew.post.is_some() => {
                rt.forget_earlier_failures();
                return Ok(true);
            }
            Ok(()) => {}
            Err(error) if number == 0 => return Err(cannot_start(error).blame(crew.who)),
            // Fewer workers give the same result.
            Err(_) => break,
        }
    }
    Ok(false)
}

fn become_worker(parent: u32) {
    IS_WORKER.store(true, Relaxed);
    // SAFETY: the call takes no pointers.
    unsafe { libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL) };
    // The caller may have died before that took effect.
    if std::os::unix::process::parent_id() != parent {
        os::exit(ERROR_STATUS);
    }
}

impl Crew {
    fn fork(&mut self, number: usize) -> Result<(), OsError> {
        let (channel, workers_end) = WorkerChannel::pair()?;
        let parent = std::process::id();
        // SAFETY: no other system thread of ours is at work, so the copy inherits no held lock.
        let id = system_call(|| unsafe { libc::fork() })? as pid_t;
        if id == 0 {
            become_worker(parent);
            self.awaited.clear();
            self.post = Some((number, workers_end));
        } else {
            self.awaited.push(Worker { number, id: Some(id), parent, channel });
        }
        Ok(())
    }

    fn dismiss(&mut self, index: usize) {
        let worker = self.awaited.remove(index);
        worker.kill();
        self.dismissed.push(worker);
    }

    /// The report of the worker at an index, if all of it has arrived.
    fn hear_from(
        &mut self,
        rt: &mut Runtime,
        index: usize,
        noted_types: &[RecordType],
    ) -> Outcome<Option<DecodedMessage>> {
        let worker = &mut self.awaited[index];
        let received = worker.channel.receive_if_ready().map_err(|_| worker.obituary())?;
        let Some(message) = received else { return Ok(None) };
        let census = self.heritage.objects.borrow();
        // SAFETY: the message is from a worker of this crew, and this is the crew's census.
        match unsafe { decode(rt, &census, &message, noted_types) } {
            Ok(decoded) => Ok(Some(decoded)),
            Err(Setback::Fault(fault)) => Err(fault),
            Err(Setback::Stale) => {
                worker.channel.send(&[census.bits()]).map_err(|_| worker.obituary())?;
                Ok(None)
            }
        }
    }
}

pub fn claim_items(rt: &mut Runtime, handle: Value) -> Outcome<Option<Pair>> {
    let crew = crew_of(rt, handle)?;
    let Crew { board, post: Some((number, _)), .. } = &*crew.borrow() else { return Ok(None) };
    Ok(board.claim(*number).map(|items| rt.cons(items.start.into(), items.end.into())))
}

pub fn fail_claim(rt: &mut Runtime, handle: Value) -> Outcome<()> {
    if let Crew { board, post: Some((number, _)), .. } = &*crew_of(rt, handle)?.borrow() {
        board.fail(*number);
    }
    Ok(())
}

pub fn is_sendable(rt: &mut Runtime, handle: Value, value: Value) -> Outcome<bool> {
    Ok(encode(rt, &crew_of(rt, handle)?.borrow().heritage, value).is_ok())
}

pub fn send_report(rt: &mut Runtime, handle: Value, report: Value) -> Outcome<()> {
    let crew = crew_of(rt, handle)?;
    let Crew { heritage, post: Some((_, channel)), .. } = &mut *crew.borrow_mut() else {
        return Ok(());
    };
    // What the worker has written must be out before the caller goes on.
    if let status @ 1.. = rt.finish(0) {
        os::exit(status);
    }
    while let Ok(EncodedMessage { entries, slots }) = encode(rt, heritage, report) {
        let sent = channel.send(&[&[entries.len() as u64], &entries, &slots]);
        match sent.and_then(|()| channel.receive()) {
            Ok(newer_census) => heritage.objects.borrow_mut().narrow_to(&newer_census),
            Err(_) => os::exit(0),
        }
    }
    Ok(())
}

pub fn receive_report(rt: &mut Runtime, handle: Value, types: Value) -> Outcome<Option<Pair>> {
    let crew = crew_of(rt, handle)?;
    let mut crew = crew.borrow_mut();
    let types: Vec<RecordType> = types.list_items()?.filter_map(Value::view).collect();
    for index in (0..crew.awaited.len()).rev() {
        if crew.board.is_past_failure(crew.awaited[index].number) {
            crew.dismiss(index);
            continue;
        }
        let heard = crew.hear_from(rt, index, &types).map_err(|fault| fault.blame(crew.who))?;
        if let Some(DecodedMessage { value, noted }) = heard {
            crew.dismiss(index);
            let noted = rt.list(noted.into_iter().map(Value::from));
            return Ok(Some(rt.cons(value, noted)));
        }
    }
    Ok(None)
}

pub fn awaited_descriptors(rt: &mut Runtime, handle: Value) -> Outcome {
    let crew = crew_of(rt, handle)?;
    let crew = crew.borrow();
    Ok(rt.list(crew.awaited.iter().map(|worker| (worker.channel.descriptor() as usize).into())))
}
