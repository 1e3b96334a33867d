//! The answers of `explain`, `check` and `query`.

use std::time::Instant;

use axum::http::StatusCode;
use rdfs_reasoner::oxrdf::{Term, Triple};
use rdfs_reasoner::{Cancellation, QueryResults};
use serde_json::{Value, json};

use super::paging::{PAGE_SIZE, page};
use super::terms::node;
use crate::parameters::Parameters;
use crate::refusal::{Refusal, Result, describe};
use crate::work::Work;

/// A longer chain of triples under a finding loses its middle.
const MOST_EVIDENCE: usize = 12;

pub fn proof(work: &Work<'_>, parameters: &Parameters) -> Result<Value> {
    let term = |name| work.read_term(parameters.required(name)?);
    let (subject, predicate, object) =
        (term("s")?, work.read_iri(parameters.required("p")?)?, term("o")?);
    let proof = node(&subject)
        .map(|subject| work.closure.try_explain(Triple::new(subject, predicate, object)));
    let proof = work.accept(proof.transpose())?.flatten();
    let missing = || {
        Refusal(StatusCode::NOT_FOUND, "This triple is not asserted, and does not follow.".into())
    };
    let proof = proof.ok_or_else(missing)?;
    let steps = proof.steps().iter().map(|step| {
        json!({ "triple": step.triple().each_ref().map(|it| work.show(it)), "rule": step.rule(), "premises": step.premises() })
    });
    Ok(steps.collect())
}

pub fn check(work: &Work<'_>, _: &Parameters) -> Result<Value> {
    // Other requests share the report, so it is finished even if this one's client leaves.
    let compute = || {
        let report = Cancellation::new().watch(|| work.closure.check(&work.options.semantics))?;
        Ok(report.worded(work.options.word))
    };
    let report =
        work.snapshot.report.get_or_init(compute).as_ref().map_err(|it| work.refusal(it))?;
    let findings = report.findings().iter().map(|finding| {
        let all = finding.triples();
        let (head, tail) = all.split_at(all.len().min(MOST_EVIDENCE / 2));
        let shown = head.iter().chain(&tail[tail.len().saturating_sub(MOST_EVIDENCE / 2)..]);
        json!({
            "code": finding.code(),
            "severity": finding.severity().to_string(),
            "rule": finding.rule(),
            "message": finding.message().lines().next(),
            "place": finding.file().zip(finding.line()).map(|(file, line)| format!("{file}, line {line}")),
            "triples": Vec::from_iter(shown.map(|triple| triple.each_ref().map(|it| work.show(it)))),
            "omitted": all.len().saturating_sub(MOST_EVIDENCE),
        })
    });
    Ok(json!({
        "consistent": report.is_consistent(),
        "counts": Value::from_iter(report.counts()),
        "findings": Vec::from_iter(findings),
    }))
}

pub fn query(work: &Work<'_>, parameters: &Parameters) -> Result<Value> {
    let (start, offset) = (Instant::now(), parameters.offset()?);
    let query =
        work.accept(work.closure.prepare(parameters.required("query")?, &work.query_options))?;
    let mut results = work.accept(query.run())?;
    let mut warnings = query.warnings();
    if results.is_empty() {
        warnings.extend(query.absent_iris());
    }
    type Rows<'a> = Box<dyn Iterator<Item = rdfs_reasoner::Result<Vec<Option<Term>>>> + 'a>;
    let (kind, columns, rows): (_, Vec<String>, Rows<'_>) = match results {
        QueryResults::Solutions(rows) => {
            ("rows", rows.variables().iter().map(|it| it.as_str().into()).collect(), Box::new(rows))
        }
        QueryResults::Boolean(answer) => {
            (if answer { "yes" } else { "no" }, Vec::new(), Box::new(std::iter::empty()))
        }
        QueryResults::Triples(triples) => {
            let row = |it: Triple| {
                vec![Some(it.subject.into()), Some(it.predicate.into()), Some(it.object)]
            };
            (
                "triples",
                ["subject", "predicate", "object"].map(Into::into).into(),
                Box::new(triples.map(move |it| it.map(row))),
            )
        }
    };
    // An error among the rows that are passed over is still one.
    let rows =
        rows.enumerate().filter(|(at, row)| *at >= offset || row.is_err()).map(|(_, row)| row);
    let rows = work.accept(rows.take(PAGE_SIZE + 1).collect::<rdfs_reasoner::Result<Vec<_>>>())?;
    Ok(json!({
        "kind": kind,
        "columns": columns,
        "seconds": start.elapsed().as_secs_f64(),
        "warnings": Vec::from_iter(warnings.iter().map(|it| describe(it, work.options.word))),
        "page": page(rows.iter(), 0, PAGE_SIZE, |row| row.iter().map(|cell| cell.as_ref().map(|it| work.show(it))).collect()),
    }))
}
