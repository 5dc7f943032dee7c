//! What threads cost, beside compiled Gambit, and how the example server bears a load.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use crate::measure::{BenchJob, interleave};

const WAITING_THREADS: usize = 100_000;
const CONNECTIONS: usize = 1000;
const REQUESTS: usize = 100_000;
/// Gambit at its quickest that is still safe.
const GAMBIT_DECLARATIONS: &str = "(declare (standard-bindings) (extended-bindings) (block))";

struct ThreadBench<'a> {
    brolga: &'a Path,
    scratch: &'a Path,
}

pub fn run(repeats: usize, brolga: &Path, scratch: &Path) -> Result<()> {
    let bench = ThreadBench { brolga, scratch };
    println!("| Measure | Brolga | Gambit |\n| --- | ---: | ---: |");
    let programs = [
        ("a thread switch", include_str!("../threads/switch.scm")),
        ("a mutex handed over", include_str!("../threads/hand-over.scm")),
        ("a wake-up through a mutex", include_str!("../threads/ping-pong.scm")),
        ("an addition under a shared mutex", include_str!("../threads/counter.scm")),
    ];
    for (title, program) in programs {
        let runs = interleave(&bench.jobs(program, repeats)?, 5)?;
        row(title, runs.iter().map(|it| format!("{:.0} ns", it.seconds * 1e9 / repeats as f64)));
    }
    let runs =
        interleave(&bench.jobs(include_str!("../threads/waiting.scm"), WAITING_THREADS)?, 3)?;
    let cells = runs.iter().map(|it| format!("{:.0} MB, {:.2} s", it.peak_megabytes, it.seconds));
    row(&format!("{WAITING_THREADS} waiting threads"), cells);
    bench.server()
}

fn row(title: &str, cells: impl Iterator<Item = String>) {
    let cells: Vec<String> = cells.collect();
    println!("| {title} | {} | {} |", cells[0], cells.get(1).map_or("not installed", |it| it));
}

impl ThreadBench<'_> {
    /// Builds a program that reads a count and prints it again, with Gambit too if that is there.
    fn jobs(&self, program: &str, count: usize) -> Result<Vec<BenchJob>> {
        let file = |name: &str| self.scratch.join(name);
        fs::write(file("count"), count.to_string())?;
        fs::write(file("ours.scm"), program)?;
        BenchJob::new(&[&self.brolga, &"build", &file("ours.scm"), &"-o", &file("ours")]).run()?;
        let mut executables = vec![file("ours")];

        if BenchJob::new(&[&"gsc", &"-v"]).run().is_ok() {
            let body = program.lines().filter(|line| !line.starts_with("(import"));
            let lines: Vec<&str> = [GAMBIT_DECLARATIONS].into_iter().chain(body).collect();
            fs::write(file("gambit.scm"), lines.join("\n"))?;
            BenchJob::new(&[&"gsc", &"-exe", &"-o", &file("gambit"), &file("gambit.scm")]).run()?;
            executables.push(file("gambit"));
        }
        let mut jobs = Vec::new();
        for executable in executables {
            let job = BenchJob::new(&[&executable]).reading(Some(file("count")));
            let output = job.run()?.output;
            ensure!(output.trim() == count.to_string(), "{} gave {output}", executable.display());
            jobs.push(job);
        }
        Ok(jobs)
    }

    /// Each connection has a note of its own, which it changes and reads back by turns. All of
    /// them have a request under way at once.
    fn server(&self) -> Result<()> {
        let source =
            Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/notes-server/notes.scm");
        let executable = self.scratch.join("notes");
        BenchJob::new(&[&self.brolga, &"build", &source, &"-o", &executable]).run()?;
        allow_many_descriptors();
        let (server, address) = LoadedServer::start(&executable)?;

        let mut clients = Vec::new();
        for id in 1..=CONNECTIONS {
            let mut client = LoadClient::connect(&address)?;
            client.send("POST /notes", "{\"text\":\"\"}")?;
            client.expect(201, &note(id, ""))?;
            clients.push(client);
        }
        let (started, rounds) = (Instant::now(), REQUESTS / CONNECTIONS);
        let mut sizes = Vec::new();
        for round in 0..rounds {
            let text = |id| format!("note {id}, version {}", round / 2);
            for (id, client) in (1..).zip(&mut clients) {
                match round % 2 {
                    0 => client.send(&format!("PUT /notes/{id}"), &note(id, &text(id)))?,
                    _ => client.send(&format!("GET /notes/{id}"), "")?,
                }
            }
            for (id, client) in (1..).zip(&mut clients) {
                client.expect(200, &note(id, &text(id)))?;
            }
            if (round + 1) % (rounds / 4) == 0 {
                sizes.push(format!("{:.1}", server.resident_megabytes()?));
            }
        }
        let rate = REQUESTS as f64 / started.elapsed().as_secs_f64();
        let title = format!("the server, {CONNECTIONS} connections, {REQUESTS} requests");
        println!("| {title} | all right, {rate:.0} a second | |");
        println!("| its memory after each quarter | {} MB | |", sizes.join(", "));
        Ok(())
    }
}

fn note(id: usize, text: &str) -> String {
    format!("{{\"id\":{id},\"text\":\"{text}\"}}")
}

/// The usual limit of 1,024 leaves little to spare. The server inherits the new one.
fn allow_many_descriptors() {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: both calls take a pointer to an `rlimit`.
    unsafe {
        libc::getrlimit(libc::RLIMIT_NOFILE, &mut limit);
        limit.rlim_cur = limit.rlim_max;
        libc::setrlimit(libc::RLIMIT_NOFILE, &limit);
    }
}

/// It is stopped when this is dropped.
struct LoadedServer(Child);

impl LoadedServer {
    /// Also gives the address at which it listens.
    fn start(executable: &Path) -> Result<(LoadedServer, String)> {
        let mut server =
            LoadedServer(Command::new(executable).arg(":memory:").stdout(Stdio::piped()).spawn()?);
        let mut line = String::new();
        BufReader::new(server.0.stdout.take().expect("it is piped")).read_line(&mut line)?;
        let address = line.trim().strip_prefix("listening on http://");
        Ok((server, address.context("the server did not start")?.to_owned()))
    }

    fn resident_megabytes(&self) -> Result<f64> {
        let status = fs::read_to_string(format!("/proc/{}/status", self.0.id()))?;
        let size = status.lines().find_map(|line| line.strip_prefix("VmRSS:"));
        let kilobytes = size.context("the server has ended")?.trim_end_matches("kB").trim();
        Ok(kilobytes.parse::<f64>()? / 1024.0)
    }
}

impl Drop for LoadedServer {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

struct LoadClient(BufReader<TcpStream>);

impl LoadClient {
    fn connect(address: &str) -> Result<LoadClient> {
        let stream = TcpStream::connect(address)?;
        stream.set_read_timeout(Some(Duration::from_secs(60)))?;
        Ok(LoadClient(BufReader::new(stream)))
    }

    fn send(&mut self, request: &str, body: &str) -> Result<()> {
        let text = format!("{request} HTTP/1.1\r\nContent-Length: {}\r\n\r\n{body}", body.len());
        Ok(self.0.get_mut().write_all(text.as_bytes())?)
    }

    fn expect(&mut self, status: u16, expected: &str) -> Result<()> {
        let mut head = String::new();
        while !head.ends_with("\r\n\r\n") {
            ensure!(self.0.read_line(&mut head)? > 0, "the server hung up");
        }
        let length = head.lines().find_map(|line| line.strip_prefix("Content-Length: "));
        let mut body = vec![0; length.context("an answer has no length")?.parse()?];
        self.0.read_exact(&mut body)?;
        let body = String::from_utf8(body)?;
        let is_right = head.starts_with(&format!("HTTP/1.1 {status} ")) && body.trim() == expected;
        ensure!(is_right, "expected {expected}, but got {head}{body}");
        Ok(())
    }
}
