//! RDF/XML, on the events of `xml`.
//!
//! The grammar is our own because `oxrdfxml` misreads ordinary files in ways that no pass in front
//! of it can see: it takes a relative `xml:base` as absolute, gives `xml:lang=""` an empty tag,
//! and drops a property element's lone `rdf:type` attribute.

mod ahead;
mod attributes;
mod grammar;
mod root;
mod scanner;

use self::ahead::Ahead;
use self::grammar::Grammar;
use self::root::Root;
pub(super) use self::root::has_rdf_root;
use super::blocks::Blocks;
use super::collector::Collector;
use super::document::{Document, Notes, Sink};
use super::skipped::Skipped;
use super::xml::{Element, Event, Events};
use crate::{Error, ErrorKind, Result, Setting, phrase};

pub(super) fn read(blocks: Blocks<'_>, document: &Document<'_>, sink: Sink<'_>) -> Result<Notes> {
    let mut events = Events::new(blocks, document.is_strict());
    read_events(&mut events, document, Collector::new(document, sink))
}

fn read_events(
    events: &mut Events<'_>,
    document: &Document<'_>,
    output: Collector<'_>,
) -> Result<Notes> {
    let mut reading = Reading {
        grammar: Grammar::new(document, output),
        document,
        ahead: None,
        search: Search::Over,
        is_wrapped: false,
        skipped: Skipped::default(),
    };
    let result = reading.run(events).map_err(|error| events.locate(error));
    let Reading { grammar, search, is_wrapped, skipped, .. } = reading;
    match search {
        // XML that is not well formed, and has no RDF so far, is first of all no RDF.
        Search::Failing(reason)
            if result.as_ref().err().is_none_or(|it| it.kind == ErrorKind::Syntax) =>
        {
            return Err(reason);
        }
        _ => result?,
    }
    grammar.output.finish()?;
    let has_left_out = is_wrapped || !grammar.warnings.is_empty();
    let mut notes =
        Notes { prefixes: std::mem::take(events.prefixes()), has_left_out, ..Notes::default() };
    for warning in grammar.warnings {
        document.warn(&mut notes, warning);
    }
    skipped.report("top-level element", document, &mut notes);
    Ok(notes)
}

/// Feeds the grammar, and decides which elements it is to pass over.
struct Reading<'a, 's> {
    grammar: Grammar<'a, 's>,
    document: &'a Document<'a>,
    ahead: Option<Ahead>,
    search: Search,
    /// Whether the document is other XML with `rdf:RDF` inside.
    is_wrapped: bool,
    skipped: Skipped,
}

/// The search for `rdf:RDF` under a root that is something else.
enum Search {
    Over,
    /// The root is being read as a node, which it is unless an `rdf:RDF` turns up.
    Tentative,
    /// The root is no node. This is the error unless an `rdf:RDF` turns up.
    Failing(Error),
}

impl Reading<'_, '_> {
    fn run(&mut self, events: &mut Events<'_>) -> Result<()> {
        while let Some(event) = events.next()? {
            if let Event::Start(element) = &event {
                self.before_start(element, events)?;
            }
            if let Err(error) = self.grammar.take(event, events) {
                self.recover(error, events)?;
            }
            if let Some(ahead) = &mut self.ahead
                && self.grammar.is_at_top_level()
            {
                let document = self.document;
                ahead.read(events, document, &mut self.grammar.output, &|events, output| {
                    read_events(events, document, output)
                })?;
            }
            self.grammar.cut_if_between_nodes()?;
        }
        Ok(())
    }

    fn before_start(&mut self, element: &Element, events: &mut Events<'_>) -> Result<()> {
        if events.depth() == 1 {
            // In a folder, a file that is not RDF at its root is more likely a mistake.
            let may_search = !self.document.reach.is_listed;
            match root::classify(element) {
                // Strict reading compares each `rdf:ID` with all before it.
                Root::Rdf if self.document.is_strict() => {}
                Root::Rdf => self.ahead = Ahead::at_root(element, events, self.document),
                Root::Unknown => {
                    self.search = if may_search { Search::Tentative } else { Search::Over }
                }
                Root::Xmp => self.is_wrapped = true,
                Root::Other(reason) if !may_search => return Err(reason),
                Root::Other(reason) => {
                    (self.search, self.is_wrapped) = (Search::Failing(events.locate(reason)), true)
                }
            }
            self.grammar.is_root_a_wrapper = self.is_wrapped;
        } else if root::is_rdf(element) && !matches!(self.search, Search::Over) {
            (self.search, self.is_wrapped) = (Search::Over, true);
            self.grammar.take_all_as_wrapper(events.depth() - 1);
        }
        Ok(())
    }

    /// Goes on after a fault against the grammar, if there is a reason to.
    fn recover(&mut self, error: Error, events: &Events<'_>) -> Result<()> {
        if events.has_failed() || error.kind != ErrorKind::Syntax {
            return Err(error);
        } else if let Search::Tentative = self.search {
            self.search = Search::Failing(events.locate(error));
            self.grammar.take_all_as_wrapper(events.depth());
        } else if !self.grammar.can_skip() {
            return Err(error);
        } else if self.document.is_lenient() {
            self.grammar.skip_top_level_element(events.depth());
            self.skipped.count += 1;
            self.skipped.keep(|| events.locate(error));
        } else {
            return Err(error.with_hint(phrase![
                "mend it, or pass ",
                Setting::Lenient,
                " to skip its top-level element"
            ]));
        }
        Ok(())
    }
}
