//! Parsers for the values of options. An error says what to give instead.

use std::time::Duration;

use crate::semantics::Int;
use crate::syntax::Minus;

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or("give a positive number of seconds, such as 10 or 0.5")
}

pub fn minus(text: &str) -> Result<Minus, &'static str> {
    match text {
        "partial" => Ok(Minus::Partial),
        "truncated" => Ok(Minus::Truncated),
        _ => Err("give `partial` or `truncated`"),
    }
}

pub fn setting(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("give a variable and its value, such as Z1=5")?;
    Ok((name.trim().into(), value.trim().into()))
}

pub fn natural(text: &str) -> Result<Int, &'static str> {
    let is_decimal = text.bytes().all(|byte| byte.is_ascii_digit());
    is_decimal.then(|| text.parse().ok()).flatten().ok_or("give a natural number in decimal digits")
}
