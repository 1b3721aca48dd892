//! `verify`, `equiv` and `infer`.

use std::slice;

use super::answer::{Answer, Format};
use super::args::{Claims, Equiv, Infer, Verify};
use super::classes;
use super::evidence::Outputs;
use super::replay::Replay;
use super::watchdog::Session;
use crate::claims::{Ending, Statement};
use crate::problem::Problem;
use crate::proofs::{self, Failure, Reason, Run, Verdict};
use crate::report::{Explanation, Fact, Outcome, Question, Room, json, text, value};
use crate::semantics::Deadline;
use crate::syntax::{Diagnostic, Errors};

pub fn verify(session: &Session, args: &Verify) -> Result<Answer, Errors> {
    let paths = slice::from_ref(&args.file);
    let problem = session.open(paths, &args.claims, &args.reading)?;
    problem.expect_fitting_claim()?;
    let outputs = Outputs::new(session, &problem, paths, &args.evidence)?;
    decide(session, &problem, args.bound.steps, &outputs, Some(Replay { paths, reading: &args.reading }))
}

pub fn equiv(session: &Session, args: &Equiv) -> Result<Answer, Errors> {
    let problem = session.open(&args.files, &args.claims, &args.reading)?;
    problem.expect_fitting_claim()?;
    if args.files.len() > 2 {
        return classes::split(session, &problem, args);
    }
    let outputs = Outputs::new(session, &problem, &args.files, &args.evidence)?;
    decide(
        session,
        &problem,
        args.bound.steps,
        &outputs,
        Some(Replay { paths: &args.files, reading: &args.reading }),
    )
}

/// The prover's verdict, with its warnings passed on.
pub fn verdict(session: &Session, problem: &Problem, bound: Option<u64>) -> Verdict {
    let verdict = problem.decide(bound, session.deadline);
    if let Verdict::Proved(proof) = &verdict {
        proof.warnings.iter().for_each(|warning| session.warn(Diagnostic::warning(warning)));
    }
    verdict
}

/// The verdict in words and in JSON, with no traces and no advice.
pub fn bare_answer(question: Question, verdict: &Verdict) -> Answer {
    let mut explanation = Explanation::of_verdict(question, verdict);
    explanation.panels.iter_mut().for_each(|panel| panel.run = None);
    let text = text::explanation(&explanation, Room::COUNTEREXAMPLE);
    Answer::new(explanation.outcome.tone(), text, json::verdict(question, verdict))
}

pub fn timed_out(question: Question) -> Answer {
    bare_answer(question, &Verdict::Unknown(Reason::Timeout.into()))
}

/// Decides the problem, and writes the files that were asked for. There is no `replay` for a check of our own
/// output, which is in no file.
pub fn decide(
    session: &Session,
    problem: &Problem,
    bound: Option<u64>,
    outputs: &Outputs,
    replay: Option<Replay>,
) -> Result<Answer, Errors> {
    let question = problem.question();
    session.on_timeout(timed_out(question));
    let verdict = verdict(session, problem, bound);
    let mut answer = bare_answer(question, &verdict);
    if replay.is_none() && matches!(verdict, Verdict::Proved(_)) {
        // The many loops of generated code would bury the verdict.
        let brief = Explanation { panels: Vec::new(), ..Explanation::of_verdict(question, &verdict) };
        answer.text = text::explanation(&brief, Room::COUNTEREXAMPLE);
    }
    session.on_timeout(answer.clone());
    outputs.save_certificate(problem, &verdict)?;

    let mut explanation = Explanation::of_verdict(question, &verdict);
    if let Verdict::Refuted(found) = &verdict {
        let commands = |replay: Replay| replay.commands(problem, &found.inputs, &found.failure);
        let replays = replay.map(commands).unwrap_or_default();
        answer.json["replay"] = replays.clone().into();
        explanation.advice.extend(replays.into_iter().map(|replay| ("replay", replay)));
        let is_read = session.format == Format::Text || outputs.has_report();
        if is_read {
            // What follows may be cut short, and must not cost the trace or the report.
            answer.text = text::explanation(&explanation, Room::COUNTEREXAMPLE);
            session.on_timeout(answer.clone());
            outputs.save_report(problem, &explanation)?;
        }
        let deadline = session.settle(answer.clone());
        if let Some(note) = subtraction_note(problem, &explanation, deadline) {
            answer.json["hint"] = note.1.clone().into();
            explanation.advice.insert(0, note);
        }
        if is_read {
            explanation.advice.splice(0..0, computed_instead(question, &found.failure, deadline));
            answer.text = text::explanation(&explanation, Room::COUNTEREXAMPLE);
        }
    }
    outputs.save_report(problem, &explanation)?;
    Ok(answer)
}

/// Suggests `--minus truncated`, if a run of the explanation hangs for want of it.
pub fn subtraction_note(problem: &Problem, explanation: &Explanation, deadline: Deadline) -> Option<Fact> {
    let hangs = explanation.panels.iter().enumerate().any(|(program, panel)| {
        matches!(&panel.run, Some((start, Run::Ended(Ending::Diverges)))
            if problem.hangs_in_subtraction(program, start, deadline))
    });
    let note =
        "it hangs in a subtraction that would go below 0; if `-` should stop at 0, add --minus truncated";
    hangs.then(|| ("hint", note.into()))
}

/// What each program does compute, where that is what went wrong and is quick to find.
fn computed_instead(question: Question, failure: &Failure, deadline: Deadline) -> Vec<Fact> {
    let (labels, keyword): (&[&'static str], _) = match question.broken_clause(failure).map(|c| &c.statement)
    {
        None => (&["first computes", "second computes"], "computes "),
        Some(Statement::Steps { .. }) => (&["its steps"], "steps = "),
        Some(Statement::Computes { .. } | Statement::HaltsIff(_)) => (&["it computes"], "computes "),
        Some(_) => return Vec::new(),
    };
    let inferred = |machine| clause_body(&proofs::infer(machine, deadline).clauses, keyword);
    labels
        .iter()
        .zip(question.machines)
        .filter_map(|(label, machine)| Some((*label, inferred(machine)?)))
        .collect()
}

/// What follows the keyword in the inferred clauses that start with it.
pub fn clause_body(clauses: &[String], keyword: &str) -> Option<String> {
    let bodies: Vec<_> = clauses.iter().filter_map(|clause| clause.strip_prefix(keyword)).collect();
    (!bodies.is_empty()).then(|| bodies.join("; "))
}

pub fn infer(session: &Session, args: &Infer) -> Result<Answer, Errors> {
    let paths = slice::from_ref(&args.file);
    let mut problem = session.open(paths, &Claims::default(), &args.reading)?;
    let outputs = Outputs::new(session, &problem, paths, &args.evidence)?;
    let without_claims = |mut answer: Answer| {
        answer.json["claims"] = Vec::<String>::new().into();
        answer
    };
    session.on_timeout(without_claims(timed_out(problem.question())));
    let inference = proofs::infer(problem.machine(), session.deadline);
    problem.request.claims = inference.clauses.clone();
    problem.request.options.least_inputs = problem.machine().inputs.len();
    outputs.save_certificate(&problem, &inference.verdict)?;

    let question = problem.question();
    let mut answer = without_claims(bare_answer(question, &inference.verdict));
    let mut explanation = Explanation::of_verdict(question, &inference.verdict);
    if explanation.outcome == Outcome::Proved {
        explanation.headline = format!("what {} computes", problem.machine().name);
        answer.text = as_spec(&problem, &explanation, &inference.clauses);
        answer.json["message"] = explanation.headline.clone().into();
        answer.json["claims"] = inference.clauses.clone().into();
        explanation.facts.splice(0..0, inference.clauses.into_iter().map(|clause| ("claim", clause)));
    }
    session.on_timeout(answer.clone());
    outputs.save_report(&problem, &explanation)?;
    Ok(answer)
}

/// The clauses, with everything else in comments, so that `verify --spec` reads the output as it is.
fn as_spec(problem: &Problem, explanation: &Explanation, clauses: &[String]) -> String {
    let mut signature = problem.signature(0);
    if signature.iter().all(|(keyword, _)| *keyword != "inputs") {
        signature.insert(0, ("inputs", problem.machine().inputs.len().to_string()));
    }
    let headline = format!("{}, for {}", explanation.headline, problem.question().coverage());
    let mut spec = format!("# {}", text::headline(explanation.outcome, &headline));
    spec.extend(
        problem.question().alphabet().map(|alphabet| format!("# over {}\n", value::printable(&alphabet))),
    );
    spec.extend(signature.iter().map(|(keyword, value)| format!("{keyword} {value}\n")));
    spec.extend(clauses.iter().map(|clause| format!("{clause}\n")));
    let notes = text::notes(&explanation.panels);
    if !notes.is_empty() {
        spec.push('\n');
    }
    spec.extend(notes.iter().map(|note| format!("# {note}\n")));
    spec
}
