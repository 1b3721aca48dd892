//! Grading one submission, in a worker.

use std::path::PathBuf;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::answer::Answer;
use super::args::Rubric;
use super::problem::{self, Problem};
use super::prove::{self, clause_body};
use super::watchdog::Session;
use crate::proofs::{self, Failure, Verdict};
use crate::report::{Outcome, Question, grades::Grade, json, value};
use crate::syntax::{Errors, Files};

/// How long a submission's row may wait for its function and its step count.
const ASIDE: Duration = Duration::from_millis(300);

#[derive(Serialize, Deserialize)]
pub struct Submission {
    /// The system's own string, since a file's name need not be UTF-8.
    pub file: std::ffi::OsString,
    /// The only folders that it may include files from.
    pub folders: Vec<std::ffi::OsString>,
    pub rubric: Rubric,
}

impl Submission {
    /// An answer whose JSON is a `Grade`.
    pub fn grade(&self, session: &Session) -> Result<Answer, Errors> {
        let Rubric { reference, basic_only, claims, bound, reading } = &self.rubric;
        let paths: Vec<PathBuf> =
            reference.iter().map(PathBuf::from).chain([self.file.clone().into()]).collect();
        let request = problem::request(session, &paths, claims, reading)?;
        let folders: Vec<PathBuf> = self.folders.iter().map(PathBuf::from).collect();
        let problem = Problem::load(session, request, Files::within(&folders), reading)?;
        if reference.is_some() {
            problem.expect_only_requirements()?
        } else {
            problem.expect_claim()?
        }

        let mut grade = Grade::new(Outcome::Unknown, "the time ran out");
        grade.uses_macros = basic_only.then_some(false);
        let answer = |grade: &Grade| Answer::success(String::new(), json!(grade));
        session.on_timeout(answer(&grade));
        let question = problem.question();
        describe(&mut grade, question, &prove::verdict(session, question, bound.steps));

        let deadline = session.settle(answer(&grade), ASIDE);
        if grade.verdict != Outcome::Unknown {
            let clauses = proofs::infer(&question.machines[paths.len() - 1], deadline).clauses;
            grade.computes = clause_body(&clauses, "computes ");
            grade.steps = clause_body(&clauses, "steps = ").or(grade.steps);
        }
        Ok(answer(&grade))
    }
}

fn describe(grade: &mut Grade, question: Question, verdict: &Verdict) {
    grade.verdict = Outcome::of(verdict);
    grade.detail = match verdict {
        Verdict::Proved(_) => String::new(),
        Verdict::Bounded { steps } => format!("right on all runs of at most {steps} steps"),
        Verdict::Unknown(unknown) => unknown.reason.to_string(),
        Verdict::Refuted(found) => {
            grade.input = Some(value::inputs(&question.machines[0], &found.inputs));
            grade.counterexample = Some(json::counterexample(question, found));
            let [(_, expected), (_, got)] = question.mismatch(&found.failure);
            match &found.failure {
                Failure::Differ([expected, got]) => {
                    let [reference, submission] = [&question.machines[0], &question.machines[1]];
                    let (expected, got) =
                        (value::result(reference, expected), value::ending(submission, got));
                    format!("expected {expected}; got {got}")
                }
                _ => format!("expected {expected}; got {got}"),
            }
        }
    };
}
