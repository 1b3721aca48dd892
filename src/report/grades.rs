//! A class's grades as a table, CSV, JSON, JUnit and a page.

use std::collections::BTreeMap;

use maud::html;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::value::{counted, printable};
use super::{Outcome, Tone, page, text};

/// What was found of one submission.
#[derive(Clone, Serialize, Deserialize)]
pub struct Grade {
    pub file: String,
    pub verdict: Outcome,
    /// The smallest failing input, as `x1 = 0, x2 = 3`.
    pub input: Option<String>,
    /// What it is proved to compute.
    pub computes: Option<String>,
    /// Its exact step count.
    pub steps: Option<String>,
    /// Only under `--basic-only`.
    pub uses_macros: Option<bool>,
    /// How it fails, why it is unknown, or why it cannot be read.
    pub detail: String,
    pub counterexample: Option<Value>,
    pub error: Option<Value>,
    #[serde(default)]
    pub warnings: Vec<String>,
}

pub struct Grades {
    /// The spec or the reference, as the user gave it.
    pub against: String,
    pub rows: Vec<Grade>,
}

const MACROS: &str = "uses macros";

impl Grade {
    pub fn new(verdict: Outcome, detail: &str) -> Grade {
        Grade {
            file: String::new(),
            verdict,
            input: None,
            computes: None,
            steps: None,
            uses_macros: None,
            detail: detail.into(),
            counterexample: None,
            error: None,
            warnings: Vec::new(),
        }
    }

    /// A forbidden macro fails a submission, whatever it computes.
    pub fn tone(&self) -> Tone {
        if self.is_flagged() { Tone::Bad } else { self.verdict.tone() }
    }

    fn is_flagged(&self) -> bool {
        self.uses_macros == Some(true)
    }

    /// The detail, or else a warning. A pass may rest on what it warns of, such as too few inputs.
    fn remark(&self) -> String {
        match &self.warnings[..] {
            [only] if self.detail.is_empty() => format!("warning: {only}"),
            [first, others @ ..] if self.detail.is_empty() => {
                format!("warning: {first}, and {}", counted(others.len(), "other"))
            }
            _ => self.detail.clone(),
        }
    }

    fn cells(&self) -> [String; 7] {
        let optional = |cell: &Option<String>| cell.clone().unwrap_or_default();
        [
            self.file.clone(),
            self.verdict.word(),
            if self.is_flagged() { MACROS.into() } else { String::new() },
            optional(&self.input),
            optional(&self.computes),
            optional(&self.steps),
            self.remark(),
        ]
        .map(|cell| printable(&cell))
    }
}

impl Grades {
    const HEADER: [&str; 7] = ["file", "verdict", "flag", "failing input", "computes", "steps", "detail"];

    fn counts(&self) -> BTreeMap<Outcome, usize> {
        let mut counts = BTreeMap::new();
        self.rows.iter().for_each(|row| *counts.entry(row.verdict).or_default() += 1);
        counts
    }

    fn summary(&self) -> String {
        let mut parts: Vec<_> =
            self.counts().iter().map(|(verdict, count)| format!("{count} {}", verdict.word())).collect();
        let flagged = self.rows.iter().filter(|row| row.is_flagged()).count();
        parts.extend((flagged > 0).then(|| format!("{flagged} with macros")));
        format!("{}: {}", counted(self.rows.len(), "submission"), parts.join(", "))
    }

    /// The header and the rows, without the columns that are empty in every row.
    fn grid(&self) -> Vec<Vec<String>> {
        let rows: Vec<_> = self.rows.iter().map(Grade::cells).collect();
        let is_used: Vec<bool> =
            (0..Self::HEADER.len()).map(|i| rows.iter().any(|row| !row[i].is_empty())).collect();
        let used = |row: [String; 7]| {
            row.into_iter().zip(&is_used).filter(|(_, used)| **used).map(|(c, _)| c).collect()
        };
        [Self::HEADER.map(String::from)].into_iter().chain(rows).map(used).collect()
    }

    pub fn table(&self) -> String {
        format!("{}\n\n{}\n", text::table(self.grid(), |_| text::Align::Left).join("\n"), self.summary())
    }

    pub fn csv(&self) -> Result<String, csv::Error> {
        let mut bytes = Vec::new();
        let mut writer = csv::Writer::from_writer(&mut bytes);
        writer.write_record(Self::HEADER.map(|name| name.replace(' ', "_")))?;
        self.rows.iter().try_for_each(|row| writer.write_record(row.cells().map(defused)))?;
        drop(writer);
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }

    pub fn json(&self) -> Value {
        json!({"against": self.against, "summary": self.counts(), "results": self.rows, "warnings": []})
    }

    /// A wrong or flagged submission is a failure, an unreadable one an error, and an unknown one skipped.
    pub fn junit(&self) -> String {
        let count = |tone| self.rows.iter().filter(|row| row.tone() == tone).count();
        let against = printable(&self.against);
        // Without void elements, maud's HTML is well-formed XML.
        let suites = html! {
            testsuites {
                testsuite name=(against) tests=(self.rows.len()) failures=(count(Tone::Bad))
                    errors=(count(Tone::Faulty)) skipped=(count(Tone::Open)) {
                    @for row in &self.rows {
                        @let [file, verdict, flag, input, computes, steps, detail] = row.cells();
                        @let said = [("", flag), ("on ", input), ("", detail), ("computes ", computes), ("steps = ", steps)];
                        @let said = said.iter().filter(|(_, text)| !text.is_empty()).map(|(lead, text)| format!("{lead}{text}"));
                        @let message = said.collect::<Vec<_>>().join("; ");
                        "\n  "
                        testcase name=(file) classname=(against) {
                            @match row.tone() {
                                Tone::Good => system-out { (verdict) "; " (message) }
                                Tone::Bad => failure type=(verdict) message=(message) {}
                                Tone::Faulty => error type=(verdict) message=(message) {}
                                Tone::Open => skipped message={ (verdict) ": " (message) } {}
                            }
                        }
                    }
                    "\n"
                }
            }
        };
        format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}\n", suites.into_string())
    }

    pub fn html(&self) -> String {
        let (title, grid) = (format!("Grades against {}", printable(&self.against)), self.grid());
        let body = html! {
            header {
                h1 { (title) }
                p { (self.summary()) }
                div.shares aria-hidden="true" {
                    @for (verdict, count) in self.counts() {
                        span class=(page::class(verdict.tone())) style={ "flex: " (count) } {}
                    }
                }
            }
            main {
                table.grades {
                    thead { tr { @for name in &grid[0] { th { (name) } } } }
                    tbody {
                        @for (row, cells) in self.rows.iter().zip(&grid[1..]) {
                            tr {
                                td { (cells[0]) }
                                td { span class={ "verdict " (page::class(row.verdict.tone())) } { (cells[1]) } }
                                @for cell in &cells[2..] { td { (cell) } }
                            }
                        }
                    }
                }
            }
        };
        page::document(&title, body)
    }
}

/// A spreadsheet would run a cell that starts like a formula. An apostrophe makes it text.
fn defused(cell: String) -> String {
    if cell.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{cell}") } else { cell }
}
