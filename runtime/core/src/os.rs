//! All that the heap, the stack and start-up need from Linux.

use std::ops::Range;
use std::path::Path;
use std::ptr::null_mut;

use crate::native::processor::interrupted_at;
pub(crate) use crate::native::processor::prefetch;

/// The exit status after an error that nothing caught.
pub const ERROR_STATUS: u8 = 70;

/// Their size where ordinary pages have 4 KB. It is a whole number of pages everywhere.
pub const HUGE_PAGE_BYTES: usize = 2 << 20;

/// From 4 to 64 KB, as the kernel was configured.
pub fn page_bytes() -> usize {
    // SAFETY: `sysconf` has no preconditions.
    unsafe { libc::sysconf(libc::_SC_PAGESIZE) as usize }
}

/// Zeroed address space that costs memory only where it is touched.
pub struct Mapping(Range<usize>);

impl Mapping {
    pub fn reserve(bytes: usize) -> Option<Mapping> {
        let bytes = bytes.checked_next_multiple_of(page_bytes())?;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
        // SAFETY: an anonymous mapping at an address of the kernel's choice disturbs nothing.
        let start = unsafe {
            libc::mmap(null_mut(), bytes, libc::PROT_READ | libc::PROT_WRITE, flags, -1, 0)
        };
        (start != libc::MAP_FAILED).then(|| Mapping(start as usize..start as usize + bytes))
    }

    pub fn reserve_or_exit(bytes: usize) -> Mapping {
        Mapping::reserve(bytes).unwrap_or_else(|| exit_for_lack_of_memory())
    }

    /// As much as the system allows, up to `bytes`.
    pub fn reserve_up_to(bytes: usize) -> Mapping {
        let sizes = std::iter::successors(Some(bytes), |size| {
            Some(size / 2).filter(|&it| it >= HUGE_PAGE_BYTES)
        });
        sizes.into_iter().find_map(Mapping::reserve).unwrap_or_else(|| exit_for_lack_of_memory())
    }

    pub fn range(&self) -> Range<usize> {
        self.0.clone()
    }

    /// Huge pages make page faults rare. They are asked for only away from where use begins, so
    /// that a small program stays small.
    pub fn prefer_huge_pages(&self, part: Range<usize>) {
        self.advise(part.start.next_multiple_of(HUGE_PAGE_BYTES)..part.end, libc::MADV_HUGEPAGE);
    }

    /// For memory of which little is touched, on a system that uses huge pages unasked.
    pub fn refuse_huge_pages(&self) {
        self.prefer_small_pages(self.range());
    }

    pub fn prefer_small_pages(&self, part: Range<usize>) {
        self.advise(part, libc::MADV_NOHUGEPAGE);
    }

    /// Has the system provide the page at an address now, if it is recent enough to be asked.
    pub fn touch(&self, address: usize) {
        let start = address / page_bytes() * page_bytes();
        self.advise(start..start + page_bytes(), libc::MADV_POPULATE_WRITE);
    }

    /// Gives the memory back. It reads as zeros afterwards.
    pub fn release(&self, part: Range<usize>) {
        self.advise(part, libc::MADV_DONTNEED);
    }

    fn advise(&self, part: Range<usize>, advice: libc::c_int) {
        let page = page_bytes();
        let part = part.start.max(self.0.start).next_multiple_of(page)
            ..part.end.min(self.0.end) / page * page;
        if !part.is_empty() {
            // SAFETY: the pages belong to this mapping, whose owner is done with their contents.
            unsafe { libc::madvise(part.start as *mut _, part.len(), advice) };
        }
    }

    /// Makes the lowest bytes fault when touched.
    pub fn guard_start(&self, bytes: usize) {
        // SAFETY: the pages belong to this mapping.
        unsafe { libc::mprotect(self.0.start as *mut _, bytes.min(self.0.len()), libc::PROT_NONE) };
    }

    /// Makes whole pages of the guard usable again, and says whether the system allowed that.
    pub fn unguard(&self, part: Range<usize>) -> bool {
        assert!(self.0.start <= part.start && part.end <= self.0.end);
        let access = libc::PROT_READ | libc::PROT_WRITE;
        // SAFETY: the pages belong to this mapping.
        unsafe { libc::mprotect(part.start as *mut _, part.len(), access) == 0 }
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: the mapping is ours, and its owner is gone.
        unsafe { libc::munmap(self.0.start as *mut _, self.0.len()) };
    }
}

/// The machine's memory, or the container's if that is less.
pub fn memory_bytes() -> usize {
    // SAFETY: `sysconf` has no preconditions.
    let physical = unsafe { libc::sysconf(libc::_SC_PHYS_PAGES) } as usize * page_bytes();
    container_limit(|path| std::fs::read_to_string(path).ok())
        .map_or(physical, |it| it.min(physical))
}

/// The least memory limit of this process's control groups and their parents, in either version.
fn container_limit(read: impl Fn(&str) -> Option<String>) -> Option<usize> {
    let (groups, read) = (read("/proc/self/cgroup")?, &read);
    let limits = groups.lines().flat_map(|line| {
        let (root, file, group) = match line.split_once("::") {
            Some((_, group)) => ("/sys/fs/cgroup", "memory.max", Some(group)),
            None => (
                "/sys/fs/cgroup/memory",
                "memory.limit_in_bytes",
                line.split_once(":memory:").map(|it| it.1),
            ),
        };
        let limit = move |group: &Path| {
            read(&format!("{root}{}/{file}", group.to_str()?))?.trim().parse().ok()
        };
        group.into_iter().flat_map(|it| Path::new(it).ancestors()).filter_map(limit)
    });
    limits.min()
}

/// What `ulimit -v` and `ulimit -d` allow, if either sets a limit.
pub fn address_space_limit() -> Option<usize> {
    let limit = |resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: the call writes only to `limit`.
        unsafe { libc::getrlimit(resource, &mut limit) };
        limit.rlim_cur
    };
    let least = limit(libc::RLIMIT_AS).min(limit(libc::RLIMIT_DATA));
    (least != libc::RLIM_INFINITY).then_some(least as usize)
}

/// How much of that limit is unused, to within a megabyte. The system is asked by trying.
pub fn free_address_space(limit: usize) -> usize {
    let (mut granted, mut refused) = (0, limit);
    while refused - granted > 1 << 20 {
        let bytes = granted + (refused - granted) / 2;
        match Mapping::reserve(bytes) {
            Some(_) => granted = bytes,
            None => refused = bytes,
        }
    }
    granted
}

/// Fills the place of each standard stream that is closed, lest the next file opened take it.
/// Input then ends at once and errors are discarded, but output fails, since it would be lost.
pub fn hold_standard_streams() {
    let streams = [
        (libc::STDIN_FILENO, libc::O_RDONLY),
        (libc::STDOUT_FILENO, libc::O_RDONLY),
        (libc::STDERR_FILENO, libc::O_WRONLY),
    ];
    for (descriptor, access) in streams {
        // SAFETY: the paths are C strings. Each `open` takes the lowest free descriptor, this one.
        unsafe {
            let is_closed = libc::fcntl(descriptor, libc::F_GETFD) < 0;
            if is_closed && libc::open(c"/dev/null".as_ptr(), access) < 0 {
                // A static executable may run where there are no devices.
                libc::open(c"/".as_ptr(), libc::O_PATH);
            }
        }
    }
}

/// Writes a short message to standard error without allocating.
pub fn write_error_plainly(message: &str) {
    // SAFETY: the pointer and length are a string's.
    unsafe { libc::write(libc::STDERR_FILENO, message.as_ptr().cast(), message.len()) };
}

pub fn exit(status: u8) -> ! {
    // SAFETY: `_exit` has no preconditions. Flushing the ports has flushed C's streams too.
    unsafe { libc::_exit(status.into()) }
}

fn exit_for_lack_of_memory() -> ! {
    write_error_plainly("error: the system has no memory to run in\n");
    exit(ERROR_STATUS)
}

/// An access to memory that the process may not touch.
#[derive(Clone, Copy)]
pub struct MemoryFault {
    pub address: usize,
    pub stack_pointer: usize,
    pub instruction_pointer: usize,
}

/// What follows the handler of a [`MemoryFault`], if it returns.
#[derive(PartialEq, Eq)]
pub enum Afterwards {
    /// The handler has made the memory accessible.
    Retry,
    DieOfSignal,
}

pub type FaultHandler = fn(MemoryFault) -> Afterwards;

/// Calls the handler when memory access faults. On this thread it has a stack of its own.
pub fn on_memory_fault(handler: FaultHandler) {
    const STACK_BYTES: usize = 256 << 10;
    static HANDLER: std::sync::OnceLock<FaultHandler> = std::sync::OnceLock::new();
    extern "C" fn receive(
        signal: libc::c_int,
        info: *mut libc::siginfo_t,
        context: *mut libc::ucontext_t,
    ) {
        // SAFETY: the kernel passes valid pointers to a handler installed with `SA_SIGINFO`.
        let (address, registers) = unsafe { ((*info).si_addr(), interrupted_at(&*context)) };
        let fault = MemoryFault {
            address: address as usize,
            stack_pointer: registers.stack_pointer,
            instruction_pointer: registers.instruction_pointer,
        };
        if HANDLER.get().is_none_or(|handler| handler(fault) == Afterwards::DieOfSignal) {
            // SAFETY: restoring a default action installs no code.
            unsafe { libc::signal(signal, libc::SIG_DFL) };
        }
    }

    let Some(stack) = Mapping::reserve(STACK_BYTES).filter(|_| HANDLER.set(handler).is_ok()) else {
        return;
    };
    let stack = std::mem::ManuallyDrop::new(stack);
    // SAFETY: the stack is never unmapped, all zeros is a valid action, and `receive` has the
    // right type.
    unsafe {
        libc::sigaltstack(
            &libc::stack_t { ss_sp: stack.0.start as *mut _, ss_flags: 0, ss_size: STACK_BYTES },
            null_mut(),
        );
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = receive as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
        libc::sigaction(libc::SIGSEGV, &action, null_mut());
    }
}

#[cfg(test)]
mod tests {
    fn limit_given(files: &[(&str, &str)]) -> Option<usize> {
        super::container_limit(|path| {
            let path = path.replace("//", "/");
            files.iter().find(|(name, _)| *name == path).map(|(_, text)| text.to_string())
        })
    }

    #[test]
    fn a_container_has_the_least_limit_of_its_groups() {
        let version_two = [
            ("/proc/self/cgroup", "0::/outer/inner\n"),
            ("/sys/fs/cgroup/outer/inner/memory.max", "max\n"),
            ("/sys/fs/cgroup/outer/memory.max", "300\n"),
            ("/sys/fs/cgroup/memory.max", "500\n"),
        ];
        assert_eq!(limit_given(&version_two), Some(300));
        assert_eq!(limit_given(&version_two[..2]), None);
        let version_one = [
            ("/proc/self/cgroup", "5:cpu:/other\n4:memory:/docker/hidden\n"),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "700\n"),
        ];
        assert_eq!(limit_given(&version_one), Some(700));
    }
}
