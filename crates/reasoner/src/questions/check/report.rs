//! What `check` gives back.

use std::collections::BTreeMap;
use std::fmt;

use super::findings::{Findings, SAMPLES};
use crate::questions::notation::json;

/// What [`Closure::check`](crate::Closure::check) found. It displays as a report for a person.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    findings: Vec<Finding>,
    counts: Vec<(&'static str, Severity, u64)>,
}

/// One mistake, or likely one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    code: &'static str,
    severity: Severity,
    rule: Option<&'static str>,
    message: String,
}

/// How bad a [`Finding`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The input is inconsistent.
    Error,
    /// It is allowed, but is probably not what was meant.
    Warning,
}

impl Report {
    pub(super) fn new() -> Self {
        Self { findings: Vec::new(), counts: Vec::new() }
    }

    pub(super) fn add(&mut self, code: &'static str, severity: Severity, findings: Findings<'_>) {
        if findings.count > 0 {
            self.counts.push((code, severity, findings.count));
        }
        let finding = |message| Finding { code, severity, rule: None, message };
        self.findings.extend(findings.into_messages().map(finding));
    }

    /// The samples are shared out among the rules, and each gets at least one.
    pub(super) fn add_contradictions(&mut self, by_rule: BTreeMap<&'static str, Findings<'_>>) {
        let (code, severity) = ("contradiction", Severity::Error);
        if by_rule.is_empty() {
            return;
        }
        self.counts.push((code, severity, by_rule.values().map(|it| it.count).sum()));
        let share = (SAMPLES / by_rule.len()).max(1);
        for (rule, findings) in by_rule {
            let finding = |message| Finding { code, severity, rule: Some(rule), message };
            self.findings.extend(findings.into_messages().take(share).map(finding));
        }
    }

    /// Whether there is no error.
    pub fn is_consistent(&self) -> bool {
        self.total(Severity::Error) == 0
    }

    /// Up to five of each code, errors first. Each rule that finds a contradiction has at least one.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// Each code that was found, and how often.
    pub fn counts(&self) -> impl Iterator<Item = (&'static str, u64)> + '_ {
        self.counts.iter().map(|&(code, _, count)| (code, count))
    }

    fn total(&self, severity: Severity) -> u64 {
        self.counts.iter().filter(|it| it.1 == severity).map(|it| it.2).sum()
    }

    /// One line: `{"consistent": …, "findings": [{"code", "severity", "message"}], "counts": {…}}`.
    /// A contradiction has its `"rule"` too.
    pub fn to_json(&self) -> String {
        let finding = |it: &Finding| {
            let rule =
                it.rule.map(|rule| format!(r#", "rule": {}"#, json(rule))).unwrap_or_default();
            format!(
                r#"{{"code": "{}", "severity": "{}"{rule}, "message": {}}}"#,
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
    /// `ill-typed-literal`, `datatype-clash`, `contradiction`, `unknown-term`, `container-gap`,
    /// `container-repeat`, `ill-formed-list`, `suspect-iri` or `suspect-language-tag`.
    /// Later releases may add more.
    pub fn code(&self) -> &'static str {
        self.code
    }

    /// Whether it makes the input inconsistent.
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
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Error { "error" } else { "warning" })
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for &(code, severity, count) in &self.counts {
            let shown = Vec::from_iter(self.findings.iter().filter(|finding| finding.code == code));
            shown
                .iter()
                .try_for_each(|finding| writeln!(f, "{severity}[{code}]: {}", finding.message))?;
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
        writeln!(f, "{verdict}: {}, {}", tell(Severity::Error), tell(Severity::Warning))
    }
}
