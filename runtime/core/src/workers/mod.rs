//! Forked workers, which are how a program uses more than one core.
//!
//! A worker is a copy of the process, so it has the procedure and all the data for nothing. Only
//! its report has to travel.
//!
//! | Module | Job |
//! | --- | --- |
//! | [`board`] | the shared memory from which workers claim items |
//! | [`crew`] | forking, reporting and reaping, as primitives |
//! | [`channel`] | whole messages over a socket |
//! | [`message`], [`encode`], [`decode`] | a value and all that it reaches, as words |

mod board;
mod channel;
pub(crate) mod crew;
mod decode;
mod encode;
mod message;

pub use crew::is_worker;
