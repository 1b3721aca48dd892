//! `grade`: a row for each of many submissions.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::Value;
use walkdir::WalkDir;

use super::answer::{Answer, Format, refusal, refusal_with};
use super::args::{self, GradeFormat, Rubric};
use super::files::Destination;
use super::inputs;
use super::submission::Standard;
use super::worker::{Task, delegate};
use crate::report::grades::{Grade, Grades};
use crate::report::{Outcome, Tone};
use crate::syntax::{Errors, Files};

pub fn grade(args: &args::Grade, timeout: Duration, format: Format) -> Result<Answer, Errors> {
    let rubric = &args.rubric;
    let folders = folders(&args.paths)?;
    let standard = Box::new(standard(rubric, &folders)?);
    let own_files: Vec<&Path> = rubric
        .reference
        .iter()
        .chain(&rubric.claims.spec)
        .chain(&rubric.loading.functions)
        .chain(standard.included.iter().map(|source| &source.name))
        .map(Path::new)
        .collect();
    let files = submissions(args, &own_files)?;
    let inputs = files.iter().map(PathBuf::as_path).chain(own_files);
    let report = args.report.as_deref().map(|path| Destination::new(path, inputs)).transpose()?;

    // The bar hides itself unless standard error is a terminal.
    let bar = ProgressBar::new(files.len() as u64);
    bar.set_style(ProgressStyle::with_template("grading {wide_bar} {pos}/{len}").unwrap_or(bar.style()));
    let (rows, finished) = mpsc::channel();
    args.pool.for_each(files.iter().enumerate(), |(index, file)| {
        let answer = if is_within(file, &folders) {
            delegate(&Task::Grade(file.into(), standard.clone()), timeout)
        } else {
            Answer::from(refusal(format!("{} is no readable file within the folders given", file.display())))
                .json
        };
        let _ = rows.send((index, answer));
        bar.inc(1);
    });
    bar.finish_and_clear();
    let mut answers: Vec<(usize, Value)> = finished.try_iter().collect();
    answers.sort_by_key(|(index, _)| *index);

    let rows = files.iter().zip(answers).map(|(file, (_, answer))| row(file, answer)).collect();
    let grades = Grades { against: against(rubric), rows };
    if let Some(fault) = fault_of_rubric(&grades.rows, &standard) {
        return Err(refusal(fault));
    }
    if let Some(report) = report {
        report.write(&grades.html())?;
    }
    let json = grades.json();
    let text = match args.format {
        _ if format == Format::Json => String::new(),
        GradeFormat::Table => grades.table(),
        GradeFormat::Csv => grades.csv().map_err(|error| refusal(error.to_string()))?,
        GradeFormat::Json => format!("{json}\n"),
        GradeFormat::Junit => grades.junit(),
        GradeFormat::Html => grades.html(),
    };
    Ok(Answer::new(tone(&grades.rows), text, json))
}

fn standard(rubric: &Rubric, folders: &BTreeSet<PathBuf>) -> Result<Standard, Errors> {
    let (mut request, mut files) = (inputs::request(&rubric.claims, &rubric.loading)?, Files::disk());
    if let Some(reference) = &rubric.reference {
        request.programs.push(inputs::read(Path::new(reference))?);
        request.load(&mut files)?;
    } else if request.specs.is_empty() && request.claims.is_empty() {
        return Err(refusal_with("there is nothing to grade against", "give --spec, --claim or --reference"));
    } else {
        // The syntax of the claim needs no submission to be checked.
        request.parse(&mut files)?;
    }
    let libraries = rubric.loading.functions.iter().map(Into::into);
    Ok(Standard {
        request,
        included: files.recorded().to_vec(),
        reach: folders.iter().map(Into::into).chain(libraries).collect(),
        bound: rubric.bound.steps,
        expand: rubric.loading.expand,
        basic_only: rubric.basic_only,
    })
}

fn against(rubric: &Rubric) -> String {
    let parts = rubric.reference.iter().chain(&rubric.claims.spec).chain(&rubric.claims.claim);
    parts.cloned().collect::<Vec<_>>().join("; ")
}

/// What submissions may read: the folders given, and the folder of each file given.
fn folders(paths: &[PathBuf]) -> Result<BTreeSet<PathBuf>, Errors> {
    let mut folders = BTreeSet::new();
    for path in paths {
        if path.symlink_metadata().is_err() {
            return Err(refusal(format!("cannot read {}: there is no such file or folder", path.display())));
        }
        let folder = if path.is_dir() { path } else { path.parent().unwrap_or(path) };
        folders.extend(Path::new(".").join(folder).canonicalize());
    }
    Ok(folders)
}

/// Every file that is neither hidden nor one of the grader's own, in the order of their names.
fn submissions(args: &args::Grade, own_files: &[&Path]) -> Result<Vec<PathBuf>, Errors> {
    let is_page = |path: &&Path| path.extension().is_some_and(|extension| extension == "html");
    let earlier_report = args.report.as_deref().filter(is_page);
    let own: Vec<PathBuf> =
        own_files.iter().copied().chain(earlier_report).flat_map(Path::canonicalize).collect();
    let mut seen = BTreeSet::new();
    let mut files = Vec::new();
    for root in &args.paths {
        let is_visible = |entry: &walkdir::DirEntry| {
            entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
        };
        for entry in WalkDir::new(root).sort_by_file_name().into_iter().filter_entry(is_visible) {
            // A folder that cannot be listed gets a row too, so that nobody is passed over in silence.
            let path = match entry {
                Ok(entry) if entry.file_type().is_dir() || (entry.depth() == 0 && root.is_dir()) => continue,
                Ok(entry) => entry.into_path(),
                Err(error) => error.path().unwrap_or(root).to_owned(),
            };
            let is_own = path != *root
                && !path.is_symlink()
                && path.canonicalize().is_ok_and(|real| own.contains(&real));
            if !is_own && seen.insert(path.clone()) {
                files.push(path);
            }
        }
    }
    if files.is_empty() {
        return Err(refusal("there are no files to grade"));
    }
    Ok(files)
}

/// A link could lead to the reference solution, and a pipe could keep a worker waiting.
fn is_within(file: &Path, folders: &BTreeSet<PathBuf>) -> bool {
    file.canonicalize()
        .is_ok_and(|real| real.is_file() && real.ancestors().any(|folder| folders.contains(folder)))
}

/// A worker answers with a grade, with an error, or with its watchdog's `unknown`.
fn row(file: &Path, answer: Value) -> Grade {
    let (file, error) = (file.to_string_lossy(), &answer["error"]);
    let mut grade = match error["message"].as_str() {
        Some(message) => {
            let place = match (error["file"].as_str(), &error["line"]) {
                (Some(name), line) if name == file => format!("line {line}: "),
                (Some(name), line) => format!("{name}:{line}: "),
                (None, _) => String::new(),
            };
            let hint = error["hint"].as_str().map(|hint| format!(" ({hint})")).unwrap_or_default();
            Grade {
                error: Some(error.clone()),
                ..Grade::new(Outcome::Error, &format!("{place}{message}{hint}"))
            }
        }
        None => serde_json::from_value(answer.clone())
            .unwrap_or_else(|_| Grade::new(Outcome::Unknown, answer["reason"].as_str().unwrap_or_default())),
    };
    grade.file = file.into_owned();
    grade
}

/// Some faults of the claim or the options show only beside a program. Then no submission is graded, and
/// all that can be read have the same error, which points into the standard or names no file.
fn fault_of_rubric<'a>(rows: &'a [Grade], standard: &Standard) -> Option<&'a str> {
    let own =
        [standard.request.claim_sources(), standard.request.programs.clone(), standard.included.clone()]
            .concat();
    let is_blameless = |row: &&Grade| match row.error.as_ref().map(|error| error["file"].as_str()) {
        Some(Some(file)) => {
            own.iter().any(|source| source.name == file)
                || standard.request.options.functions.iter().any(|name| name == file)
        }
        Some(None) => !row.detail.contains(&row.file),
        None => false,
    };
    let fault = &rows.iter().find(is_blameless)?.detail;
    let agrees = |row: &Grade| row.verdict == Outcome::Error && (!is_blameless(&row) || row.detail == *fault);
    rows.iter().all(agrees).then_some(fault)
}

fn tone(rows: &[Grade]) -> Tone {
    let has = |tone| rows.iter().any(|row| row.tone() == tone);
    if has(Tone::Bad) || has(Tone::Faulty) {
        Tone::Bad
    } else if has(Tone::Open) {
        Tone::Open
    } else {
        Tone::Good
    }
}
