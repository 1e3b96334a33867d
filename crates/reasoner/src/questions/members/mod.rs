//! Containers and lists as values.

mod container;
mod either;
mod equal;
mod item;
pub(super) mod list;

pub use self::container::{Container, ContainerKind};
pub use self::either::Members;
pub use self::item::Item;
pub use self::list::List;
