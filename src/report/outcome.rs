//! The kinds of answer.

use serde::{Deserialize, Serialize};

use crate::proofs::Verdict;

/// The word that an answer starts with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    Proved,
    Bounded,
    Passed,
    Halted,
    Refuted,
    Diverges,
    Unknown,
    Stopped,
    Error,
}

/// How an outcome is to be taken, which sets its colour and its exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Good,
    Bad,
    Open,
    Faulty,
}

impl Outcome {
    pub fn of(verdict: &Verdict) -> Outcome {
        match verdict {
            Verdict::Proved(_) => Outcome::Proved,
            Verdict::Refuted(_) => Outcome::Refuted,
            Verdict::Bounded { .. } => Outcome::Bounded,
            Verdict::Unknown(_) => Outcome::Unknown,
        }
    }

    pub fn word(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub fn tone(self) -> Tone {
        match self {
            Outcome::Proved | Outcome::Bounded | Outcome::Passed | Outcome::Halted => Tone::Good,
            Outcome::Refuted | Outcome::Diverges => Tone::Bad,
            Outcome::Unknown | Outcome::Stopped => Tone::Open,
            Outcome::Error => Tone::Faulty,
        }
    }
}
