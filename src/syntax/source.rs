//! The text of one file.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::Diagnostic;
use super::encoding::decode;
use super::limits::MAX_FILE_BYTES;

/// A file's text. Files that it names are looked for beside `name`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        Source { name: name.into(), text: text.into() }
    }

    /// Reads a file in any common encoding.
    pub fn read(path: &Path) -> Result<Source, Diagnostic> {
        let name = path.to_string_lossy();
        Source::from_reader(&name, File::open(path).map_err(|error| unreadable(&name, &error))?)
    }

    pub fn from_reader(name: &str, reader: impl Read) -> Result<Source, Diagnostic> {
        let mut bytes = Vec::new();
        let limited = reader.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes);
        if limited.map_err(|error| unreadable(name, &error))? > MAX_FILE_BYTES {
            return Err(too_long(name));
        }
        let text = decode(&bytes);
        if text.contains('\0') {
            return Err(Diagnostic::error(format!("{name} is not a text file")).hint("save it as plain text"));
        }
        Ok(Source::new(name, text))
    }

    /// The lines that spans count. They end in LF, CRLF or CR.
    pub fn lines(&self) -> impl Iterator<Item = &str> {
        self.text.lines().flat_map(|line| line.split(['\r', '\u{2028}', '\u{2029}', '\u{85}']))
    }
}

pub fn unreadable(name: &str, error: &io::Error) -> Diagnostic {
    let reason = match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".to_owned(),
        io::ErrorKind::IsADirectory => "it is a folder".to_owned(),
        kind => kind.to_string(),
    };
    Diagnostic::error(format!("cannot read {name}: {reason}"))
}

pub(super) fn too_long(name: &str) -> Diagnostic {
    Diagnostic::error(format!("{name} is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20))
}
