//! What `check` gives back.

use std::collections::BTreeMap;
use std::fmt;

use hashbrown::HashSet;
use oxrdf::Term;
use rdfs_reasoner_io::printable;

use super::findings::{Findings, Message};
use super::places::{self, Place};
use crate::closure::View;
use crate::questions::notation::json;
use crate::{Cancellation, Setting};

/// What [`Closure::check`](crate::Closure::check) found. It displays as a report for a person.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    findings: Vec<Finding>,
    /// How many findings there were of each code and severity, shown or not.
    counts: Vec<(&'static str, Severity, u64)>,
}

/// One mistake, or likely one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    code: &'static str,
    severity: Severity,
    rule: Option<&'static str>,
    parts: Message,
    /// The parts, joined.
    message: String,
    place: Option<Place>,
    triples: Vec<[Term; 3]>,
}

/// How bad a [`Finding`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The input is inconsistent.
    Error,
    /// It is allowed, but is probably not what was meant.
    Warning,
    /// Nothing is wrong with it as RDF, but less follows than its author may expect.
    Advice,
}

impl Report {
    pub(super) fn new() -> Self {
        Self { findings: Vec::new(), counts: Vec::new() }
    }

    pub(super) fn add(&mut self, code: &'static str, severity: Severity, findings: Findings<'_>) {
        if findings.count > 0 {
            self.counts.push((code, severity, findings.count));
        }
        let finding = |message| Finding::new(code, severity, None, message);
        self.findings.extend(findings.into_messages().map(finding));
    }

    /// The samples are shared out among the rules, and each gets at least one.
    pub(super) fn add_contradictions(
        &mut self,
        by_rule: BTreeMap<&'static str, Findings<'_>>,
        most: usize,
    ) {
        let (code, severity) = ("contradiction", Severity::Error);
        if by_rule.is_empty() {
            return;
        }
        self.counts.push((code, severity, by_rule.values().map(|it| it.count).sum()));
        let share = (most / by_rule.len()).max(1);
        for (rule, findings) in by_rule {
            let finding = |message| Finding::new(code, severity, Some(rule), message);
            self.findings.extend(findings.into_messages().take(share).map(finding));
        }
    }

    /// Gives each finding its triples as terms, and its file and line.
    pub(super) fn place_findings(&mut self, view: View<'_>, cancellation: &Cancellation) {
        // Ids mean nothing outside their closure, so the findings do not keep them.
        for Finding { parts, triples, .. } in &mut self.findings {
            triples
                .extend(parts.about.iter().rev().map(|it| it.map(|id| view.dictionary().term(id))));
        }
        let triples =
            Vec::from_iter(self.findings.iter_mut().map(|it| it.parts.take_subject(view)));
        let places = places::find(
            view,
            &HashSet::from_iter(triples.iter().flatten().copied()),
            cancellation,
        );
        for (finding, triple) in self.findings.iter_mut().zip(triples) {
            finding.place = triple.and_then(|triple| places.get(&triple).cloned());
        }
    }

    /// The same report, with what `word` returns in place of each setting that a message names, as
    /// in [`Remedy::worded`](crate::Remedy::worded).
    #[must_use]
    pub fn worded(mut self, mut word: impl FnMut(Setting, Option<&str>) -> String) -> Self {
        for Finding { parts, message, .. } in &mut self.findings {
            *message =
                [parts.text.as_str(), &parts.remedy.worded(&mut word), &parts.evidence].concat();
        }
        self
    }

    /// Whether there is an error or a warning. Advice does not count.
    pub fn has_mistakes(&self) -> bool {
        self.counts.iter().any(|&(_, severity, _)| severity != Severity::Advice)
    }

    /// Whether there is no error.
    pub fn is_consistent(&self) -> bool {
        self.total(Severity::Error) == 0
    }

    /// The findings, errors first. There are up to five of each code and severity, unless
    /// [all](crate::Semantics::all_findings) were asked for. Each rule that finds a contradiction
    /// has at least one.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// Whether [`Self::findings`] has every one that was found.
    pub fn is_complete(&self) -> bool {
        self.counts.iter().map(|it| it.2).sum::<u64>() == self.findings.len() as u64
    }

    /// Each code that was found, and how often.
    pub fn counts(&self) -> impl Iterator<Item = (&'static str, u64)> + '_ {
        let mut totals: Vec<(&str, u64)> = Vec::new();
        for &(code, _, count) in &self.counts {
            match totals.iter_mut().find(|(known, _)| *known == code) {
                Some((_, total)) => *total += count,
                None => totals.push((code, count)),
            }
        }
        totals.into_iter()
    }

    fn total(&self, severity: Severity) -> u64 {
        self.counts.iter().filter(|it| it.1 == severity).map(|it| it.2).sum()
    }

    /// One line: `{"consistent": …, "findings": [{"code", "severity", "message"}], "counts": {…}}`.
    /// A contradiction has its `"rule"` too, and a finding with a place its `"file"` and `"line"`.
    pub fn to_json(&self) -> String {
        let finding = |it: &Finding| {
            let rule =
                it.rule.map(|rule| format!(r#", "rule": {}"#, json(rule))).unwrap_or_default();
            let place = it
                .place
                .as_ref()
                .map(|Place { file, line }| format!(r#", "file": {}, "line": {line}"#, json(file)));
            let place = place.unwrap_or_default();
            format!(
                r#"{{"code": "{}", "severity": "{}"{rule}{place}, "message": {}}}"#,
                it.code,
                it.severity,
                json(&it.message)
            )
        };
        let findings = Vec::from_iter(self.findings.iter().map(finding)).join(", ");
        let counts =
            Vec::from_iter(self.counts().map(|(code, count)| format!("\"{code}\": {count}")))
                .join(", ");
        format!(
            r#"{{"consistent": {}, "findings": [{findings}], "counts": {{{counts}}}}}"#,
            self.is_consistent()
        )
    }
}

impl Finding {
    fn new(
        code: &'static str,
        severity: Severity,
        rule: Option<&'static str>,
        parts: Message,
    ) -> Self {
        let message = [&parts.text, parts.remedy.as_str(), &parts.evidence].concat();
        Self { code, severity, rule, parts, message, place: None, triples: Vec::new() }
    }

    /// `ill-typed-literal`, `datatype-clash`, `contradiction`, `unknown-term`, `container-gap`,
    /// `container-repeat`, `ill-formed-list`, `suspect-iri`, `suspect-language-tag`,
    /// `undefined-term`, `unused-owl` or `missing-import`. Later releases may add more.
    pub fn code(&self) -> &'static str {
        self.code
    }

    /// How bad it is. Only an error makes the input inconsistent.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// For a contradiction, the name of the rule that concludes "false".
    pub fn rule(&self) -> Option<&'static str> {
        self.rule
    }

    /// What is wrong and how to mend it, and then the triples that show it, each on a line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The triples that show it, and for a contradiction the asserted ones that those follow from.
    pub fn triples(&self) -> &[[Term; 3]] {
        &self.triples
    }

    /// The name of a document that asserts the statement which this is about.
    ///
    /// There is none for a triple that is only inferred or was inserted, for a file that has
    /// changed since it was loaded, or for a reader of which [no copy was
    /// kept](crate::ReadOptions::keep_copy).
    pub fn file(&self) -> Option<&str> {
        self.place.as_ref().map(|place| place.file.as_str())
    }

    /// The line of that statement in [`Self::file`]. Lines count from 1.
    pub fn line(&self) -> Option<u64> {
        self.place.as_ref().map(|place| place.line)
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Advice => "advice",
        })
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for &(code, severity, count) in &self.counts {
            let is_of_code =
                |finding: &&Finding| (finding.code, finding.severity) == (code, severity);
            let shown = Vec::from_iter(self.findings.iter().filter(is_of_code));
            for Finding { place, message, .. } in &shown {
                let place =
                    place.as_ref().map(|it| format!("{}:{}: ", printable(&it.file), it.line));
                writeln!(f, "{severity}[{code}]: {}{message}", place.unwrap_or_default())?;
            }
            if count > shown.len() as u64 {
                writeln!(f, "… and {} more of {code}", count - shown.len() as u64)?;
            }
            writeln!(f)?;
        }
        let tell = |severity| match self.total(severity) {
            1 => format!("1 {severity}"),
            count => format!("{count} {severity}s"),
        };
        let verdict = if self.is_consistent() { "consistent" } else { "inconsistent" };
        write!(f, "{verdict}: {}, {}", tell(Severity::Error), tell(Severity::Warning))?;
        match self.total(Severity::Advice) {
            0 => writeln!(f),
            1 => writeln!(f, ", 1 piece of advice"),
            count => writeln!(f, ", {count} pieces of advice"),
        }
    }
}

impl<'a> IntoIterator for &'a Report {
    type Item = &'a Finding;
    type IntoIter = std::slice::Iter<'a, Finding>;

    fn into_iter(self) -> Self::IntoIter {
        self.findings.iter()
    }
}
