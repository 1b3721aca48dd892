//! One question under study: its kernel, and an explorer for each program once one is needed.

use std::cell::{Cell, OnceCell, RefCell};

use super::explorer::{Detail, Explorer, Stuck};
use super::flow::Focus;
use crate::proofs::kernel::{End, Kernel, Rejection, invariant_at};
use crate::proofs::{LoopNote, Reason};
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
                    .extend(formula.symbols().into_iter().filter_map(Symbol::var).map(|var| (line, var)));
            }
        }
        focus
    }

    /// Those that have been needed so far.
    pub fn explorers(&self) -> impl Iterator<Item = &Explorer<'k>> {
        self.explorers.iter().filter_map(|explorer| explorer.get()?.as_ref().ok())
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
