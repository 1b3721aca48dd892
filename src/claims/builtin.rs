//! The library of specs in `specs/`, built into the binary.

/// A spec that `--spec NAME` finds from any folder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BuiltinSpec {
    pub name: &'static str,
    /// The whole `.spec` file. Its first line is a comment that describes it.
    pub text: &'static str,
}

macro_rules! specs {
    ($($name:literal)*) => {
        &[$(BuiltinSpec { name: $name, text: include_str!(concat!("../../specs/", $name, ".spec")) }),*]
    };
}

impl BuiltinSpec {
    /// From the simplest to the hardest, with those about words last.
    pub const ALL: &[BuiltinSpec] = specs![
        "identity" "copy" "zero" "successor" "predecessor" "sign" "is-zero" "double" "half" "even"
        "add" "monus" "subtract" "distance" "min" "max" "equal" "less" "at-most"
        "multiply" "square" "triangle" "divide" "remainder" "divides"
        "power" "factorial" "fibonacci" "gcd" "lcm" "isqrt" "log2" "prime" "pair" "left" "right" "nowhere"
        "length" "concatenate" "reverse" "palindrome"
    ];

    pub fn named(name: &str) -> Option<BuiltinSpec> {
        Self::ALL.iter().copied().find(|spec| spec.name == name)
    }

    /// What it asks for, in one line.
    pub fn description(self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches("# ")
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn every_file_is_built_in_with_a_description() {
        let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/specs")).unwrap();
        let files: BTreeSet<_> =
            folder.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        assert_eq!(files, BuiltinSpec::ALL.iter().map(|spec| format!("{}.spec", spec.name)).collect());
        assert!(BuiltinSpec::ALL.iter().all(|spec| spec.text.starts_with("# ")));
        assert_eq!(BuiltinSpec::named("add").unwrap().description(), "The sum of two inputs.");
    }
}
