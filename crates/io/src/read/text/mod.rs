//! N-Triples, N-Quads, Turtle and TriG.
//!
//! The text is cut into blocks, which are parsed on all threads. Within a block, a fast path takes
//! only the statements that it is sure of, and a library decides the rest and words the errors.
//! `docs/performance.md` has the measurements that justify each of these ways.
//!
//! Each module uses only those in the rows below its own.
//!
//! | job | modules |
//! | --- | --- |
//! | read a file of rules, with the same tokens and IRIs | `n3` |
//! | parse the blocks in parallel | `parallel` |
//! | parse one block | `block` |
//! | choose a way for each line, or each statement | `lines`, then `turtle` |
//! | read directives and TriG's braces | `directive`, `graph` |
//! | hand statements to a library | `rio`, then `oxttl` |
//! | check tokens, and find where each triple stands | `tokens`, `positions` |
//! | hold the state of a block | `parser` |
//! | scan ordinary statements | `scan_lines`, `scan_turtle`, then `scanner` |
//! | resolve IRIs, and find a statement's end | `resolve`, `unit` |
//! | the basics | `context`, then `fault` and `lexer` |

mod block;
mod context;
mod directive;
mod fault;
mod graph;
mod lexer;
mod lines;
pub mod n3;
mod oxttl;
mod parallel;
mod parser;
mod positions;
mod resolve;
mod rio;
mod scan_lines;
mod scan_turtle;
mod scanner;
mod tokens;
mod turtle;
mod unit;

pub(super) use self::parallel::read;
