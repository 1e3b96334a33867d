//! Turtle and TriG as a person would write them.

use std::collections::VecDeque;
use std::io;
use std::ops::Range;

use hashbrown::{HashMap, HashSet};
use rayon::prelude::*;
use rdfs_reasoner_store::vocab::{NIL, TYPE};
use rdfs_reasoner_store::{DEFAULT_GRAPH, Dictionary, Id, Quad, canonical, list};

use super::job::{CHUNK_STATEMENTS, Job};
use super::turtle_blanks::{Blank, subjects, unlabelled_blanks};
use super::{ordered, turtle_term};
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
        let header = header(&quads, dictionary, prefixes);
        output.write_all(&header)?;
        let format = |chunk: Range<usize>, out: &mut Vec<u8>| {
            let (not_lists, deferred) = (HashSet::new(), VecDeque::new());
            let blanks = &blanks;
            Writer { dictionary, prefixes, blanks, not_lists, deferred, text: out }
                .chunk(&quads, chunk);
        };
        // Each block starts with an empty line, which is dropped at the very start of the document.
        let mut output = SkipFirst { count: usize::from(header.is_empty()), output };
        ordered::write(chunks(&quads), format, &mut output)
    })
}

/// Cuts the statements between subjects. A nested node has one parent, so whichever chunk has that
/// writes it.
fn chunks(quads: &[Quad]) -> impl Iterator<Item = Range<usize>> + Send {
    let mut start = 0;
    std::iter::from_fn(move || {
        if start == quads.len() {
            return None;
        }
        let last = (start + CHUNK_STATEMENTS).min(quads.len() - 1);
        let end = last + subjects(&quads[last..]).next()?.len();
        Some(std::mem::replace(&mut start, end)..end)
    })
}

/// Leaves out the first bytes that are written to it.
struct SkipFirst<'a> {
    count: usize,
    output: Output<'a>,
}

impl io::Write for SkipFirst<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let skipped = self.count.min(bytes.len());
        self.count -= skipped;
        if skipped > 0 { Ok(skipped) } else { self.output.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}

/// The `@prefix` lines for those prefixes that the statements use.
fn header(quads: &[Quad], dictionary: &Dictionary, prefixes: &Prefixes) -> Vec<u8> {
    let mut is_used = vec![false; dictionary.term_count()];
    for &Quad { graph, triple: [s, p, mut o] } in quads {
        // `rdf:type` is written as `a`, which needs no prefix.
        is_used[p as usize] |= p != TYPE;
        is_used[s as usize] = true;
        if graph != DEFAULT_GRAPH {
            is_used[graph as usize] = true;
        }
        while !std::mem::replace(&mut is_used[o as usize], true)
            && let Some([subject, predicate, object]) = dictionary.parts(o)
        {
            (is_used[subject as usize], is_used[predicate as usize], o) = (true, true, object);
        }
    }
    let prefix_of =
        |id: usize| Some(prefixes.abbreviate(turtle_term::split(dictionary.text(id as Id)).1?)?.0);
    let names = (0..is_used.len()).into_par_iter().filter(|&id| is_used[id]).filter_map(prefix_of);
    let add = |mut used: HashSet<_>, name| {
        used.insert(name);
        used
    };
    let used = names.fold(HashSet::new, add).reduce(HashSet::new, |a, b| &a | &b);
    let mut text = String::new();
    for (name, namespace) in prefixes.iter().filter(|(name, _)| used.contains(name)) {
        text.extend(["@prefix ", name, ": "]);
        canonical::push_iri(&mut text, namespace);
        text.push_str(" .\n");
    }
    text.into_bytes()
}

/// Formats one chunk of statements.
struct Writer<'a> {
    dictionary: &'a Dictionary,
    prefixes: &'a Prefixes,
    /// The blank nodes that need no label.
    blanks: &'a HashMap<Id, Blank<'a>>,
    /// Cells known to start no well-formed list, so that a long broken one is walked once.
    not_lists: HashSet<Id>,
    /// The statements about nodes that were too deep to nest.
    deferred: VecDeque<&'a [Quad]>,
    text: &'a mut Vec<u8>,
}

impl<'a> Writer<'a> {
    fn chunk(&mut self, quads: &'a [Quad], chunk: Range<usize>) {
        let mut at = chunk.start;
        for about in subjects(&quads[chunk]) {
            let Quad { graph, triple: [subject, ..] } = about[0];
            let is_elsewhere = |other: Option<&Quad>| {
                graph != DEFAULT_GRAPH && other.is_none_or(|it| it.graph != graph)
            };
            if is_elsewhere(quads[..at].last()) {
                self.new_line(0);
                self.term(graph);
                self.text.extend(b" {");
            }
            let arcs_in = self.blanks.get(&subject).map(|blank| blank.arcs_in);
            if arcs_in != Some(1) {
                self.block(about, arcs_in.is_some(), usize::from(graph != DEFAULT_GRAPH));
            }
            at += about.len();
            if is_elsewhere(quads.get(at)) {
                self.text.extend(b"}\n");
            }
        }
    }

    /// Writes the statements about one subject, and then any that were too deep to nest in them.
    fn block(&mut self, about: &'a [Quad], mut is_anonymous: bool, depth: usize) {
        self.deferred.push_back(about);
        while let Some(about) = self.deferred.pop_front() {
            self.new_line(depth);
            if std::mem::take(&mut is_anonymous) {
                self.text.extend(b"[]");
            } else {
                self.term(about[0].triple[0]);
            }
            self.text.push(b' ');
            self.properties(about, depth + 1);
            self.text.extend(b" .\n");
        }
    }

    fn properties(&mut self, about: &'a [Quad], depth: usize) {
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
                if number > 0 {
                    self.text.push(b',');
                }
                if number > 0 && values.len() > 4 {
                    self.new_line(depth + 1);
                } else {
                    self.text.push(b' ');
                }
                self.object(quad.triple[2], depth);
            }
        }
    }

    fn object(&mut self, node: Id, depth: usize) {
        if depth < MOST_NESTING
            && let Some(cells) = self.list(node)
        {
            self.text.push(b'(');
            for cell in &cells {
                self.text.push(b' ');
                self.object(cell.item, depth + 1);
            }
            self.text.extend(if cells.is_empty() { &b")"[..] } else { b" )" });
            return;
        }
        match self.blanks.get(&node).map(|blank| blank.about) {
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
                self.properties(about, depth + 1);
                if is_one_line {
                    self.text.push(b' ')
                } else {
                    self.new_line(depth)
                }
                self.text.push(b']');
            }
        }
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
        turtle_term::push(id, self.dictionary, self.prefixes, self.text);
    }

    fn new_line(&mut self, depth: usize) {
        self.text.push(b'\n');
        self.text.extend(std::iter::repeat_n(b' ', 4 * depth.min(16)));
    }
}
