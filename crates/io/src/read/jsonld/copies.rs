//! The local copies of remote contexts. Nothing is ever fetched.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use hashbrown::HashMap;

use super::json::{Json, Origin, SharedValue};
use crate::read::decode;
use crate::{Error, ErrorKind, Result, Setting, phrase};

pub struct Copies<'a> {
    paths: &'a BTreeMap<String, PathBuf>,
    loaded: HashMap<String, SharedValue>,
}

impl<'a> Copies<'a> {
    pub fn new(paths: &'a BTreeMap<String, PathBuf>) -> Self {
        Self { paths, loaded: HashMap::new() }
    }

    /// The `@context` of the document at `url`.
    pub fn get(&mut self, url: &str) -> Result<SharedValue> {
        if let Some(context) = self.loaded.get(url) {
            return Ok(context.clone());
        }
        let path = self.path(url)?;
        let context = load(path, url).map_err(|error| error.in_file(&path.to_string_lossy()))?;
        self.loaded.insert(url.into(), context.clone());
        Ok(context)
    }

    /// The file for a context. The caller may have given it under its whole URL, or under the
    /// relative one that the document uses.
    fn path(&self, url: &str) -> Result<&'a Path> {
        let is_tail = |(name, _): &(&String, _)| {
            url.strip_suffix(name.trim_start_matches("./")).is_some_and(|it| it.ends_with('/'))
        };
        let path = self.paths.get(url).or_else(|| Some(self.paths.iter().find(is_tail)?.1));
        path.map(PathBuf::as_path).ok_or_else(|| {
            let message =
                format!("the context {url} is another document, and none is ever fetched");
            Error::new(ErrorKind::Unsupported, message)
                .with_hint(phrase!["get a local copy, and pass ", (Setting::Context, url)])
        })
    }
}

fn load(path: &Path, url: &str) -> Result<SharedValue> {
    let bytes = std::fs::read(path)?;
    let text = match encoding_rs::Encoding::for_bom(&bytes) {
        Some((encoding, length)) => encoding
            .decode_without_bom_handling_and_without_replacement(&bytes[length..])
            .ok_or_else(|| decode::invalid(encoding.name()))?,
        None => decode::utf8(&bytes)?.into(),
    };
    let copy = Some((path.to_string_lossy().into_owned(), url.to_owned()));
    let document = Json::parse(text.into(), Origin { copy, lines_before: 0 })?;
    match document.get().get("@context") {
        Some(context) => Ok(context.share()),
        None => Err(document.get().error("a context's document is an object with an @context")),
    }
}
