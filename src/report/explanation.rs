//! A verdict put into words, once, for the terminal and the HTML page alike.

use super::{place, value};
use crate::claims::{Breach, Claim, Clause, Ending, Statement};
use crate::proofs::{Counterexample, Failure, LoopNote, Reason, Run, Stop, Unknown, Verdict};
use crate::semantics::{Cond, Expr, Int, Machine, Snapshot};
use crate::syntax::Loaded;

/// The word that an answer starts with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    Proved,
    Bounded,
    Passed,
    Halted,
    Refuted,
    Diverges,
    Unknown,
    Stopped,
    Error,
}

/// How an outcome is to be taken, which sets its colour and its exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Good,
    Bad,
    Open,
    Faulty,
}

impl Outcome {
    pub fn of(verdict: &Verdict) -> Outcome {
        match verdict {
            Verdict::Proved(_) => Outcome::Proved,
            Verdict::Refuted(_) => Outcome::Refuted,
            Verdict::Bounded { .. } => Outcome::Bounded,
            Verdict::Unknown(_) => Outcome::Unknown,
        }
    }

    pub fn word(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub fn tone(self) -> Tone {
        match self {
            Outcome::Proved | Outcome::Bounded | Outcome::Passed | Outcome::Halted => Tone::Good,
            Outcome::Refuted | Outcome::Diverges => Tone::Bad,
            Outcome::Unknown | Outcome::Stopped => Tone::Open,
            Outcome::Error => Tone::Faulty,
        }
    }
}

/// What a verdict is about: one machine and its claim, or two machines and what is required of the inputs.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub machines: &'a [Machine],
    pub claim: &'a Claim,
    /// The user named no alphabet, so it is the symbols that the programs and the claim mention.
    pub alphabet_inferred: bool,
}

/// A label and its text.
pub type Fact = (&'static str, String);

pub struct Explanation<'a> {
    pub outcome: Outcome,
    pub headline: String,
    pub facts: Vec<Fact>,
    pub panels: Vec<Panel<'a>>,
    /// What to try next.
    pub advice: Vec<Fact>,
}

/// What there is to show of one program.
pub struct Panel<'a> {
    pub machine: &'a Machine,
    pub notes: Vec<LoopNote>,
    /// The start and the end of a run to trace.
    pub run: Option<(Snapshot, Run)>,
}

impl<'a> Explanation<'a> {
    pub fn of_verdict(question: Question<'a>, verdict: &Verdict) -> Explanation<'a> {
        let panels = question.machines.iter().map(|machine| Panel { machine, notes: Vec::new(), run: None });
        let mut this = Explanation {
            outcome: Outcome::of(verdict),
            headline: question.headline(verdict),
            facts: Vec::new(),
            panels: panels.collect(),
            advice: Vec::new(),
        };
        match verdict {
            Verdict::Refuted(counterexample) => this.add_counterexample(question, counterexample),
            _ if question.sole_function().is_some() && this.outcome == Outcome::Proved => {}
            _ => {
                this.facts.extend(question.claim.clauses.iter().map(|clause| ("claim", clause.text.clone())))
            }
        }
        if this.outcome != Outcome::Refuted {
            this.facts.push(("inputs", question.coverage()));
        }
        this.facts.extend(question.alphabet().map(|alphabet| ("alphabet", alphabet)));
        match verdict {
            Verdict::Proved(proof) => this.add_notes(&proof.notes),
            Verdict::Unknown(unknown) => this.add_unknown(question, unknown),
            Verdict::Refuted(_) | Verdict::Bounded { .. } => {}
        }
        this
    }

    pub fn of_run(machine: &'a Machine, start: Snapshot, run: Run) -> Explanation<'a> {
        let name = &machine.name;
        let (outcome, headline) = match &run {
            Run::Ended(Ending::Diverges) => (Outcome::Diverges, format!("{name} never halts on this input")),
            Run::Ended(ending) => {
                (Outcome::Halted, format!("{name} gives {}", value::ending(machine, ending)))
            }
            Run::Stopped { reason, line, steps, .. } => {
                let cause = match reason {
                    Stop::OutOfSteps => "the limit of --max-steps",
                    Stop::Timeout => "when the time ran out",
                    Stop::TooLarge => "when a value grew past the limit",
                };
                let (place, steps) = (place::lines(machine, &[*line]), value::counted(steps.clone(), "step"));
                (Outcome::Stopped, format!("{name} is at {place} after {steps}, {cause}"))
            }
        };
        let inputs: Vec<Int> = machine.inputs.iter().map(|var| start.values[var.index()].clone()).collect();
        let facts = vec![("input", value::inputs(machine, &inputs))];
        let panels = vec![Panel { machine, notes: Vec::new(), run: Some((start, run)) }];
        Explanation { outcome, headline, facts, panels, advice: Vec::new() }
    }

    fn add_notes(&mut self, notes: &[LoopNote]) {
        for note in notes {
            self.panels[note.program].notes.push(note.clone());
        }
    }

    fn add_counterexample(&mut self, question: Question, counterexample: &Counterexample) {
        let (machine, inputs) = (&question.machines[0], &counterexample.inputs);
        let caveat = if counterexample.smallest { "" } else { "  (the smallest found)" };
        self.facts.push(("input", value::inputs(machine, inputs) + caveat));
        self.facts.extend(question.mismatch(&counterexample.failure));
        let runs = match &counterexample.failure {
            Failure::Clause { ending, .. } => vec![Run::Ended(ending.clone())],
            Failure::Differ(endings) => endings.clone().map(Run::Ended).into(),
            Failure::Invariant { clause, values, steps } => {
                let Statement::Invariant { at, .. } = question.claim.clauses[*clause].statement else {
                    return;
                };
                vec![Run::Stopped {
                    reason: Stop::OutOfSteps,
                    line: at,
                    values: values.clone(),
                    steps: steps.clone(),
                }]
            }
        };
        for (panel, run) in self.panels.iter_mut().zip(runs) {
            panel.run = Some((panel.machine.start(inputs), run));
        }
    }

    fn add_unknown(&mut self, question: Question, unknown: &Unknown) {
        self.facts.push(("reason", unknown.reason.to_string()));
        for (program, _, lines) in &unknown.loops {
            let machine = &question.machines[*program];
            let place = place::lines(machine, lines);
            self.facts.push(("not understood", format!("the loop at {place} of {}", machine.name)));
        }
        let mut established = unknown.established.clone();
        if unknown.tested > 0 {
            established
                .push(format!("no counterexample among {} tested", value::counted(unknown.tested, "input")));
        }
        if established.is_empty() {
            established.push("nothing".into());
        }
        self.facts.extend(established.into_iter().map(|text| ("established", text)));
        self.add_notes(&unknown.notes);
        self.advice.extend(question.remedies(unknown).into_iter().map(|remedy| ("try", remedy)));
    }
}

impl Question<'_> {
    pub fn of(loaded: &Loaded) -> Question<'_> {
        Question {
            machines: &loaded.machines,
            claim: &loaded.claim,
            alphabet_inferred: loaded.alphabet_inferred,
        }
    }

    /// The inputs that a verdict covers: `all x1, x2 (in X1, X2); other variables start at 0`.
    pub fn coverage(self) -> String {
        let count = self.machines[0].inputs.len();
        if count == 0 {
            return "none: every variable starts at 0".into();
        }
        let named: Vec<_> = (1..=count).map(|i| format!("x{i}")).collect();
        let mut homes: Vec<_> = self.machines.iter().map(|machine| input_names(machine).join(", ")).collect();
        homes.dedup();
        let is_restricted =
            self.claim.statements().any(|statement| matches!(statement, Statement::Requires(_)));
        let which = if is_restricted { " that meet the requirement" } else { "" };
        format!("all {} (in {}){which}", named.join(", "), homes.join(" and in "))
    }

    pub fn alphabet(self) -> Option<String> {
        let alphabet = self.machines.iter().find_map(|machine| machine.alphabet.as_ref())?;
        let origin =
            if self.alphabet_inferred { ", the symbols mentioned (--alphabet sets others)" } else { "" };
        Some(format!("{{{}}}{origin}", alphabet.names().join(", ")))
    }

    /// The function, if the claim is a single `computes` with no `when`.
    fn sole_function(&self) -> Option<&str> {
        let [clause] = &self.claim.clauses[..] else { return None };
        matches!(&clause.statement, Statement::Computes { when, .. } if *when == Cond::TRUE)
            .then(|| body(clause))
    }

    pub fn headline(self, verdict: &Verdict) -> String {
        let (machine, name) = (&self.machines[0], &self.machines[0].name);
        if let [_, other] = self.machines {
            let both = format!("{name} and {}", other.name);
            return match verdict {
                Verdict::Proved(_) => format!("{both} compute the same partial function"),
                Verdict::Refuted(_) => format!("{both} compute different functions"),
                Verdict::Bounded { steps } => {
                    format!("{both} agree on all runs of at most {steps} steps, but some runs are longer")
                }
                Verdict::Unknown(_) => format!("{both} were shown neither to agree nor to differ"),
            };
        }
        match verdict {
            Verdict::Proved(_) => match self.sole_function() {
                Some(function) => {
                    let output = &machine.variable(machine.output).name;
                    format!("{name} halts on every input, with {output} = {function}")
                }
                None => format!("{name} satisfies the claim"),
            },
            Verdict::Refuted(counterexample) => match self.broken_clause(&counterexample.failure) {
                Some(clause @ Clause { statement: Statement::Computes { .. }, .. }) => {
                    format!("{name} does not compute {}", body(clause))
                }
                clause => format!("{name} breaks `{}`", clause.map_or("the claim", |clause| &clause.text)),
            },
            Verdict::Bounded { steps } => {
                format!(
                    "no run of {name} with at most {steps} steps breaks the claim, but some runs are longer"
                )
            }
            Verdict::Unknown(_) if self.claim.clauses.is_empty() => {
                format!("what {name} computes was not found")
            }
            Verdict::Unknown(_) => format!("the claim about {name} was neither proved nor refuted"),
        }
    }

    pub fn broken_clause(&self, failure: &Failure) -> Option<&Clause> {
        match failure {
            Failure::Clause { clause, .. } | Failure::Invariant { clause, .. } => {
                self.claim.clauses.get(*clause)
            }
            Failure::Differ(_) => None,
        }
    }

    /// What should have happened, and what did.
    pub fn mismatch(self, failure: &Failure) -> [Fact; 2] {
        let machine = &self.machines[0];
        let output = |value| value::binding(machine, machine.output, value);
        let clause = self.broken_clause(failure);
        let state = |values: &[Int], steps: &Int| {
            let mentioned =
                clause.map(|clause| mentioned_values(machine, clause, values)).unwrap_or_default();
            format!("{mentioned}after {}", value::counted(steps.clone(), "step"))
        };
        let condition = || clause.map_or("", body).to_owned();
        let (expected, got) = match failure {
            Failure::Differ(endings) => {
                let side = |i: usize| {
                    format!("{}: {}", self.machines[i].name, value::ending(&self.machines[i], &endings[i]))
                };
                return [("first", side(0)), ("second", side(1))];
            }
            Failure::Invariant { values, steps, .. } => (condition(), state(values, steps)),
            Failure::Clause {
                breach: Breach::Falsified, ending: Ending::Halts { values, steps }, ..
            } => (condition(), state(values, steps)),
            Failure::Clause { breach, ending, .. } => {
                let expected = match breach {
                    Breach::WrongOutput { expected } | Breach::ShouldHalt { expected: Some(expected) } => {
                        output(expected)
                    }
                    Breach::ShouldHalt { expected: None } => "it halts".into(),
                    Breach::ShouldDiverge => value::NEVER_HALTS.into(),
                    Breach::Falsified => condition(),
                    Breach::WrongSteps { exact, expected } => {
                        let relation = if *exact { "exactly" } else { "at most" };
                        format!("{relation} {}", value::counted(expected.clone(), "step"))
                    }
                };
                (expected, value::ending(machine, ending))
            }
        };
        [("expected", expected), ("got", got)]
    }

    /// What would help after an `unknown`.
    fn remedies(self, unknown: &Unknown) -> Vec<String> {
        let mut remedies = Vec::new();
        let is_claim = self.machines.len() == 1 && !self.claim.clauses.is_empty();
        if unknown.reason == Reason::Timeout {
            remedies.push("a longer --timeout".into());
        }
        if is_claim {
            let heads =
                unknown.loops.iter().filter_map(|(_, head, _)| place::label(&self.machines[0], *head));
            let hint = |label| format!("--claim 'invariant at {label}: …', with what holds at every pass");
            remedies.extend(heads.take(3).map(hint));
        }
        if is_claim && unknown.reason == Reason::NoVariant {
            remedies.push("an `ensures` clause, which does not ask that the program halts".into());
        }
        remedies.push(if is_claim || self.machines.len() == 2 {
            "--bound K for all runs of at most K steps, or `scheck test` for random inputs".into()
        } else {
            "`scheck verify` with a claim of your own, which can also use recursive functions".into()
        });
        remedies
    }
}

pub fn input_names(machine: &Machine) -> Vec<&str> {
    machine.inputs.iter().map(|&var| machine.variable(var).name.as_str()).collect()
}

/// A clause without its keyword.
fn body(clause: &Clause) -> &str {
    clause.text.trim().trim_start_matches(|c: char| c.is_ascii_alphabetic()).trim_start()
}

/// `Z1 = 2, ` for each variable in an `ensures` or an `invariant`.
fn mentioned_values(machine: &Machine, clause: &Clause, values: &[Int]) -> String {
    let mut mentioned = std::collections::BTreeSet::new();
    if let Statement::Ensures(cond) | Statement::Invariant { holds: cond, .. } = &clause.statement {
        cond.walk(&mut |expr| {
            if let Expr::Var(var) = expr {
                mentioned.insert(*var);
            }
        });
    }
    mentioned.into_iter().map(|var| value::binding(machine, var, &values[var.index()]) + ", ").collect()
}
