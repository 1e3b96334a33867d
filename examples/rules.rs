//! Runs a rule of one's own, and shows why a triple follows: `cargo run --example rules`.

use rdfs_reasoner::{Input, ReadOptions, Reasoner, Result};

const RULES: &str = "
    @prefix : <https://example.org/> .
    { ?work a :Print ; :carvedBy ?artist } => { ?artist a :Printmaker } .";

fn main() -> Result<()> {
    let mut reasoner = Reasoner::new();
    reasoner.load_rules([Input::reader("trades.n3", RULES.as_bytes())], &ReadOptions::new())?;
    reasoner.load_path("examples/gallery.ttl")?;
    let closure = reasoner.saturate()?;

    match closure.explain(&closure.parse_triple(":hokusai a :Printmaker")?) {
        Some(proof) => print!("{proof}"),
        None => println!("it does not follow"),
    }
    Ok(())
}
