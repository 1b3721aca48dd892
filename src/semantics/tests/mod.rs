//! Values and expressions, each checked against a naive definition.

mod expr;
mod int;
mod library;
mod words;

use super::{Function, Int};

fn apply(function: Function, arguments: &[i64]) -> i64 {
    let arguments: Vec<Int> = arguments.iter().map(|&n| n.into()).collect();
    function.apply(&arguments).unwrap().to_i64().unwrap()
}
