//! The control-flow graph: which line may follow which.

use std::ops::Range;

use petgraph::Direction;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use super::{Command, Line, Machine};

/// When an edge is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Branch {
    Always,
    /// The line's test holds.
    Then,
    Otherwise,
}

/// A node for every line, the terminal one too, and an edge for every action.
#[derive(Clone, Debug)]
pub struct Cfg {
    /// Node i is line i.
    pub graph: DiGraph<Line, Branch>,
}

impl Cfg {
    pub fn of(machine: &Machine) -> Cfg {
        let mut graph = DiGraph::new();
        for line in machine.lines().chain([machine.terminal()]) {
            graph.add_node(line);
        }
        for (line, instruction) in machine.lines().zip(&machine.instructions) {
            let mut connect = |to: Line, branch| graph.add_edge(Cfg::node(line), Cfg::node(to), branch);
            match &instruction.command {
                Command::Do(action) => connect(action.next, Branch::Always),
                Command::If(_, then, otherwise) => {
                    // petgraph lists the newest edge first.
                    connect(otherwise.next, Branch::Otherwise);
                    connect(then.next, Branch::Then)
                }
            };
        }
        Cfg { graph }
    }

    pub fn node(line: Line) -> NodeIndex {
        NodeIndex::new(line.index())
    }

    pub fn successors(&self, line: Line) -> impl Iterator<Item = (Line, Branch)> {
        self.graph.edges(Cfg::node(line)).map(|edge| (self.graph[edge.target()], *edge.weight()))
    }

    pub fn predecessors(&self, line: Line) -> impl Iterator<Item = Line> {
        self.graph.neighbors_directed(Cfg::node(line), Direction::Incoming).map(|node| self.graph[node])
    }

    /// The basic blocks in order: the longest runs of lines that are entered only at the top and left
    /// only at the bottom. The last block is the terminal line alone.
    pub fn blocks(&self) -> Vec<Range<Line>> {
        let mut blocks: Vec<Range<Line>> = Vec::new();
        for &line in self.graph.node_weights() {
            let is_terminal = line.index() + 1 == self.graph.node_count();
            let falls_in = |above: Line| {
                self.predecessors(line).eq([above]) && self.successors(above).eq([(line, Branch::Always)])
            };
            match blocks.last_mut() {
                Some(block) if !is_terminal && falls_in(Line(line.0 - 1)) => block.end = line.next(),
                _ => blocks.push(line..line.next()),
            }
        }
        blocks
    }
}
