//! Where text comes from: the disk, some folders of it, or a record of an earlier load.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, MACINTOSH, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252,
};
use serde::{Deserialize, Serialize};

use super::Diagnostic;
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

fn unreadable(name: &str, error: &io::Error) -> Diagnostic {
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

/// A stray byte in a comment should not cost a file its arrows.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    // Signs take three bytes, which a code page seldom yields by chance.
    let signs = |text: &str| text.chars().filter(|c| ('\u{2000}'..'\u{2c00}').contains(c)).count();
    let count = |(valid, stray), chunk: std::str::Utf8Chunk| {
        (valid + signs(chunk.valid()), stray + chunk.invalid().len())
    };
    let (valid, stray) = bytes.utf8_chunks().fold((0, 0), count);
    stray <= 4 * valid
}

/// A code page matters only outside comments, so the one to take is the one that makes signs of the bytes.
fn legacy_encoding(bytes: &[u8]) -> &'static Encoding {
    let has_signs = |encoding: &&'static Encoding| {
        let text = encoding.decode_without_bom_handling(bytes).0;
        text.contains(" ← ") || ["≠ 0", "≠0"].iter().any(|test| text.contains(test))
    };
    [SHIFT_JIS, GBK, EUC_KR, BIG5, MACINTOSH].into_iter().find(has_signs).unwrap_or(WINDOWS_1252)
}

/// `None` unless the bytes begin with the byte-order mark of UTF-32.
fn decode_utf32(bytes: &[u8]) -> Option<String> {
    let (units, _) = bytes.as_chunks::<4>();
    let (mark, text) = units.split_first()?;
    let value = [u32::from_le_bytes, u32::from_be_bytes].into_iter().find(|value| value(*mark) == 0xfeff)?;
    Some(text.iter().map(|unit| char::from_u32(value(*unit)).unwrap_or('\u{fffd}')).collect())
}

fn decode(bytes: &[u8]) -> String {
    if let Some(text) = decode_utf32(bytes) {
        return text;
    }
    let zeros = |parity| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    // Programs are mostly ASCII, so UTF-16 without a mark shows as zeros in every other byte.
    let encoding = match Encoding::for_bom(bytes) {
        Some((encoding, _)) => encoding,
        None if zeros(1) > bytes.len() / 4 => UTF_16LE,
        None if zeros(0) > bytes.len() / 4 => UTF_16BE,
        None if is_mostly_utf8(bytes) => UTF_8,
        None => legacy_encoding(bytes),
    };
    encoding.decode_with_bom_removal(bytes).0.into_owned()
}

/// The files that programs may name, with a record of those that they did.
#[derive(Clone, Debug)]
pub struct Files {
    reach: Reach,
    read: Vec<Source>,
}

#[derive(Clone, Debug)]
enum Reach {
    Anywhere,
    Within(Vec<PathBuf>),
    Nowhere,
}

impl Files {
    pub fn disk() -> Files {
        Files { reach: Reach::Anywhere, read: Vec::new() }
    }

    /// Only files under these folders, with links followed first.
    pub fn within(folders: &[PathBuf]) -> Files {
        let folders = folders.iter().filter_map(|folder| folder.canonicalize().ok());
        Files { reach: Reach::Within(folders.collect()), read: Vec::new() }
    }

    /// Only these, by name, and never the disk.
    pub fn stored(sources: Vec<Source>) -> Files {
        Files { reach: Reach::Nowhere, read: sources }
    }

    /// Every file read so far. `Files::stored` of them repeats the load.
    pub fn recorded(&self) -> &[Source] {
        &self.read
    }

    /// `None` if there is no such file.
    pub(super) fn find(&mut self, path: &Path) -> Result<Option<Source>, Diagnostic> {
        let name = path.to_string_lossy();
        if let Some(known) = self.read.iter().find(|source| source.name == name) {
            return Ok(Some(known.clone()));
        }
        // A pipe or a device could keep us waiting for ever.
        let real = || path.canonicalize().ok().filter(|real| real.is_file());
        let found = match &self.reach {
            Reach::Nowhere => None,
            Reach::Anywhere => real(),
            // A file outside gets the same answer as a missing one, which tells a submission nothing.
            Reach::Within(folders) => real().filter(|real| folders.iter().any(|f| real.starts_with(f))),
        };
        let Some(real) = found else { return Ok(None) };
        let source = Source::from_reader(&name, File::open(real).map_err(|e| unreadable(&name, &e))?)?;
        self.read.push(source.clone());
        Ok(Some(source))
    }
}
