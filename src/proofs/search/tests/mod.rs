//! The search, through `verify`, `infer` and `run`, on programs small enough to read here.

mod infer;
mod run;
mod verify;
mod words;

use crate::syntax::{Files, Loaded, Request, Source};

/// The program's lines are separated by `|`, and so are the claim's clauses.
fn load(name: &str, program: &str, claim: &str) -> Loaded {
    let programs = vec![Source::new(name, program.replace('|', "\n"))];
    let specs = vec![Source::new("claim.spec", claim.replace('|', "\n"))];
    let request = Request { programs, specs, ..Request::default() };
    request.load(&mut Files::stored(Vec::new())).unwrap_or_else(|errors| panic!("{errors}\n{program}"))
}

const MULTIPLY: &str = "while x1 != 0 do begin x1 := x1 - 1; x3 := x2; \
                        while x3 != 0 do begin x3 := x3 - 1; x0 := x0 + 1 end end";
const DIVIDE: &str = "while x1 >= x2 do begin x1 := x1 - x2; x0 := x0 + 1 end";
const ROOT: &str = "while (x0 + 1) * (x0 + 1) <= x1 do x0 := x0 + 1";
const COLLATZ: &str = "while x1 > 1 do if x1 mod 2 = 0 then x1 := x1 / 2 else x1 := 3 * x1 + 1";
