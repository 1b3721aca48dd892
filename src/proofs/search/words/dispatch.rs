//! Chains of tests on one end of a word. `IF X ENDS s_i GOTO L` for every i says that X is not 0.

use std::rc::Rc;

use crate::proofs::search::explorer::Explorer;
use crate::proofs::search::flow::excluded;
use crate::proofs::search::summary::{Case, Site};
use crate::proofs::search::walk::Route;
use crate::semantics::Line;

impl Explorer<'_> {
    /// One case for each line that the chain from here leads to, if several of its tests lead to one.
    pub fn dispatch(&self, line: Line) -> Option<(Site, Vec<Rc<Case>>)> {
        let test = |line: Line| {
            let [holds, fails] = self.kernel.transitions(self.program, line) else { return None };
            Some((excluded(&fails.guard)?.0, holds.next, fails.next))
        };
        let (end, mut lines, mut targets) = (test(line)?.0, Vec::new(), Vec::new());
        let mut next = line;
        while let Some((_, target, below)) =
            test(next).filter(|it| it.0 == end && it.2 > next && self.flow.loop_at(next).is_none())
        {
            lines.push(std::mem::replace(&mut next, below));
            targets.push(target);
        }
        targets.windows(2).find(|pair| pair[0] == pair[1])?;
        let site = Site { line, base: self.flow.known_at(line, self.flow.mentioned(&lines)), counter: None };
        let stops = |at: Line| at == line || !lines.contains(&at) || targets.contains(&at);
        let cases = self.paths(&site, Route { stops: &stops, enters: true, max_paths: usize::MAX }).ok()?;
        let cases = self.merged(&site, cases);
        Some((site, cases))
    }
}
