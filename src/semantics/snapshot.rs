//! Snapshots and the successor S_P: the definition of what a machine does.

use super::{Command, Int, Line, Machine, Scope, TooLarge};

/// A line, and the value of every variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Snapshot {
    pub line: Line,
    pub values: Vec<Int>,
}

impl Machine {
    /// The initial snapshot. Missing inputs are 0, and extra ones are ignored.
    pub fn start(&self, inputs: &[Int]) -> Snapshot {
        let mut values = vec![Int::ZERO; self.variables.len()];
        for (var, value) in self.inputs.iter().zip(inputs) {
            values[var.index()] = value.clone();
        }
        Snapshot { line: Line::FIRST, values }
    }

    /// Moves the snapshot to its successor, and returns the cost. A terminal snapshot has none.
    pub fn advance(&self, snapshot: &mut Snapshot) -> Result<Option<u32>, TooLarge> {
        let Some(instruction) = self.at(snapshot.line) else { return Ok(None) };
        let scope = Scope::new(&snapshot.values, &[], &[]);
        let action = match &instruction.command {
            Command::Do(action) => action,
            Command::If(test, then, _) if scope.holds(test)? => then,
            Command::If(_, _, otherwise) => otherwise,
        };
        let values: Vec<Int> =
            action.updates.iter().map(|(_, value)| scope.value(value)).collect::<Result<_, _>>()?;
        for ((var, _), value) in action.updates.iter().zip(values) {
            snapshot.values[var.index()] = value.natural();
        }
        snapshot.line = action.next;
        Ok(Some(instruction.cost))
    }
}
