//! Sets the process up, whatever surroundings it was started in.

use std::thread;

use brolga_runtime::exhaustion;
use brolga_runtime::os::{self, Afterwards, MemoryFault};

use crate::failure::{OrCannot, Result, Status};

/// Passes over syntax recurse as deeply as the program nests. Only the pages touched cost memory.
const STACK_BYTES: usize = 1 << 30;
const SMALLEST_STACK_BYTES: usize = 1 << 24;

/// Runs before Rust's own start-up code, which would make a closed standard output swallow text.
#[used]
#[unsafe(link_section = ".init_array")]
static HOLD_STANDARD_STREAMS: extern "C" fn() = {
    extern "C" fn hold() {
        os::hold_standard_streams();
    }
    hold
};

/// Settles for a smaller stack where address space is rationed.
pub fn on_big_stack(work: &(dyn Fn() -> Result<Status> + Sync)) -> Result<Status> {
    let mut bytes = STACK_BYTES;
    if let Some(limit) = os::address_space_limit() {
        bytes = bytes.min(limit / 4);
        share_one_arena();
    }
    thread::scope(|scope| {
        let worker = loop {
            let is_reduced = bytes < STACK_BYTES;
            let guarded_work = move || {
                if is_reduced {
                    os::on_memory_fault(report_overflow);
                }
                work()
            };
            match thread::Builder::new().stack_size(bytes).spawn_scoped(scope, guarded_work) {
                Err(_) if bytes > SMALLEST_STACK_BYTES => bytes /= 4,
                spawned => break spawned.or_cannot("reserve memory for a stack")?,
            }
        };
        worker.join().expect("the panic hook ends the process")
    })
}

/// Otherwise the C library reserves 64 MB or more for each thread that allocates.
fn share_one_arena() {
    #[cfg(target_env = "gnu")]
    // SAFETY: the call takes no pointers.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1)
    };
}

/// The limits on nesting are set for the full stack, so a smaller one can overflow.
fn report_overflow(fault: MemoryFault) -> Afterwards {
    const NEAR_BYTES: usize = 64 << 10;
    if fault.address.abs_diff(fault.stack_pointer) > NEAR_BYTES {
        return Afterwards::DieOfSignal;
    }
    exhaustion::end(
        "error: the code is nested too deeply for the memory allowed \
         (`ulimit -v` may set the bound)\n",
    )
}
