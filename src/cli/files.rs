//! Writing files whole or not at all, and never over an input.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::answer::{refusal, refusal_with};
use super::process;
use crate::syntax::{Errors, Language};

/// A path that is known to be none of the inputs.
pub struct Destination {
    /// As the user gave it.
    given: PathBuf,
    /// With links followed.
    real: PathBuf,
}

impl Destination {
    /// Checked before the work starts, so that a slip costs no wait.
    pub fn new(
        given: &Path,
        inputs: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Destination, Errors> {
        let real = resolve(given).map_err(|error| cannot_write(given, &error))?;
        if real.is_dir() {
            return Err(cannot_write(given, &io::ErrorKind::IsADirectory.into()));
        }
        if inputs.into_iter().any(|input| resolve(input.as_ref()).is_ok_and(|input| input == real)) {
            let message = format!("{} is in use by this command, and would be overwritten", given.display());
            return Err(refusal_with(message, "write to another file"));
        }
        // `scheck equiv --report a.s b.s c.s` forgot the report's name.
        let extension = real.extension().unwrap_or_default();
        if real.is_file() && (extension == "spec" || Language::ALL.iter().any(|l| extension == l.extension()))
        {
            let message =
                format!("{} is named like a program or a spec, and would be overwritten", given.display());
            return Err(refusal_with(message, "write to another file, or remove this one first"));
        }
        Ok(Destination { given: given.to_owned(), real })
    }

    pub fn path(&self) -> &Path {
        &self.given
    }

    pub fn write(&self, contents: &str) -> Result<(), Errors> {
        self.replace(contents).map_err(|error| cannot_write(&self.given, &error))
    }

    fn replace(&self, contents: &str) -> io::Result<()> {
        let old = fs::metadata(&self.real).ok();
        // A pipe or a device is written to, never replaced.
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return fs::write(&self.real, contents);
        }
        let _no_litter = process::delay_exit();
        let create = |path: &Path| fs::File::create_new(path);
        let folder = self.real.parent().unwrap_or(Path::new("."));
        let mut file = tempfile::Builder::new().prefix(".scheck").make_in(folder, create)?;
        if let Some(old) = old {
            file.as_file().set_permissions(old.permissions())?;
        }
        file.write_all(contents.as_bytes())?;
        file.persist(&self.real)?;
        Ok(())
    }
}

/// The path with links followed. The file need not exist, but its folder must.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().or_else(|error| {
        let path = std::path::absolute(path)?;
        let (folder, name) = path.parent().zip(path.file_name()).ok_or(error)?;
        Ok(folder.canonicalize()?.join(name))
    })
}

pub fn cannot_write(path: &Path, error: &io::Error) -> Errors {
    let reason = match error.kind() {
        io::ErrorKind::NotFound => "there is no such folder".into(),
        kind => kind.to_string(),
    };
    refusal(format!("cannot write {}: {reason}", path.display()))
}
