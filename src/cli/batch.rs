//! `batch`: jobs as JSON lines in, results as JSON lines out.

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, BufRead, BufReader, ErrorKind, Read};
use std::path::Path;
use std::time::Duration;

use clap::Parser;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::answer::{Answer, Format, cannot_print, print, refusal, refusal_with};
use super::args::{self, Cli, Command};
use super::inputs::as_utf8;
use super::watchdog::supervise;
use super::worker::{Task, delegate};
use super::{process, usage_error};
use crate::syntax::{Errors, Source, unreadable};

/// A job as a command line, with the programs that came as text.
#[derive(Serialize, Deserialize)]
pub struct BatchJob {
    options: Vec<String>,
    operands: Vec<String>,
    inline: Vec<Source>,
}

pub fn batch(args: &args::Batch, timeout: Duration) -> Result<Answer, Errors> {
    let done = args.resume.as_deref().map(finished_ids).transpose()?.unwrap_or_default();
    let lines = BufReader::new(as_utf8(io::stdin())).split(b'\n').map_while(Result::ok).zip(1usize..);
    args.pool.for_each(lines.filter(|(line, _)| !line.trim_ascii().is_empty()), |(line, number)| {
        let mut fields = serde_json::from_slice::<Map<String, Value>>(&line);
        let id = fields.as_mut().ok().and_then(|fields| fields.shift_remove("id")).unwrap_or(number.into());
        if done.contains(&id.to_string()) {
            return;
        }
        let not_an_object = |error| refusal(format!("line {number} is not a JSON object: {error}"));
        let result = match fields.map_err(not_an_object).and_then(BatchJob::from_fields) {
            Ok(job) => delegate(&Task::Batch(job), timeout),
            Err(errors) => Answer::from(errors).json,
        };
        let mut line = Map::from_iter([("id".to_owned(), id)]);
        line.extend(result.as_object().cloned().unwrap_or_default());
        emit(&format!("{}\n", Value::Object(line)));
    });
    Ok(Answer::success(String::new(), Value::Null))
}

/// Prints a whole line at once. With nowhere to put results there is no point in going on.
fn emit(line: &str) {
    match print(line) {
        Ok(()) => {}
        Err(error) if error.kind() == ErrorKind::BrokenPipe => process::exit(0),
        Err(error) => process::exit(cannot_print(&error)),
    }
}

/// The ids in earlier results, as JSON text. A line that was cut short does not count.
fn finished_ids(path: &Path) -> Result<HashSet<String>, Errors> {
    let mut results = Vec::new();
    if let Err(error) = File::open(path).and_then(|file| as_utf8(file).read_to_end(&mut results))
        && error.kind() != ErrorKind::NotFound
    {
        return Err(unreadable(&path.to_string_lossy(), &error).into());
    }
    if results.last().is_some_and(|&last| last != b'\n') {
        // New results are usually appended to this file, and must not run on from the broken line.
        emit("\n");
    }
    let id = |line| Some(serde_json::from_slice::<Value>(line).ok()?.get("id")?.to_string());
    Ok(results.split(|&byte| byte == b'\n').filter_map(id).collect())
}

impl BatchJob {
    /// Every field that is no operand is an option of the command, so clap checks them all.
    fn from_fields(mut fields: Map<String, Value>) -> Result<BatchJob, Errors> {
        let mut take = |names: &[&str]| -> Vec<String> {
            names.iter().filter_map(|name| fields.shift_remove(*name)).flat_map(texts).collect()
        };
        let mut options = take(&["command"]);
        if options.len() != 1 {
            return Err(refusal_with("the job has no command", r#"add a field such as "command": "verify""#));
        }
        let mut operands = take(&["file", "files"]);
        let programs = take(&["program", "programs"]).into_iter().zip(1..);
        let inline: Vec<_> =
            programs.map(|(text, number)| Source::new(format!("<program {number}>"), text)).collect();
        operands.extend(inline.iter().map(|source| source.name.clone()));
        operands.extend(take(&["values"]));
        for (name, value) in fields {
            let option =
                format!("--{}", if name == "claims" { "claim".into() } else { name.replace('_', "-") });
            match value {
                Value::Null | Value::Bool(false) => {}
                Value::Bool(true) => options.push(option),
                _ if name == "inputs" => options.push(format!("{option}={}", texts(value).join(","))),
                _ => options.extend(texts(value).iter().map(|text| format!("{option}={text}"))),
            }
        }
        Ok(BatchJob { options, operands, inline })
    }

    /// Does the job, in a worker.
    pub fn answer(self, timeout: Duration) -> Answer {
        let has_timeout = self.options.iter().any(|option| option.starts_with("--timeout="));
        let words =
            ["scheck".into()].into_iter().chain(self.options).chain(["--".into()]).chain(self.operands);
        match Cli::try_parse_from::<_, String>(words) {
            Ok(Cli { command: Command::Single(job), timeout: own, .. }) => {
                supervise(if has_timeout { own } else { timeout }, Format::Json, move |session| {
                    session.inline = self.inline;
                    job.answer(session)
                })
            }
            Ok(_) => refusal("a job cannot be `grade` or `batch`").into(),
            Err(error) => usage_error(&error).into(),
        }
    }
}

/// A string or a number as its text, and a list as the texts of its items.
fn texts(value: Value) -> Vec<String> {
    match value {
        Value::Array(items) => items.into_iter().flat_map(texts).collect(),
        Value::String(text) => vec![text],
        other => vec![other.to_string()],
    }
}
