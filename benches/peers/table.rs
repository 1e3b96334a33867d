use std::collections::BTreeSet;

use indicatif::HumanCount;

use crate::Row;
use crate::tools::{Outcome, Tool};

pub fn markdown(rows: &[Row], timeout: u32) -> String {
    let Some(first) = rows.first() else { return String::new() };
    let titles = first.outcomes.iter().map(|(tool, _)| tool.title().to_owned());
    let header = Vec::from_iter(["input".into(), "triples out".into()].into_iter().chain(titles));
    let mut text = line(&header) + &line(&vec!["---".into(); header.len()]);
    let mut notes = BTreeSet::new();
    for row in rows {
        let name =
            format!("`{}`, {} MB", row.input.replace('|', "\\|"), row.bytes.div_ceil(1_000_000));
        let cells = row.outcomes.iter().map(|(tool, outcome)| cell(row, *tool, outcome, timeout));
        text += &line(&Vec::from_iter(
            [name, HumanCount(row.triples).to_string()].into_iter().chain(cells),
        ));
        notes.extend(row.outcomes.iter().filter_map(|(tool, outcome)| note(row, *tool, outcome)));
    }
    text += "\nEach cell has seconds, peak MiB, and how many times as long as `rdfs` it takes.\n\n";
    text + &notes.into_iter().map(|note| format!("- {note}\n")).collect::<String>()
}

fn line(cells: &[String]) -> String {
    format!("| {} |\n", cells.join(" | "))
}

/// Three significant digits or so.
pub fn seconds(value: f64) -> String {
    format!(
        "{value:.*} s",
        if value < 0.1 {
            3
        } else if value < 10.0 {
            2
        } else {
            1
        }
    )
}

fn cell(row: &Row, tool: Tool, outcome: &Outcome, timeout: u32) -> String {
    let ours = row
        .outcomes
        .iter()
        .find(|(other, _)| Some(*other) == tool.counterpart())
        .and_then(|(_, outcome)| outcome.seconds());
    match (outcome, tool, ours) {
        (Outcome::Done { seconds: time, .. }, Tool::Read, _) => seconds(*time),
        (Outcome::Done { seconds: time, mebibytes, .. }, _, Some(ours)) => {
            format!("{}, {mebibytes:.0} MiB, {:.1}×", seconds(*time), time / ours)
        }
        (Outcome::Done { seconds: time, mebibytes, .. }, ..) => {
            format!("{}, {mebibytes:.0} MiB", seconds(*time))
        }
        (Outcome::TimedOut, ..) => format!("over {timeout} s"),
        (Outcome::NotRun, ..) => "not run".into(),
        (Outcome::Failed, ..) => "failed".into(),
    }
}

fn note(row: &Row, tool: Tool, outcome: &Outcome) -> Option<String> {
    let (name, input) = (tool.title(), &row.input);
    Some(match (tool, outcome) {
        (_, Outcome::Done { counts: Some((count, _)), .. }) if *count != row.triples => {
            format!("**{name} DISAGREES** on `{input}`: it has {count} triples, and we have {}.", row.triples)
        }
        (_, Outcome::Done { counts: Some((_, others @ 1..)), .. }) => {
            format!("{name} agrees on `{input}`, and keeps {others} more triples that RDF does not allow.")
        }
        (Tool::Sparq, Outcome::Done { .. }) => "sparq is timed through its Python package, which also rebuilds its store after reasoning, and writes nothing. Its load alone, with no rules, is a lower bound. Its counts are checked against ours.".into(),
        (Tool::Nemo, Outcome::Done { .. }) => "Nemo is given the rules of `rhodf`. Its counts are checked against ours.".into(),
        (Tool::Owlrl, _) => "owlrl has rules of its own, nearest to `full`: its time is set against that, and its count cannot agree. It is not run on large files.".into(),
        _ => return None,
    })
}
