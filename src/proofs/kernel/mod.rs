//! The only maker of theorems.

#[derive(Clone, Debug)]
pub struct Theorem(());
