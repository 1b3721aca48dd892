//! `equiv`: the methods for two programs, cheapest first.

use super::explorer::Stuck;
use super::finish::MAX_PATHS;
use super::session::Session;
use super::trial::Effort;
use super::walk::{Route, close};
use crate::proofs::kernel::{Conclusion, Theorem};
use crate::proofs::{Proof, Unknown, Verdict};

impl Session<'_> {
    pub fn equiv(&self) -> Verdict {
        if let Some(found) = self.test(Effort::GLANCE) {
            return Verdict::Refuted(Box::new(found));
        }
        match self.agree_by_summaries() {
            Ok(theorem) => Verdict::Proved(Box::new(Proof {
                theorem,
                notes: self.all_notes(),
                warnings: self.vacuities(true),
            })),
            Err(stuck) => match self.test(Effort::THOROUGH) {
                Some(found) => Verdict::Refuted(Box::new(found)),
                None => Verdict::Unknown(Unknown { tested: self.tested.get(), ..self.reason(&stuck).into() }),
            },
        }
    }

    fn agree_by_summaries(&self) -> Result<Theorem, Stuck> {
        let (first, second) = (self.explorer(0)?, self.explorer(1)?);
        let mut attempt = self.kernel.conclude(Conclusion::Holds)?;
        let route = Route { stops: &|_| false, enters: false, max_paths: MAX_PATHS };
        first.walk(&mut attempt, route, &mut |attempt, _| {
            second.walk(attempt, route, &mut |attempt, _| close(attempt))
        })?;
        Ok(attempt.into_theorem()?)
    }
}
