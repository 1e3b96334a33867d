//! Refuses to replace a file that was read with less than it held.

use std::path::Path;

use rdfs_reasoner_io::{Phrase, Setting, phrase};

use crate::closure::provenance::{Provenance, Role};
use crate::{Error, GraphMode, Result};

/// What the output lacks of the data's statements.
#[derive(Clone, Copy)]
pub(crate) struct Omissions {
    /// The setting that leaves some of them out.
    pub statements: Option<Setting>,
    pub graph_mode: GraphMode,
}

/// Fails if `path` was read, and writing the closure there would lose some of its content.
pub(crate) fn refuse_loss(path: &Path, provenance: &Provenance, output: Omissions) -> Result<()> {
    loss(path, provenance, output).map_or(Ok(()), |reason| Err(refusal(path, reason)))
}

/// Fails if `path` was read at all. This serves output that is not the closure, such as the answer
/// to a query.
#[cfg(feature = "sparql")]
pub(crate) fn refuse_any_input(path: &Path, provenance: &Provenance) -> Result<()> {
    let is_helper = || provenance.helpers.iter().any(|(_, file)| file.is_at(path));
    if path.is_file() && (is_helper() || provenance.documents_at(path).next().is_some()) {
        return Err(refusal(path, "this is input too, and its content would be lost".into()));
    }
    Ok(())
}

fn refusal(path: &Path, reason: Phrase) -> Error {
    let error = Error::invalid_option(reason, "write to a file that is not among the input");
    Error(error.0.in_file(&path.to_string_lossy()))
}

/// What would be lost by replacing `path`, as a message.
fn loss(path: &Path, provenance: &Provenance, output: Omissions) -> Option<Phrase> {
    if !path.is_file() {
        return None;
    }
    if let Some((what, _)) = provenance.helpers.iter().find(|(_, file)| file.is_at(path)) {
        return Some(format!("this was read as {what}, and its content would be lost").into());
    }
    let documents = Vec::from_iter(provenance.documents_at(path));
    let has_role = |wanted| documents.iter().any(|(role, _)| *role == wanted);
    let has_graphs = documents.iter().any(|(_, document)| document.has_named_graphs);
    let with = |setting: Phrase, what: &str| {
        phrase!["this is input too, and with ", setting, format!(" {what} would be lost")]
    };
    if has_role(Role::Rules) {
        Some(with(Setting::RuleFile.into(), "its rules"))
    } else if documents.iter().any(|(_, document)| document.is_partial) {
        Some("this is input too, and what was not read of it as statements would be lost".into())
    } else if !documents.iter().any(|(_, document)| document.has_statements) {
        None
    } else if !has_role(Role::Data) {
        Some(with(Setting::Schema.into(), "its triples"))
    } else if has_graphs && output.graph_mode == GraphMode::Merge {
        Some(with((Setting::GraphMode, "merge").into(), "its graph names"))
    } else {
        output.statements.map(|setting| with(setting.into(), "its triples"))
    }
}
