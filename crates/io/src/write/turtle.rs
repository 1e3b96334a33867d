//! Turtle and TriG as a person would write them.

use std::collections::VecDeque;
use std::io;
use std::ops::Range;

use hashbrown::{HashMap, HashSet};
use rdfs_reasoner_store::vocab::{NIL, TYPE};
use rdfs_reasoner_store::{DEFAULT_GRAPH, Dictionary, Id, Quad, list};

use super::job::{CHUNK_STATEMENTS, Job};
use super::ordered;
use super::turtle_blanks::{Blank, subjects, unlabelled_blanks};
use super::turtle_spellings::Spellings;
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
        let (blanks, spellings) = rayon::join(
            || if keeps_labels { HashMap::new() } else { unlabelled_blanks(&quads, dictionary) },
            || Spellings::new(&quads, dictionary, prefixes),
        );
        let header = spellings.header();
        output.write_all(&header)?;
        let format = |chunk: Range<usize>, out: &mut Vec<u8>| {
            let (not_lists, deferred) = (HashSet::new(), VecDeque::new());
            Writer { spellings: &spellings, blanks: &blanks, not_lists, deferred, text: out }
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

/// Formats one chunk of statements.
struct Writer<'a> {
    spellings: &'a Spellings<'a>,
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
        self.spellings.fetch(&quads[chunk.clone()]);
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
        self.spellings.push(id, self.text);
    }

    fn new_line(&mut self, depth: usize) {
        self.text.push(b'\n');
        self.text.extend(std::iter::repeat_n(b' ', 4 * depth.min(16)));
    }
}
