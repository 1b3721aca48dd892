//! Text to trees to machines, and back to text.

mod alphabet;
mod claim;
mod diagnostic;
mod encoding;
mod files;
mod front;
mod language;
pub mod limits;
mod lint;
mod load;
mod lower;
mod mentions;
mod names;
mod notation;
mod ports;
mod print;
mod source;
#[cfg(test)]
mod tests;
mod text;
pub mod tree;
mod wording;

pub use alphabet::read_value;
pub use diagnostic::{Diagnostic, Errors, Place, Severity};
pub use files::Files;
pub use language::Language;
pub use load::{Let, Loaded, Minus, Options, Parsed, Request};
pub use lower::lower;
pub use names::{Label, Name};
pub use notation::Notation;
pub use print::print;
pub use source::{Source, unreadable};
pub use tree::Program;
pub use wording::{counted, printable};
