//! One child process, which outlives neither its time nor this command.

use std::io::{self, Read, Write};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process_group};

use super::json_line::LastObject;
use super::{KEPT_OUTPUT, Stop};

pub enum Ending {
    Exited(ExitStatus),
    /// By the timeout or a request to stop.
    Cut,
    Broken(io::Error),
}

pub struct Ran {
    pub ending: Ending,
    pub stdout: Stream,
    pub stderr: Stream,
}

/// What is kept of all that a program printed.
#[derive(Default)]
pub struct Stream {
    pub tail: Vec<u8>,
    pub results: LastObject,
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.results.feed(bytes);
        self.tail.extend_from_slice(bytes);
        self.tail
            .drain(..self.tail.len().saturating_sub(KEPT_OUTPUT));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn run(words: &[String], folder: &Path, timeout: Duration, stop: &Stop) -> Ran {
    attempt(words, folder, timeout, stop).unwrap_or_else(|error| Ran {
        ending: Ending::Broken(error),
        stdout: Stream::default(),
        stderr: Stream::default(),
    })
}

fn attempt(words: &[String], folder: &Path, timeout: Duration, stop: &Stop) -> io::Result<Ran> {
    let group = Group::new()?;
    let mut child = Command::new(&words[0])
        .args(&words[1..])
        .current_dir(folder)
        .process_group(group.0.id() as i32)
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    let stdout = child.stdout.take().map(drain);
    let stderr = child.stderr.take().map(drain);
    let ending = wait(&mut child, timeout, stop);
    drop(group);
    // It may have left the group.
    child.kill()?;
    child.wait()?;
    // A daemon that it started may hold a pipe open for ever.
    let collect = |end: Option<Receiver<_>>| end?.recv_timeout(Duration::from_secs(10)).ok();
    Ok(Ran {
        ending: ending?,
        stdout: collect(stdout).unwrap_or_default(),
        stderr: collect(stderr).unwrap_or_default(),
    })
}

fn wait(child: &mut Child, timeout: Duration, stop: &Stop) -> io::Result<Ending> {
    let start = Instant::now();
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok(Ending::Exited(status));
        }
        if stop.is_raised() || start.elapsed() >= timeout {
            return Ok(Ending::Cut);
        }
        let pause = start.elapsed() / 10;
        thread::sleep(pause.clamp(Duration::from_millis(1), Duration::from_millis(100)));
    }
}

/// Reads a pipe to its end, in memory that does not grow with the length of a log.
fn drain(mut pipe: impl Read + Send + 'static) -> Receiver<Stream> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut stream = Stream::default();
        // What came before an error is still worth having.
        let _ = io::copy(&mut pipe, &mut stream);
        sender.send(stream)
    });
    receiver
}

/// A process group for a run and whatever a wrapper script starts beneath it.
///
/// Its leader is a shell that reads a pipe from this process and kills the group when the pipe
/// closes, which happens even after `kill -9`.
struct Group(Child);

impl Group {
    fn new() -> io::Result<Self> {
        let mut leader = Command::new("/bin/sh");
        leader
            .args(["-c", "read -r _; kill -s KILL 0"])
            .process_group(0);
        leader
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        leader.spawn().map(Self)
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        // Either fails only if the group is gone already.
        let _ = kill_process_group(Pid::from_child(&self.0), Signal::KILL);
        let _ = self.0.wait();
    }
}
