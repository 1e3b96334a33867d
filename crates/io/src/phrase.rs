//! The text of a message or a remedy, in which each setting is kept as a value.
//!
//! One setting is a method in Rust, a flag in the program and a keyword in Python. So the library
//! only records which setting it means and where, and each front puts in its own name for it.

use std::ops::Range;

use crate::printable::{printable, shortened};
use crate::setting::Setting;

/// Text that is safe to show on a terminal, and that may mention settings. See [`phrase!`].
///
/// [`phrase!`]: crate::phrase!
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Phrase {
    /// The whole text, with the library's own names for the settings.
    text: String,
    mentions: Vec<Mention>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Mention {
    /// The bytes of the text that stand for the setting and its value.
    span: Range<usize>,
    setting: Setting,
    value: Option<String>,
}

/// Joins text, settings and pairs of a setting and a suggested value into a [`Phrase`].
///
/// ```
/// use rdfs_reasoner_io::{Setting, phrase};
///
/// let remedy = phrase!["pass ", (Setting::Encoding, "latin1"), " or ", Setting::Lenient];
/// assert_eq!(
///     remedy.as_str(),
///     "pass `ReadOptions::encoding` set to latin1 or `Strictness::Lenient`"
/// );
/// ```
#[macro_export]
macro_rules! phrase {
    ($($part:expr),+ $(,)?) => {
        $crate::Phrase::default()$(.followed_by($part))+
    };
}

impl Phrase {
    #[must_use]
    pub fn followed_by(mut self, next: impl Into<Self>) -> Self {
        let next = next.into();
        let offset = self.text.len();
        for mut mention in next.mentions {
            mention.span = mention.span.start + offset..mention.span.end + offset;
            self.mentions.push(mention);
        }
        self.text.push_str(&next.text);
        self
    }

    /// The text as the library words it.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Each setting that is mentioned, with its value if one is given.
    pub fn settings(&self) -> impl Iterator<Item = (Setting, Option<&str>)> {
        self.mentions.iter().map(|mention| (mention.setting, mention.value.as_deref()))
    }

    /// The text, with what `word` returns in place of each setting.
    pub fn worded(&self, mut word: impl FnMut(Setting, Option<&str>) -> String) -> String {
        let mut out = String::new();
        let mut copied = 0;
        for mention in &self.mentions {
            out.push_str(&self.text[copied..mention.span.start]);
            out.push_str(&word(mention.setting, mention.value.as_deref()));
            copied = mention.span.end;
        }
        out + &self.text[copied..]
    }

    fn mentioning(setting: Setting, value: Option<&str>) -> Self {
        // A value may come from the input, as the URL of a context does.
        let value = value.map(|value| printable(&shortened(value)));
        let text = match &value {
            Some(url) if setting == Setting::Context => format!("`{setting}` for {url}"),
            Some(value) => format!("`{setting}` set to {value}"),
            None => format!("`{setting}`"),
        };
        Self { mentions: vec![Mention { span: 0..text.len(), setting, value }], text }
    }
}

impl From<&str> for Phrase {
    fn from(text: &str) -> Self {
        Self { text: printable(&shortened(text)), mentions: Vec::new() }
    }
}

impl From<String> for Phrase {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl From<Setting> for Phrase {
    fn from(setting: Setting) -> Self {
        Self::mentioning(setting, None)
    }
}

impl From<(Setting, &str)> for Phrase {
    fn from((setting, value): (Setting, &str)) -> Self {
        Self::mentioning(setting, Some(value))
    }
}
