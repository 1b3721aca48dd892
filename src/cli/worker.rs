//! A process for each task of `grade` and `batch`, so that a hang or a crash costs only that task.

use std::ffi::OsString;
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::process::{Command, Stdio};
use std::sync::Mutex;
use std::thread;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::answer::{Answer, Format, refusal};
use super::args::Pool;
use super::batch::BatchJob;
use super::inputs::take_stdin;
use super::submission::Standard;
use super::watchdog::supervise;
use crate::syntax::Errors;

#[derive(Serialize, Deserialize)]
pub enum Task {
    Batch(BatchJob),
    /// The file's name is the system's own string, since it need not be UTF-8.
    Grade(OsString, Box<Standard>),
}

/// The JSON answer to a task. The worker keeps to the limits by its own watchdog.
pub fn delegate(task: &Task, timeout: Duration) -> Value {
    let attempt = || -> io::Result<Value> {
        let mut command = Command::new(std::env::current_exe()?);
        command.arg("worker").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn()?;
        let order = serde_json::to_vec(&(task, timeout))?;
        // A worker that died before reading shows in its missing answer.
        let _ = child.stdin.take().map(|mut stdin| stdin.write_all(&order));
        let output = child.wait_with_output()?;
        serde_json::from_slice(&output.stdout).map_err(|_| io::Error::other(output.status.to_string()))
    };
    attempt()
        .unwrap_or_else(|error| Answer::unknown(&format!("the process for this job failed ({error})")).json)
}

/// The other side of `delegate`.
pub fn serve() -> Result<Answer, Errors> {
    Ok(match serde_json::from_reader(take_stdin()?) {
        Ok((Task::Batch(job), timeout)) => job.answer(timeout),
        Ok((Task::Grade(file, standard), timeout)) => {
            supervise(timeout, Format::Json, move |session| standard.grade(session, file.as_ref()))
        }
        Err(error) => refusal(format!("this is not a task: {error}")).into(),
    })
}

impl Pool {
    /// Does the work on every item, taking the next one whenever a core is free.
    pub fn for_each<T>(&self, items: impl Iterator<Item = T> + Send, work: impl Fn(T) + Sync) {
        let threads = self.jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
        let items = Mutex::new(items.fuse());
        let next = || items.lock().ok()?.next();
        let drain = || std::iter::from_fn(next).for_each(&work);
        thread::scope(|scope| {
            // If the system refuses a thread, the others do its share.
            (1..threads)
                .take_while(|_| thread::Builder::new().spawn_scoped(scope, drain).is_ok())
                .for_each(drop);
            drain();
        });
    }
}
