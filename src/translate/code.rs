//! Counter code: what every program is compiled to, and every target is written from.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::semantics::Span;
use crate::syntax::tree::{Op, Test};
use crate::syntax::{Label, Name};

/// A whole program, over the target's variables.
#[derive(Debug, Default)]
pub(super) struct Unit {
    pub code: Code,
    /// The labels of the source that the output keeps.
    pub labels: BTreeMap<Place, Vec<Label>>,
    /// How many places have been handed out.
    pub places: usize,
}

pub(super) type Code = Vec<Step>;

/// What a jump leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place(pub usize);

#[derive(Debug)]
pub(super) struct Step {
    pub kind: Kind,
    pub origin: Rc<Origin>,
}

/// The line of the source that a step stands for, and the calls that led there.
#[derive(Debug, Default)]
pub(super) struct Origin {
    pub span: Span,
    pub calls: Vec<Span>,
}

#[derive(Debug)]
pub(super) enum Kind {
    Increment(Name),
    Decrement(Name),
    Clear(Name),
    /// Between distinct variables. Not for S and RAM, which copy by counting.
    Copy {
        to: Name,
        from: Name,
    },
    /// Runs `before`, and goes round again through `body` if `test` is not 0.
    /// If there is anything in `before`, `body` leaves `test` at 0.
    While {
        before: Code,
        test: Name,
        body: Code,
    },
    /// `then` runs if `test` is not 0. If `spent`, it leaves `test` at 0.
    If {
        test: Name,
        spent: bool,
        then: Code,
        otherwise: Code,
    },
    Mark(Place),
    /// On its own, or last in one branch of an `If`.
    Goto(Place),
    /// An instruction of the target language that does not jump.
    Verbatim(Op),
    /// A jump of the target language, on a symbol of a word.
    OnSymbol(Test, Place),
}

impl Unit {
    pub fn new_place(&mut self) -> Place {
        self.places += 1;
        Place(self.places - 1)
    }
}

impl Kind {
    pub fn from(self, origin: &Rc<Origin>) -> Step {
        Step { kind: self, origin: origin.clone() }
    }
}
