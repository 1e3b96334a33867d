//! Turtle and TriG as a person would write them.

use std::collections::{BTreeSet, VecDeque};
use std::io;

use hashbrown::{HashMap, HashSet};
use rdfs_reasoner_store::vocab::{NIL, TYPE};
use rdfs_reasoner_store::{DEFAULT_GRAPH, Dictionary, Id, Quad, canonical, list};

use super::job::{Job, spill};
use super::turtle_blanks::{Blank, subjects, unlabelled_blanks};
use super::turtle_term;
use crate::Prefixes;
use crate::codec::Output;

/// A node deeper than this gets a label and a block of its own. That bounds our recursion, and
/// that of whoever reads the file.
const MOST_NESTING: usize = 64;

/// `quads` are grouped by graph, subject and predicate.
pub(super) fn prepare<'a>(
    quads: Vec<Quad>,
    dictionary: &'a Dictionary,
    prefixes: &'a Prefixes,
    keeps_labels: bool,
) -> Job<'a> {
    Box::new(move |output| {
        let blanks =
            if keeps_labels { HashMap::new() } else { unlabelled_blanks(&quads, dictionary) };
        let text = header(&quads, dictionary, prefixes);
        let deferred = VecDeque::new();
        let not_lists = HashSet::new();
        let mut writer = Writer { dictionary, prefixes, blanks, not_lists, deferred, text, output };
        for graph in quads.chunk_by(|a, b| a.graph == b.graph) {
            writer.graph(graph)?;
        }
        writer.output.write_all(&writer.text)
    })
}

/// The `@prefix` lines for those prefixes that the statements use.
fn header(quads: &[Quad], dictionary: &Dictionary, prefixes: &Prefixes) -> Vec<u8> {
    let mut is_seen = vec![false; dictionary.term_count()];
    let mut used = BTreeSet::new();
    let mut pending = Vec::new();
    for &Quad { graph, triple: [s, p, o] } in quads {
        pending.extend([s, o]);
        // `rdf:type` is written as `a`, which needs no prefix.
        if p != TYPE {
            pending.push(p);
        }
        if graph != DEFAULT_GRAPH {
            pending.push(graph);
        }
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut is_seen[id as usize], true) {
                pending.extend(dictionary.parts(id).into_iter().flatten());
                let iri = turtle_term::split(dictionary.text(id)).1;
                used.extend(iri.and_then(|iri| prefixes.abbreviate(iri)).map(|(name, _)| name));
            }
        }
    }
    let mut text = String::new();
    for (name, namespace) in prefixes.iter().filter(|(name, _)| used.contains(name)) {
        text.extend(["@prefix ", name, ": "]);
        canonical::push_iri(&mut text, namespace);
        text.push_str(" .\n");
    }
    text.into_bytes()
}

struct Writer<'a, 'o> {
    dictionary: &'a Dictionary,
    prefixes: &'a Prefixes,
    /// The blank nodes that need no label and are not written yet.
    blanks: HashMap<Id, Blank<'a>>,
    /// Cells known to start no well-formed list, so that a long broken one is walked once.
    not_lists: HashSet<Id>,
    /// The statements about nodes that were too deep to nest.
    deferred: VecDeque<&'a [Quad]>,
    text: Vec<u8>,
    output: Output<'o>,
}

impl<'a> Writer<'a, '_> {
    fn graph(&mut self, quads: &'a [Quad]) -> io::Result<()> {
        let depth = usize::from(quads[0].graph != DEFAULT_GRAPH);
        if depth > 0 {
            self.start_block(0);
            self.term(quads[0].graph);
            self.text.extend(b" {");
        }
        // This is decided before any is written, since writing a node takes it out of `blanks`.
        let is_nested = |about: &&[Quad]| {
            self.blanks.get(&about[0].triple[0]).is_some_and(|it| it.arcs_in == 1)
        };
        let (nested, top): (Vec<_>, Vec<_>) = subjects(quads).partition(is_nested);
        for about in top {
            let is_anonymous = self.blanks.remove(&about[0].triple[0]).is_some();
            self.block(about, is_anonymous, depth)?;
        }
        // What is left is in a cycle, or hangs from one. A label breaks it.
        for about in nested {
            if self.blanks.remove(&about[0].triple[0]).is_some() {
                self.block(about, false, depth)?;
            }
        }
        if depth > 0 {
            self.text.extend(b"}\n");
        }
        Ok(())
    }

    /// Writes the statements about one subject, and then any that were too deep to nest in them.
    fn block(&mut self, about: &'a [Quad], mut is_anonymous: bool, depth: usize) -> io::Result<()> {
        self.deferred.push_back(about);
        while let Some(about) = self.deferred.pop_front() {
            self.start_block(depth);
            if std::mem::take(&mut is_anonymous) {
                self.text.extend(b"[]");
            } else {
                self.term(about[0].triple[0]);
            }
            self.text.push(b' ');
            self.properties(about, depth + 1)?;
            self.text.extend(b" .\n");
        }
        Ok(())
    }

    fn start_block(&mut self, depth: usize) {
        if !self.text.is_empty() {
            self.new_line(depth);
        }
    }

    fn properties(&mut self, about: &'a [Quad], depth: usize) -> io::Result<()> {
        for (number, values) in about.chunk_by(|a, b| a.triple[1] == b.triple[1]).enumerate() {
            if number > 0 {
                self.text.extend(b" ;");
                self.new_line(depth);
            }
            match values[0].triple[1] {
                TYPE => self.text.push(b'a'),
                predicate => self.term(predicate),
            }
            for (number, quad) in values.iter().enumerate() {
                // Spilling comes before the object, so that the text is never empty between two
                // blocks. `start_block` takes an empty text for the start of the document.
                spill(&mut self.text, self.output)?;
                if number > 0 {
                    self.text.push(b',');
                }
                if number > 0 && values.len() > 4 {
                    self.new_line(depth + 1);
                } else {
                    self.text.push(b' ');
                }
                self.object(quad.triple[2], depth)?;
            }
        }
        Ok(())
    }

    fn object(&mut self, node: Id, depth: usize) -> io::Result<()> {
        if depth < MOST_NESTING
            && let Some(cells) = self.list(node)
        {
            for cell in &cells {
                self.blanks.remove(&cell.node);
            }
            self.text.push(b'(');
            for cell in &cells {
                spill(&mut self.text, self.output)?;
                self.text.push(b' ');
                self.object(cell.item, depth + 1)?;
            }
            self.text.extend(if cells.is_empty() { &b")"[..] } else { b" )" });
            return Ok(());
        }
        match self.blanks.remove(&node).map(|blank| blank.about) {
            None => self.term(node),
            Some([]) => self.text.extend(b"[]"),
            Some(about) if depth >= MOST_NESTING => {
                self.term(node);
                self.deferred.push_back(about);
            }
            Some(about) => {
                let is_one_line =
                    matches!(about, [only] if !self.blanks.contains_key(&only.triple[2]));
                self.text.push(b'[');
                if is_one_line {
                    self.text.push(b' ')
                } else {
                    self.new_line(depth + 1)
                }
                self.properties(about, depth + 1)?;
                if is_one_line {
                    self.text.push(b' ')
                } else {
                    self.new_line(depth)
                }
                self.text.push(b']');
            }
        }
        Ok(())
    }

    /// The cells of the well-formed list that starts at `head`.
    fn list(&mut self, head: Id) -> Option<Vec<list::Cell>> {
        if head != NIL && (!self.blanks.contains_key(&head) || self.not_lists.contains(&head)) {
            return None;
        }
        let objects = |node, predicate| {
            let about =
                self.blanks.get(&node).map(|blank| blank.about).filter(|about| about.len() == 2);
            let triples = about.into_iter().flatten().map(|quad| quad.triple);
            triples.filter(move |triple| triple[1] == predicate).map(|triple| triple[2])
        };
        let mut cells = Vec::new();
        if list::walk(head, objects).all(|cell| cell.map(|cell| cells.push(cell)).is_ok()) {
            return Some(cells);
        }
        self.not_lists.extend(cells.iter().map(|cell| cell.node));
        None
    }

    fn term(&mut self, id: Id) {
        turtle_term::push(id, self.dictionary, self.prefixes, &mut self.text);
    }

    fn new_line(&mut self, depth: usize) {
        self.text.push(b'\n');
        self.text.extend(std::iter::repeat_n(b' ', 4 * depth.min(16)));
    }
}
