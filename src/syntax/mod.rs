//! Text to trees to machines, and back to text.

mod diagnostic;
mod files;
mod language;
pub mod limits;
mod load;
mod names;
pub mod tree;

pub use diagnostic::{Diagnostic, Errors, Place, Severity};
pub use files::{Files, Source};
pub use language::Language;
pub use load::{Let, Loaded, Minus, Options, Parsed, Request, lower, print, read_value};
pub use names::{Label, Name};
pub use tree::Program;
