//! Where text comes from: the disk, some folders of it, or a record of an earlier load.

use std::fs::File;
use std::path::{Path, PathBuf};

use super::{Diagnostic, Source, unreadable};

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
