//! What a reader is told of each loop.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::rc::Rc;

use super::explorer::Explorer;
use super::phrase::Phrase;
use super::session::Session;
use super::summary::Case;
use crate::proofs::kernel::End;
use crate::proofs::{LoopNote, NoteKind};
use crate::semantics::{Line, Reading};
use crate::symbolic::{Formula, Symbol, Term};

impl Session<'_> {
    /// The notes on every loop that has been summarised or has an invariant, in the order of the text.
    pub fn loop_notes(&self) -> Vec<LoopNote> {
        let mut notes = self.notes.borrow().clone();
        let noted: BTreeSet<_> = notes.iter().map(|note| (note.program, note.head)).collect();
        let summaries = self.explorers().flat_map(Explorer::summary_notes);
        notes.extend(summaries.filter(|note| !noted.contains(&(note.program, note.head))));
        notes.sort_by_key(|note| (note.program, note.lines.first().copied(), Reverse(note.lines.len())));
        let mut seen = BTreeSet::new();
        notes.retain(|note| seen.insert((note.program, note.head, note.text.clone())));
        notes
    }

    /// Those that bear on the proof of a claim. Where the program must always halt, no run meets the
    /// condition under which a loop is endless.
    pub fn proof_notes(&self) -> Vec<LoopNote> {
        let is_total = End::claimed(self.kernel.claim(), self.kernel.machines()[0]).halts == Formula::TRUE;
        let mut notes = self.loop_notes();
        notes.retain(|note| !(is_total && note.kind == NoteKind::Divergence));
        notes
    }
}

impl<'k> Explorer<'k> {
    pub fn phrase(&self) -> Phrase<'k> {
        Phrase::new(self.machine(), None, &self.kernel.claim().definitions)
    }

    /// A note on the loop around this line, if there is one.
    pub fn note(&self, line: Line, kind: NoteKind, text: String) -> Option<LoopNote> {
        let found = self.flow.loop_around(line)?;
        Some(LoopNote {
            program: self.program,
            head: found.head,
            lines: found.lines.clone(),
            kind,
            text,
            steps: None,
        })
    }

    /// A note for each case of each loop that has been crossed.
    pub fn summary_notes(&self) -> Vec<LoopNote> {
        let (crossings, mut notes) = (self.crossings.borrow(), Vec::new());
        for found in self.flow.loops() {
            let Some(Some(crossing)) = crossings.get(&found.head) else { continue };
            let cases = Some(crossing.summaries())
                .filter(|it| !it.is_empty())
                .unwrap_or_else(|| crossing.leaps.borrow().clone());
            // A partial macro is a loop only where it is undefined.
            let is_macro =
                found.lines.len() == 1 && crossing.leaps.borrow().iter().all(|leap| leap.to.is_none());
            let cases: Vec<_> = cases.into_iter().filter(|case| !is_macro || case.to.is_none()).collect();
            // A case in which the loop makes no pass goes without saying.
            let says_much = |case: &&Rc<Case>| {
                cases.len() == 1
                    || case.to.is_none()
                    || case.updates.iter().any(|(symbol, value)| *symbol != Symbol::Clock && value.is_some())
            };
            notes.extend(cases.iter().filter(says_much).filter_map(|case| self.case_note(found.head, case)));
        }
        notes
    }

    fn case_note(&self, head: Line, case: &Case) -> Option<LoopNote> {
        let (phrase, guard) = (self.phrase(), Formula::and([case.guard.clone(), case.steady.clone()]));
        let when = (guard != Formula::TRUE).then(|| phrase.formula(&guard));
        if case.to.is_none() {
            return self.note(
                head,
                NoteKind::Divergence,
                when.map_or("once entered".into(), |when| format!("if {when}")),
            );
        }
        let mut effects = Vec::new();
        for (symbol, value) in &case.updates {
            let (Symbol::Var(var), Some(value)) = (symbol, value) else { continue };
            let (variable, gain) = (self.machine().variable(*var), value - &(*symbol).into());
            let is_gain = variable.reading == Reading::Number && !gain.mentions(|other| other == *symbol);
            effects.push(match is_gain {
                true if gain.is_nonpositive() => {
                    (0, format!("{} -= {}", variable.name, phrase.term(&-&gain)))
                }
                true => (0, format!("{} += {}", variable.name, phrase.term(&gain))),
                false if variable.reading == Reading::Word => {
                    (1, format!("{} := {}", variable.name, phrase.notation().word(&phrase.expr(value))))
                }
                false => (1, format!("{} := {}", variable.name, phrase.term(value))),
            });
        }
        effects.sort_by_key(|(order, _)| *order);
        let effects: Vec<String> = effects.into_iter().map(|(_, text)| text).collect();
        let effects =
            if effects.is_empty() { "changes nothing that matters".into() } else { effects.join(", ") };
        let clock = case.updates.get(&Symbol::Clock).cloned().flatten();
        let steps = clock.map(|clock| phrase.term(&(&clock - &Term::from(Symbol::Clock))));
        let text = when.map_or(effects.clone(), |when| format!("if {when}: {effects}"));
        Some(LoopNote { steps, ..self.note(head, NoteKind::Summary, text)? })
    }
}
