//! What a command leaves behind: its output and its exit code.

use std::io::{self, ErrorKind, Write};

use serde_json::{Value, json};

use crate::report::{Outcome, Tone, text};
use crate::syntax::{Diagnostic, Errors};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Text,
    Json,
}

#[derive(Clone)]
pub struct Answer {
    pub tone: Tone,
    /// For standard output.
    pub text: String,
    /// For standard error, beside the text.
    pub aside: String,
    /// An object, which replaces both under `--json`.
    pub json: Value,
}

impl Answer {
    pub fn new(tone: Tone, text: String, json: Value) -> Answer {
        Answer { tone, text, aside: String::new(), json }
    }

    pub fn success(text: String, json: Value) -> Answer {
        Answer::new(Tone::Good, text, json)
    }

    /// For work that was cut off from outside.
    pub fn unknown(reason: &str) -> Answer {
        let json = json!({"verdict": Outcome::Unknown, "message": reason, "reason": reason, "warnings": []});
        Answer::new(Tone::Open, text::headline(Outcome::Unknown, reason), json)
    }

    /// Adds the fields of an object to the JSON.
    pub fn add(&mut self, fields: Value) {
        if let (Value::Object(own), Value::Object(fields)) = (&mut self.json, fields) {
            own.extend(fields);
        }
    }

    pub fn exit_code(&self) -> i32 {
        match self.tone {
            Tone::Good => 0,
            Tone::Bad => 1,
            Tone::Faulty => 2,
            Tone::Open => 3,
        }
    }

    /// Prints the answer, and returns the exit code.
    pub fn print(&self, format: Format) -> i32 {
        let printed = match format {
            Format::Json => print(&format!("{}\n", self.json)),
            Format::Text => {
                let printed = print(&self.text);
                print_aside(&self.aside);
                printed
            }
        };
        match printed {
            // The reader has seen all that it wanted.
            Err(error) if error.kind() != ErrorKind::BrokenPipe => cannot_print(&error),
            _ => self.exit_code(),
        }
    }
}

impl From<Errors> for Answer {
    fn from(Errors(errors): Errors) -> Answer {
        let mut json = json!({"error": errors.first().map(diagnostic_json)});
        if errors.len() > 1 {
            json["errors"] = errors.iter().map(diagnostic_json).collect();
        }
        json["warnings"] = json!([]);
        let aside = errors.iter().map(|error| error.coloured() + "\n").collect::<Vec<_>>().join("\n");
        Answer { tone: Tone::Faulty, text: String::new(), aside, json }
    }
}

/// An error that no line of a file is to blame for.
pub fn refusal(message: impl Into<String>) -> Errors {
    Diagnostic::error(message).into()
}

/// A refusal that says what to do instead.
pub fn refusal_with(message: impl Into<String>, hint: impl Into<String>) -> Errors {
    Diagnostic::error(message).hint(hint).into()
}

fn diagnostic_json(diagnostic: &Diagnostic) -> Value {
    let span = diagnostic.span();
    json!({
        "message": diagnostic.message,
        "file": span.map(|span| &*span.file),
        "line": span.map(|span| span.line),
        "column": span.map(|span| span.column),
        "hint": diagnostic.hint,
    })
}

/// Writes to standard output, with colours only if it is a terminal that wants them.
pub fn print(text: &str) -> io::Result<()> {
    let mut stdout = anstream::stdout().lock();
    stdout.write_all(text.as_bytes())?;
    stdout.flush()
}

/// Says that standard output failed, without touching it again, and returns the exit code.
pub fn cannot_print(error: &io::Error) -> i32 {
    let answer = Answer::from(refusal(format!("cannot write the output: {}", error.kind())));
    print_aside(&answer.aside);
    answer.exit_code()
}

pub fn print_aside(text: &str) {
    // There is nowhere left to complain of a failure to write here.
    let _ = anstream::stderr().write_all(text.as_bytes());
}
