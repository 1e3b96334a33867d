//! Terms and their ids.

mod absorb;
mod arena;
mod bulk_lookup;
mod excerpt;
mod oxrdf_terms;
mod terms;

pub use self::arena::warm;
pub use self::excerpt::Excerpt;
pub use self::terms::{Dictionary, DictionaryFull};
