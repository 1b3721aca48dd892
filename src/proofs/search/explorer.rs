//! One program as the search sees it: its flow, and the proved ways across its loops and branches.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::flow::{Flow, Focus};
use super::recognise::Recognitions;
use super::summary::Crossing;
use crate::proofs::kernel::{Kernel, Rejection};
use crate::semantics::{Line, Machine};
use crate::symbolic::{Facts, Formula, Prover};

/// Why a walk or a proof could not go on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stuck {
    /// The loop with this head could not be crossed.
    Loop(Line),
    /// The loop with this head has an invariant that suffices, but is not shown to end.
    NoVariant(Line),
    /// There are too many paths, or they are too long.
    Paths,
    Rejected(Rejection),
}

impl From<Rejection> for Stuck {
    fn from(rejection: Rejection) -> Stuck {
        Stuck::Rejected(rejection)
    }
}

/// How much summaries say beyond what the focus needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    Needed,
    /// The step count and dead variables too, where they have a closed form, for people to read.
    Readable,
    /// What is needed, with paths joined again even where that takes a conditional term.
    Joined,
    /// What is needed, with a loop recognised as whichever function of the library it computes.
    Named,
}

pub struct Explorer<'k> {
    pub kernel: &'k Kernel<'k>,
    pub program: usize,
    pub flow: Flow<'k>,
    pub focus: Focus,
    pub detail: Detail,
    /// By line, found when a walk first comes there. `None` where there is no way but to step.
    pub(super) crossings: RefCell<FxHashMap<Line, Option<Rc<Crossing>>>>,
    pub(super) recognitions: Recognitions,
}

impl<'k> Explorer<'k> {
    pub fn new(kernel: &'k Kernel<'k>, program: usize, focus: Focus, detail: Detail) -> Result<Self, Stuck> {
        let late = kernel.prover().deadline();
        let flow = Flow::of(kernel, program, &focus);
        let flow =
            flow.ok_or_else(|| if late.has_passed() { Rejection::Timeout } else { Rejection::TooLarge })?;
        Ok(Explorer {
            kernel,
            program,
            flow,
            focus,
            detail,
            crossings: RefCell::default(),
            recognitions: Recognitions::default(),
        })
    }

    pub fn machine(&self) -> &'k Machine {
        self.kernel.machines()[self.program]
    }

    pub fn prover(&self) -> &'k Prover {
        self.kernel.prover()
    }

    /// Whether the facts imply the formula, as far as can be told without Z3.
    pub fn follows(&self, facts: &Facts, formula: &Formula) -> bool {
        self.prover().proves_quickly(facts, formula)
    }
}
