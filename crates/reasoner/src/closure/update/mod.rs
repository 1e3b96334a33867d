//! Keeps a closure current. The whole change is worked out first, and nothing can fail after that.

mod change;
mod method;
mod terms;

pub use self::change::Change;
