use std::fmt;

use super::findings::Findings;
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
        self.counts.extend((findings.count > 0).then_some((code, severity, findings.count)));
        self.findings.extend(findings.into_messages().map(|message| Finding {
            code,
            severity,
            message,
        }));
    }

    /// Whether there is no error.
    pub fn is_consistent(&self) -> bool {
        self.total(Severity::Error) == 0
    }

    /// Up to five of each code, errors first.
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
    pub fn to_json(&self) -> String {
        let finding = |it: &Finding| {
            format!(
                r#"{{"code": "{}", "severity": "{}", "message": {}}}"#,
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
    /// `ill-typed-literal`, `datatype-clash`, `unknown-term`, `container-gap`, `container-repeat`,
    /// `ill-formed-list`, `suspect-iri` or `suspect-language-tag`. Later releases may add more.
    pub fn code(&self) -> &'static str {
        self.code
    }

    /// Whether it makes the input inconsistent.
    pub fn severity(&self) -> Severity {
        self.severity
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
