//! Floyd's method, for loops with no closed form: guess invariants from sample runs, keep those that
//! every path preserves, and find variants.

mod bounds;
mod candidates;
mod equations;
mod induction;
mod instances;
mod measures;
mod network;
mod samples;
mod table;
mod variant;
mod words;

use std::collections::BTreeSet;

pub use variant::{Edge, lexicographic_variants};

use super::explorer::Stuck;
use super::session::Session;
use crate::proofs::kernel::{Attempt, End, Rule};
use crate::semantics::Line;
use crate::symbolic::Formula;
use crate::symbolic::trace::trace;
use candidates::Richness;
use network::{Network, Path, Target};
use samples::Samples;

impl<'k> Session<'k> {
    /// Applies a lemma that the run in the first goal, which stands at a cut, ends as described. That
    /// leaves a goal in which it has halted, and one in which it never does.
    pub(super) fn by_invariants(
        &self,
        attempt: &mut Attempt<'k>,
        program: usize,
        end: &End,
        cuts: &BTreeSet<Line>,
    ) -> Result<(), Stuck> {
        let network = Network::new(self.explorer(program)?, attempt, end, cuts.clone())?;
        trace!(1, "cuts {:?}, assuming {:?}, for {end:?}", network.cuts, network.assumed);
        network.paths.iter().for_each(|path| trace!(2, "  {path:?}"));
        let samples = Samples::collect(self, &network);
        let mut stuck = Stuck::Loop(network.cuts[0].line);
        let mut earlier = Vec::new();
        for richness in [Richness::Plain, Richness::Flagged, Richness::Conditional] {
            let guesses: Vec<Vec<Formula>> =
                (0..network.cuts.len()).map(|cut| network.guess(cut, &samples, richness)).collect();
            if std::mem::replace(&mut earlier, guesses.clone()) == guesses {
                continue;
            }
            trace!(1, "guesses {guesses:?}");
            // Bounds on the claim's functions are seldom needed, and slow to prove or to drop.
            let lean: Vec<Vec<Formula>> =
                guesses.iter().map(|all| all.iter().filter(|it| is_lean(it)).cloned().collect()).collect();
            let first = (lean != guesses && richness == Richness::Plain).then_some(lean);
            for invariants in
                first.into_iter().chain([guesses]).filter_map(|guesses| network.inductive(guesses, &samples))
            {
                trace!(1, "invariants {invariants:?}");
                match network.variants(&invariants, &samples) {
                    Ok(variants) => {
                        trace!(1, "variants {variants:?}");
                        let lemma = network.establish(&invariants, &variants)?;
                        self.notes.borrow_mut().extend(network.notes(&invariants, &variants));
                        return Ok(attempt.apply(Rule::Use { lemma, ghosts: Vec::new() })?);
                    }
                    Err(cut) => stuck = Stuck::NoVariant(network.cuts[cut].line),
                }
            }
        }
        self.suspicions.borrow_mut().extend(network.suspicions.take());
        Err(stuck)
    }
}

/// Whether the guess is an equation, or has no function in it.
fn is_lean(guess: &Formula) -> bool {
    !matches!(guess, Formula::Natural(term) if !term.is_polynomial())
}
