//! Terms and their ids.

mod absorb;
mod arena;
mod bulk_lookup;
mod excerpt;
mod oxrdf_terms;
mod terms;
mod texts;

pub use self::excerpt::Excerpt;
pub use self::terms::{Dictionary, DictionaryFull};
pub use self::texts::Texts;
