//! The search's own symbolic runs. Both programs' values are terms over the same symbols.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Aligner;
use crate::proofs::search::summary::Case;
use crate::semantics::Line;
use crate::symbolic::{Facts, Formula, Symbol, Term};

/// A dead variable's value is forgotten past this size.
const MAX_DEAD_SIZE: u32 = 300;

#[derive(Clone)]
pub enum Move {
    Step(usize),
    Cross(Rc<Case>),
}

/// The last move of a run, and those before it.
struct Link(Move, Option<Rc<Link>>);

/// Copies are cheap, so the search keeps one wherever it may have to go back to.
#[derive(Clone)]
pub struct Run {
    /// `None` once it is known never to halt.
    pub line: Option<Line>,
    /// By variable.
    pub values: Rc<Vec<Term>>,
    moves: Option<Rc<Link>>,
}

/// The two runs, on one path.
#[derive(Clone)]
pub struct Joint {
    pub runs: [Run; 2],
    pub facts: Facts,
    /// The symbols, besides the inputs, whose values both programs held at the last node.
    pub shared: Rc<FxHashSet<Symbol>>,
}

impl Run {
    pub fn new(line: Line, values: Vec<Term>) -> Run {
        Run { line: Some(line), values: Rc::new(values), moves: None }
    }

    fn value(&self, symbol: Symbol) -> Option<Term> {
        symbol.var_in(&self.values)
    }

    /// What a formula over the program's variables says of this state.
    pub fn formula(&self, formula: &Formula) -> Formula {
        formula.substitute(&|symbol| self.value(symbol))
    }

    /// The moves so far, in order. The run goes on without them.
    pub fn take_moves(&mut self) -> Vec<Move> {
        let (mut moves, mut last) = (Vec::new(), self.moves.take());
        while let Some(link) = last {
            moves.push(link.0.clone());
            last = link.1.clone();
        }
        moves.reverse();
        moves
    }
}

impl Aligner<'_, '_> {
    /// The run after the move. Of a run that has ended, there is none to make.
    pub(super) fn moved(&self, program: usize, mut run: Run, made: Move, facts: &Facts) -> Run {
        let (explorer, Some(line)) = (self.explorers[program], run.line) else { return run };
        self.spend(1);
        let (to, updates): (_, Vec<_>) = match &made {
            Move::Step(branch) => {
                let transition = &explorer.kernel.transitions(program, line)[*branch];
                (Some(transition.next), transition.updates.iter().map(|(it, to)| (it, Some(to))).collect())
            }
            Move::Cross(case) => (case.to, case.updates.iter().map(|(it, to)| (it, to.as_ref())).collect()),
        };
        let value = |(symbol, update): (&Symbol, Option<&Term>)| {
            let Symbol::Var(var) = *symbol else { return None };
            let value = update.map(|update| update.substitute(&|symbol| run.value(symbol)));
            let matters = |value: &Term| {
                value.size() <= MAX_DEAD_SIZE || to.is_some_and(|to| explorer.flow.is_live(to, var))
            };
            Some((var, value.filter(matters).map_or_else(|| self.fresh(), |value| facts.simplify(&value))))
        };
        for (var, value) in updates.into_iter().filter_map(value).collect::<Vec<_>>() {
            Rc::make_mut(&mut run.values)[var.index()] = value;
        }
        Run { line: to, moves: Some(Rc::new(Link(made, run.moves))), values: run.values }
    }
}
