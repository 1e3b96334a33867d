//! The closure: who owns it, how it is made, and how it is kept current.
//!
//! [`Closure`] is the public face. Behind it a private `Store` owns the dictionary and the layers,
//! and only this folder can change those. Everything else reads them through a [`View`].

mod face;
pub mod filter;
pub mod hierarchy;
pub mod layers;
pub mod logic;
pub mod placement;
pub mod provenance;
pub mod quota;
pub mod saturation;
mod store;
mod update;

pub use self::face::Closure;
pub(crate) use self::store::{Loaded, Store, View};
pub use self::update::Change;
