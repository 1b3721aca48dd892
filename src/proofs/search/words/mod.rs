//! Methods for programs over words and tapes.

mod closed_forms;
mod conjecture;
mod dispatch;
mod effect;
mod guess;
mod guessed;
mod phrase;
mod register;
mod samples;
mod scan;
mod tape;
mod template;
pub mod terms;
mod vocabulary;

use std::rc::Rc;

pub use conjecture::conjecture;
pub use effect::repetitions;
pub use guess::Guesser;
pub use phrase::{is_claimable, word_base};
pub use samples::random_inputs;
pub use template::{Filling, Template};
pub use vocabulary::{Leaf, Point, Samples, Vocabulary};

use super::explorer::{Explorer, Stuck};
use super::flow::Loop;
use super::summary::{Case, Crossing};
use scan::Scan;

impl Explorer<'_> {
    /// Gives the crossing a summary or leaps, if its loop works on words. Returns the passes that
    /// need no other method.
    pub(super) fn cross_words(&self, found: &Loop, crossing: &Crossing) -> Vec<Rc<Case>> {
        let scans = self.scans(crossing);
        if !scans.iter().any(Scan::is_total)
            && let Some(case) = self.guessed_summary(found, crossing)
        {
            *crossing.summary.borrow_mut() = Some(vec![Rc::new(case)]);
            return crossing.basic.clone();
        }
        let mut taken = Vec::new();
        for scan in &scans {
            let Some(all) = self.scanned(&crossing.site, scan) else { continue };
            let endless = scan.past_the_end(self).map(|pass| self.accelerate(&crossing.site, &pass));
            crossing.leaps.borrow_mut().extend(endless.into_iter().flatten());
            let outcomes = scan.outcomes().into_iter().map(|guard| Rc::new(Case { guard, ..all.clone() }));
            let summary = self.exits_after(crossing, &outcomes.collect::<Vec<_>>()).ok();
            crossing.leaps.borrow_mut().push(Rc::new(Case { guard: scan.guard(), ..all }));
            taken.extend(crossing.basic.iter().filter(|case| scan.takes(case)).cloned());
            if summary.is_some() {
                *crossing.summary.borrow_mut() = summary;
                break;
            }
        }
        taken
    }

    /// A summary that starts with one of these cases, if no pass can follow them.
    fn exits_after(&self, crossing: &Crossing, first: &[Rc<Case>]) -> Result<Vec<Rc<Case>>, Stuck> {
        let (site, mut ends) = (&crossing.site, Vec::new());
        self.cross(&mut self.probe(site)?, first, &mut |probe, scanned| {
            self.cross(probe, &crossing.passes_and_exits(), &mut |probe, exit| {
                if self.run_of(probe)?.line == Some(site.line) {
                    return Err(Stuck::Loop(site.line));
                }
                ends.push((probe.clone(), [&scanned.rules[..], &exit.rules].concat()));
                probe.give_up();
                Ok(())
            })
        })?;
        let cases = ends.iter().map(|(probe, rules)| self.case_of(site, probe, rules));
        Ok(self.merged(site, cases.collect::<Result<_, _>>()?))
    }
}
