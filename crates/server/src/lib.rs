//! What `rdfs serve` runs: a SPARQL endpoint, and a page to explore a closure.
//!
//! It is not a public interface, and may change in any release. One thread does all the networking,
//! and each question to the closure has a thread of its own. Each module uses only those below it.
//!
//! | job | modules |
//! | --- | --- |
//! | take connections, and guard them | `listen`, then `routes` |
//! | answer requests | `page`, `explore`, `sparql` |
//! | run a question | `work`, then `state` |
//! | the basics | `class_tree`, `parameters`, `refusal`, `watch` |

mod class_tree;
mod explore;
mod listen;
mod page;
mod parameters;
mod refusal;
mod routes;
mod sparql;
mod state;
mod watch;
mod work;

pub use listen::Listener;
pub use routes::is_origin;
pub use state::{Options, Server};
pub use watch::Watcher;
