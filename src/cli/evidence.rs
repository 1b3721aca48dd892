//! The files that go with a verdict: its certificate and its report.

use std::path::{Path, PathBuf};

use super::args::Evidence;
use super::files::Destination;
use super::watchdog::Session;
use crate::problem::Problem;
use crate::proofs::{Verdict, certificate::Certificate};
use crate::report::{Explanation, page};
use crate::syntax::Errors;

pub struct Outputs<'a> {
    session: &'a Session,
    certificate: Option<Destination>,
    report: Option<Destination>,
}

impl Evidence {
    pub fn is_empty(&self) -> bool {
        self.certificate.is_none() && self.report.is_none()
    }
}

impl<'a> Outputs<'a> {
    /// Refuses to write over the programs at `paths`, or over anything else that the problem reads.
    pub fn new(
        session: &'a Session,
        problem: &Problem,
        paths: &[PathBuf],
        evidence: &Evidence,
    ) -> Result<Outputs<'a>, Errors> {
        let destination = |path: &Option<PathBuf>, other: &Option<PathBuf>| {
            let read = problem.request.specs.iter().chain(problem.files.recorded());
            let given = paths.iter().chain(other).map(PathBuf::as_path);
            let in_use = given.chain(read.map(|source| Path::new(&source.name)));
            path.as_ref().map(|path| Destination::new(path, in_use)).transpose()
        };
        let certificate = destination(&evidence.certificate, &evidence.report)?;
        let report = destination(&evidence.report, &evidence.certificate)?;
        certificate.iter().chain(&report).for_each(|file| session.promise(file.path()));
        Ok(Outputs { session, certificate, report })
    }

    pub fn has_report(&self) -> bool {
        self.report.is_some()
    }

    pub fn save_certificate(&self, problem: &Problem, verdict: &Verdict) -> Result<(), Errors> {
        let Some(destination) = &self.certificate else { return Ok(()) };
        let certificate = Certificate::new(&problem.request, problem.files.recorded(), verdict);
        certificate.map_or(Ok(()), |certificate| self.save(destination, &certificate.to_text()))
    }

    pub fn save_report(&self, problem: &Problem, explanation: &Explanation) -> Result<(), Errors> {
        let Some(destination) = &self.report else { return Ok(()) };
        self.save(destination, &page::report(explanation, &problem.loaded.sources))
    }

    fn save(&self, destination: &Destination, contents: &str) -> Result<(), Errors> {
        destination.write(contents)?;
        self.session.fulfil(destination.path());
        Ok(())
    }
}
