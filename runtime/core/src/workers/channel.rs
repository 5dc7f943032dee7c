//! Whole messages over a socket. Each is a count of words, and then the words.

use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::{AsRawFd, RawFd};
use std::os::unix::net::UnixStream;

const WORD_BYTES: usize = size_of::<u64>();

pub struct WorkerChannel {
    socket: UnixStream,
    /// The count of the message that is arriving, and then room for it.
    arriving: Vec<u64>,
    arrived_bytes: usize,
}

fn as_bytes(words: &[u64]) -> &[u8] {
    // SAFETY: these are the same bytes, and all are initialised.
    unsafe { std::slice::from_raw_parts(words.as_ptr().cast(), size_of_val(words)) }
}

fn as_bytes_mut(words: &mut [u64]) -> &mut [u8] {
    // SAFETY: these are the same bytes, and any bytes make a word.
    unsafe { std::slice::from_raw_parts_mut(words.as_mut_ptr().cast(), size_of_val(words)) }
}

impl WorkerChannel {
    pub fn pair() -> io::Result<(WorkerChannel, WorkerChannel)> {
        let channel = |socket| WorkerChannel { socket, arriving: vec![0], arrived_bytes: 0 };
        let (one, other) = UnixStream::pair()?;
        Ok((channel(one), channel(other)))
    }

    pub fn descriptor(&self) -> RawFd {
        self.socket.as_raw_fd()
    }

    /// Sends the parts as one message. The other end must be reading, or about to.
    pub fn send(&mut self, parts: &[&[u64]]) -> io::Result<()> {
        self.socket.set_nonblocking(false)?;
        let count: usize = parts.iter().map(|part| part.len()).sum();
        self.socket.write_all(&(count as u64).to_ne_bytes())?;
        for part in parts {
            self.socket.write_all(as_bytes(part))?;
        }
        Ok(())
    }

    /// Takes what has arrived, and gives the message if that completes it.
    pub fn receive_if_ready(&mut self) -> io::Result<Option<Vec<u64>>> {
        self.socket.set_nonblocking(true)?;
        match self.complete_message() {
            Err(error) if error.kind() == ErrorKind::WouldBlock => Ok(None),
            received => received.map(Some),
        }
    }

    pub fn receive(&mut self) -> io::Result<Vec<u64>> {
        self.socket.set_nonblocking(false)?;
        self.complete_message()
    }

    fn complete_message(&mut self) -> io::Result<Vec<u64>> {
        if self.arrived_bytes < WORD_BYTES {
            self.fill()?;
            self.arriving.resize(1 + self.arriving[0] as usize, 0);
        }
        self.fill()?;
        self.arrived_bytes = 0;
        let mut message = std::mem::replace(&mut self.arriving, vec![0]);
        message.remove(0);
        Ok(message)
    }

    fn fill(&mut self) -> io::Result<()> {
        let room = as_bytes_mut(&mut self.arriving);
        while self.arrived_bytes < room.len() {
            match self.socket.read(&mut room[self.arrived_bytes..]) {
                Ok(0) => return Err(ErrorKind::UnexpectedEof.into()),
                Ok(count) => self.arrived_bytes += count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
}
