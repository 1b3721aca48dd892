//! From a finished product graph to the kernel's theorem, and to what a reader is told.

use std::collections::BTreeMap;

use super::leg::{End, Script};
use super::run::Move;
use super::{Aligner, Misfit};
use crate::proofs::kernel::{self, Attempt, Cite, Conclusion, Lemma, Rule, Says, Theorem};
use crate::proofs::search::explorer::Stuck;
use crate::proofs::search::phrase::Phrase;
use crate::proofs::search::walk::{close, goal_of};
use crate::proofs::{LoopNote, NoteKind};
use crate::symbolic::{Formula, Symbol};

impl<'k> Aligner<'_, 'k> {
    /// The nodes are sorted. Both programs step on the way to each, so no lemma needs a variant.
    pub(super) fn replay(&self, opening: &Script, nodes: &[usize]) -> Result<Theorem, Misfit> {
        let (graph, kernel) = (self.graph.borrow(), self.explorers[0].kernel);
        let lemma = |&node: &usize| {
            let node = &graph.nodes[node];
            let pre = Formula::and([node.relation.formula(&self.slots, |_| true), self.bounds(node.lines)]);
            Lemma { pre, says: Says::Agrees(node.lines), variant: Vec::new() }
        };
        let number = |node: usize| nodes.partition_point(|&other| other < node);
        let mut attempt = kernel.attempt(nodes.iter().map(lemma).collect())?;
        for node in nodes.iter().map(|&node| &graph.nodes[node]) {
            let followed = node
                .script
                .iter()
                .try_for_each(|it| self.follow(&mut attempt, it, &|it| Cite::Own(number(it))));
            followed.map_err(|stuck| Misfit { stuck, lines: node.lines.map(Some) })?;
        }
        let lemmas = if nodes.is_empty() { Vec::new() } else { attempt.into_lemmas()? };
        let mut attempt = kernel.conclude(Conclusion::Holds)?;
        self.follow(&mut attempt, opening, &|node| lemmas[number(node)])?;
        Ok(attempt.into_theorem()?)
    }

    /// Closes the first goal. The kernel may know more than the search did, and find a path impossible.
    fn follow(
        &self,
        attempt: &mut Attempt<'k>,
        script: &Script,
        cite: &dyn Fn(usize) -> Cite,
    ) -> Result<(), Stuck> {
        let absurd = |attempt: &mut Attempt, rejection| {
            attempt.apply(Rule::Absurd).map_err(|_| Stuck::Rejected(rejection))
        };
        for (program, made) in
            (0..2).flat_map(|program| script.moves[program].iter().map(move |it| (program, it)))
        {
            let rules = match made {
                Move::Step(branch) => vec![Rule::Step { program, branch: *branch }],
                Move::Cross(case) => case.rules(&goal_of(attempt)?.run(program)?.state),
            };
            if let Err(rejection) = rules.into_iter().try_for_each(|rule| attempt.apply(rule)) {
                return absurd(attempt, rejection);
            }
        }
        match &script.end {
            End::Split(program, test, cases) => {
                attempt.apply(Rule::Split(goal_of(attempt)?.run(*program)?.state.formula(test)))?;
                cases.iter().try_for_each(|case| self.follow(attempt, case, cite))
            }
            End::Meet(node) => attempt
                .apply(Rule::Use { lemma: cite(*node), ghosts: Vec::new() })
                .or_else(|rejection| absurd(attempt, rejection)),
            End::Close => close(attempt),
            End::Diverges(program) => {
                let never = kernel::End { halts: Formula::FALSE, ensures: Formula::FALSE, watched: false };
                self.session.finish(attempt, *program, &never, &mut |attempt, _| close(attempt))
            }
        }
    }

    /// For each loop of the first program that is aligned: what holds as a pass begins.
    pub(super) fn notes(&self, nodes: &[usize]) -> Vec<LoopNote> {
        let (graph, [first, second]) = (self.graph.borrow(), self.explorers);
        let phrase = Phrase::new(first.machine(), Some(second.machine()), &first.kernel.claim().definitions);
        let mut notes = BTreeMap::new();
        for node in nodes.iter().map(|&node| &graph.nodes[node]) {
            let (test, Some(found)) = (node.edges[0].0, first.flow.loop_around(node.edges[0].0)) else {
                continue;
            };
            let is_exit = first.flow.successors(test).iter().any(|line| !found.contains(*line));
            if !found.contains(node.lines[0]) || (!is_exit && notes.contains_key(&found.head)) {
                continue;
            }
            let is_live = |slot: usize| self.is_live(node.lines, slot);
            let relation = node.relation.formula(&self.slots, is_live);
            let is_joint = |part: &&Formula| {
                part.mentions(|it| matches!(it, Symbol::Twin(_)))
                    && part.mentions(|it| matches!(it, Symbol::Var(_)))
            };
            let parts: Vec<String> =
                relation.conjuncts().iter().filter(is_joint).map(|it| phrase.formula(it)).collect();
            let line = second.machine().instructions[node.edges[1].0.index()].span.line;
            let relation = if parts.is_empty() { String::new() } else { format!(": {}", parts.join(", ")) };
            let text = format!("in step with line {line} of {}{relation}", second.machine().name);
            notes.extend(first.note(test, NoteKind::Alignment, text).map(|note| (found.head, note)));
        }
        notes.into_values().collect()
    }
}
