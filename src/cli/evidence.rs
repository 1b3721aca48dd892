//! The files that go with a verdict: its certificate and its report.

use super::args::Evidence;
use super::files::Destination;
use super::problem::Problem;
use super::watchdog::Session;
use crate::proofs::Verdict;
use crate::report::{Explanation, page};
use crate::syntax::{Diagnostic, Errors};

pub struct Outputs {
    certificate: Option<Destination>,
    report: Option<Destination>,
}

impl Outputs {
    pub fn new(problem: &Problem, evidence: &Evidence) -> Result<Outputs, Errors> {
        let (certificate, report) = (evidence.certificate.as_deref(), evidence.report.as_deref());
        Ok(Outputs {
            certificate: problem.destination(certificate, report)?,
            report: problem.destination(report, certificate)?,
        })
    }

    pub fn has_report(&self) -> bool {
        self.report.is_some()
    }

    pub fn save_certificate(
        &self,
        session: &Session,
        _problem: &Problem,
        _verdict: &Verdict,
    ) -> Result<(), Errors> {
        if self.certificate.is_some() {
            session.warn(Diagnostic::warning(
                "no certificate was written: only a proof or a refutation has one",
            ));
        }
        Ok(())
    }

    pub fn save_report(&self, problem: &Problem, explanation: &Explanation) -> Result<(), Errors> {
        let Some(destination) = &self.report else { return Ok(()) };
        destination.write(&page::report(explanation, &problem.loaded.sources))
    }
}
