//! The primitives on ports, files and the process.
//!
//! From the bottom up: a [`medium`] holds or fetches bytes, and only [`file`]'s has a descriptor;
//! [`input`] and [`output`] buffer them; [`port`] joins the buffers to a heap object; [`table`]
//! lists the ports that exist. [`transcoded`], [`custom`] and [`streams`] are media too. The other
//! modules are the primitives.

mod codec;
mod custom;
mod datum;
mod file;
mod input;
mod kinds;
mod lifecycle;
mod medium;
mod opening;
mod output;
mod port;
mod positions;
mod reading;
mod streams;
mod system;
mod table;
mod transcode;
mod transcoded;
mod writing;

use custom::*;
use datum::{get_datum, read};
pub(crate) use file::ignore_failed_write_signals;
pub use file::write_error;
use lifecycle::*;
use opening::*;
pub use port::Port;
use positions::*;
use reading::*;
pub(super) use streams::stream_entry;
use system::*;
pub use table::State;
pub(crate) use table::flush_interrupted_ports;
use writing::*;

use super::implement_primitives;

brolga_abi::port_primitives!(implement_primitives);
