//! One question under study: its kernel, and an explorer for each program once one is needed.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeSet;

use super::explorer::{Detail, Explorer, Stuck};
use super::flow::{Focus, as_var};
use crate::proofs::kernel::{End, Kernel, Rejection, invariant_at};
use crate::proofs::{LoopNote, NoteKind, Reason};
use crate::symbolic::{Formula, Symbol};

pub struct Session<'k> {
    pub kernel: &'k Kernel<'k>,
    detail: Detail,
    explorers: [OnceCell<Result<Explorer<'k>, Stuck>>; 2],
    /// How many inputs have been run to their end without breaking the claim.
    pub tested: Cell<usize>,
    /// The invariants and variants that have been proved.
    pub notes: RefCell<Vec<LoopNote>>,
    /// Ways to break the claim that guessed invariants did not rule out, over the inputs and a state.
    pub suspicions: RefCell<Vec<Formula>>,
}

impl<'k> Session<'k> {
    pub fn new(kernel: &'k Kernel<'k>, detail: Detail) -> Session<'k> {
        Session {
            kernel,
            detail,
            explorers: Default::default(),
            tested: Cell::new(0),
            notes: RefCell::default(),
            suspicions: RefCell::default(),
        }
    }

    /// It tracks what the claim speaks of, or for two programs their outputs.
    pub fn explorer(&self, program: usize) -> Result<&Explorer<'k>, Stuck> {
        let explorer = || Explorer::new(self.kernel, program, self.focus(program), self.detail);
        self.explorers[program].get_or_init(explorer).as_ref().map_err(Stuck::clone)
    }

    fn focus(&self, program: usize) -> Focus {
        let (machine, claim) = (self.kernel.machines()[program], self.kernel.claim());
        let mut focus = Focus::output(machine);
        if self.kernel.machines().len() == 1 {
            let ensures = End::claimed(claim, machine).ensures;
            let formulas = machine.lines().map(|line| (line, invariant_at(claim, line)));
            focus.steps = ensures.mentions(|symbol| symbol == Symbol::Clock);
            focus.observed.clear();
            for (line, formula) in formulas.chain([(machine.terminal(), ensures)]) {
                focus
                    .observed
                    .extend(formula.symbols().into_iter().filter_map(as_var).map(|var| (line, var)));
            }
        }
        focus
    }

    /// The notes on every loop that has been summarised or has an invariant, in the order of the text.
    pub fn all_notes(&self) -> Vec<LoopNote> {
        self.notes_of(false)
    }

    /// Those of them that bear on a proof.
    pub fn proof_notes(&self) -> Vec<LoopNote> {
        self.notes_of(true)
    }

    fn notes_of(&self, proved: bool) -> Vec<LoopNote> {
        let explorers = self.explorers.iter().filter_map(|explorer| explorer.get()?.as_ref().ok());
        let mut notes = self.notes.borrow().clone();
        let noted: Vec<_> = notes.iter().map(|note| (note.program, note.head)).collect();
        notes.extend(
            explorers
                .flat_map(Explorer::summary_notes)
                .filter(|note| !noted.contains(&(note.program, note.head))),
        );
        notes.sort_by_key(|note| {
            (note.program, note.lines.first().copied(), std::cmp::Reverse(note.lines.len()))
        });
        // Where the program must always halt, no run meets the condition under which a loop is endless.
        let total = matches!(self.kernel.machines(), [machine] if End::claimed(self.kernel.claim(), machine).halts == Formula::TRUE);
        let mut seen = BTreeSet::new();
        notes.retain(|note| {
            !(total && note.kind == NoteKind::Divergence && proved)
                && seen.insert((note.program, note.head, note.text.clone()))
        });
        notes
    }

    pub fn is_late(&self) -> bool {
        self.kernel.prover().deadline().has_passed()
    }

    /// The reason to give for being stuck.
    pub fn reason(&self, stuck: &Stuck) -> Reason {
        match stuck {
            _ if self.is_late() => Reason::Timeout,
            Stuck::Loop(_) => Reason::NoInvariant,
            Stuck::NoVariant(_) => Reason::NoVariant,
            Stuck::Paths | Stuck::Rejected(Rejection::TooLarge) => Reason::TooLarge,
            Stuck::Rejected(Rejection::Timeout) => Reason::Timeout,
            Stuck::Rejected(Rejection::Unproved(_)) => Reason::Undecided,
            Stuck::Rejected(rejection) => Reason::Rejected(rejection.to_string()),
        }
    }
}
