//! What a reader is told of each loop.

use super::explorer::Explorer;
use super::phrase::Phrase;
use super::summary::Case;
use crate::proofs::{LoopNote, NoteKind};
use crate::semantics::{Line, Reading};
use crate::symbolic::{Formula, Symbol, Term};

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
            let says_much = |case: &&std::rc::Rc<Case>| {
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
