//! A closure in memory that grows only with the schema.
//!
//! Every rule has at most one premise that is no schema triple. So once the schema is whole, any
//! piece of the data saturates on its own.

pub mod cluster;
mod gather;
mod parcels;
mod passes;
mod piece;
mod schema;

use std::fmt;
use std::io::Write;
use std::num::NonZeroUsize;
use std::ops::ControlFlow::Continue;
use std::path::Path;
use std::sync::PoisonError;
use std::time::Instant;

use rayon::prelude::*;
use rdfs_reasoner_io::read::{Rereadable, Source};
use rdfs_reasoner_io::write::{self, Destination};
use rdfs_reasoner_io::{Meter, Setting, phrase};
use rdfs_reasoner_store::{Batch, DEFAULT_GRAPH, Dictionary, Statements};

use self::passes::Passes;
use self::piece::{Piece, Saturated};
use self::schema::{ByGraph, Schema};
use crate::closure::provenance::Role;
use crate::load::imports::summarize;
use crate::load::input::sources_of;
use crate::options::write::too_many;
use crate::output::guard::{Omissions, refuse_loss};
use crate::{
    Cancellation, Error, Format, Imports, Input, Phase, ReadOptions, Reasoner, Result, Stats,
    WriteOptions,
};

/// How many statements a piece has. Larger pieces measured no faster, and smaller ones repeat more.
const PIECE_SIZE: usize = 1 << 14;
/// Each thread holds a piece and its text, so more would break the bound on memory.
const MOST_THREADS: NonZeroUsize = NonZeroUsize::new(8).unwrap();

/// Writes the closure of input that need not fit in memory. [`Reasoner::stream`] makes one.
///
/// It writes the same set of statements as a [`Closure`](crate::Closure), as N-Triples or N-Quads.
/// But a statement may be written more than once, and an asserted triple may be written as
/// inferred too. The input is read two or more times, so a reader is first copied to a temporary
/// file. All of it is checked before anything is written.
///
/// ```
/// use rdfs_reasoner::{Input, ReadOptions, Reasoner, Rules, WriteOptions};
///
/// let turtle = "<urn:old> a <urn:Oak> .
///     <urn:Oak> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:Tree> .";
/// let inputs = [Input::reader("trees.ttl", turtle.as_bytes())];
/// let mut stream = Reasoner::new().with_rules(Rules::RHODF).stream(inputs, &ReadOptions::new());
/// assert_eq!(stream.write(std::io::stdout(), &WriteOptions::new())?, 3);
/// # Ok::<_, rdfs_reasoner::Error>(())
/// ```
pub struct Stream<'a> {
    /// The reasoner and its data, until they are written.
    job: Option<(Reasoner, Vec<Input<'a>>)>,
    options: ReadOptions,
    piece_size: usize,
    imports: Option<Imports>,
    warnings: Vec<Error>,
    notes: Vec<Error>,
    stats: Stats,
}

/// Takes statements to be written, each with their dictionary.
type Emit<'a> = &'a mut (dyn FnMut(&[(&Statements<'_>, &Dictionary)]) -> Result<()> + Send);

impl Reasoner {
    /// Prepares to write the closure of data of any size, in place of [`Self::load`] and
    /// [`Self::saturate`]. Nothing is read until the [`Stream`] is written. A
    /// [schema](Self::load_schema) may have been loaded, but no data.
    pub fn stream<'a>(
        self,
        inputs: impl IntoIterator<Item = Input<'a>>,
        options: &ReadOptions,
    ) -> Stream<'a> {
        Stream {
            job: Some((self, inputs.into_iter().collect())),
            options: options.clone(),
            piece_size: PIECE_SIZE,
            imports: None,
            warnings: Vec::new(),
            notes: Vec::new(),
            stats: Stats::default(),
        }
    }
}

impl Stream<'_> {
    /// Saturates at least this many statements at a time, and by default 16,384. Larger pieces
    /// take more memory and repeat less, as no piece writes a statement twice.
    #[must_use]
    pub fn with_piece_size(self, statements: NonZeroUsize) -> Self {
        Self { piece_size: statements.get(), ..self }
    }

    /// Follows the imports of the data and of the schema, as [`Reasoner::load_imports`] does. To
    /// find them takes one more pass.
    #[must_use]
    pub fn with_imports(self, imports: Imports) -> Self {
        Self { imports: Some(imports), ..self }
    }

    /// Does all the work, and returns the number of statements written. It can be done once.
    ///
    /// [`WriteOptions::inferred_only`], [`WriteOptions::direct`] and [`WriteOptions::sort`] are
    /// refused, as they could not be exact. [`WriteOptions::max_triples`] counts repeats, and takes
    /// one more pass.
    pub fn write(&mut self, mut output: impl Write + Send, options: &WriteOptions) -> Result<u64> {
        self.write_to(Destination::Writer(&mut output), options)
    }

    /// As [`Self::write`], to a file, as [`Closure::write_path`](crate::Closure::write_path) does.
    pub fn write_path(&mut self, path: impl AsRef<Path>, options: &WriteOptions) -> Result<u64> {
        self.write_to(Destination::Path(path.as_ref()), options)
    }

    /// Takes the warnings that reading has given since the last call.
    pub fn take_warnings(&mut self) -> Vec<Error> {
        std::mem::take(&mut self.warnings)
    }

    /// What [`Closure::notes`](crate::Closure::notes) would say. It is empty until the stream has
    /// been written.
    pub fn notes(&self) -> &[Error] {
        &self.notes
    }

    /// Counts and times, once it is written. Triples count as often as they are written, and
    /// `terms` counts those of the schema. `read_time` is that of finding the schema.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }

    fn write_to(&mut self, destination: Destination<'_>, options: &WriteOptions) -> Result<u64> {
        let format = options.format.or(destination.format());
        refuse_inexact(options, format)?;
        destination.check().map_err(Error)?;
        let spent = || Error::invalid_option("a stream can be written only once", "make another");
        let (mut reasoner, inputs) = self.job.take().ok_or_else(spent)?;
        let workers = reasoner.workers().at_most(MOST_THREADS);
        let cancellation = Cancellation::current();
        let start = Instant::now();
        let meter = Meter::default().stopped_by(cancellation.0.clone());

        let documents = self.documents(&mut reasoner, inputs)?;
        self.warnings = reasoner.take_warnings();
        let mut passes = Passes {
            documents: reasoner.with_scopes(documents, Role::Data),
            options: self.options.0.clone().saving_memory(),
            piece_size: self.piece_size,
            progress: reasoner.progress(),
            cancellation,
            count: usize::from(self.imports.is_some()),
        };
        workers.run(|| {
            let mut schema = Schema::new(reasoner, options)?;
            let mut survey = gather::gather(&mut passes, &mut schema)?;
            schema.provenance.add_documents(Role::Data, &mut survey.notes, &self.options.0);
            self.warnings.extend(survey.notes.warnings.into_iter().map(Error));
            let observations =
                survey.observations.into_inner().unwrap_or_else(PoisonError::into_inner);
            self.notes = observations.notes(&schema.logic, &schema.provenance, true);
            if let Destination::Path(path) = destination {
                let omissions = Omissions { statements: None, graph_mode: schema.graph_mode };
                refuse_loss(path, &schema.provenance, omissions)?;
            }
            let inferred_graph =
                Some(schema.inferred_graph).filter(|&graph| graph != DEFAULT_GRAPH);
            let graph =
                survey.named_graph.or(inferred_graph.map(|it| schema.dictionary.to_string(it)));
            if let Some(format) = format {
                write::check_graph(format, graph.as_deref()).map_err(Error)?;
            }
            self.stats.read_time = start.elapsed();

            if let Some(most) = options.max_triples {
                check_count(&mut passes, &schema, most)?;
            }
            let written = destination.write(&meter, &mut |output| {
                let emit: Emit<'_> = &mut |parts| Ok(write::lines(parts, output)?);
                let stats = saturate(&mut passes, &schema, emit).map_err(|error| error.0)?;
                self.stats =
                    Stats { read_time: self.stats.read_time, passes: passes.count, ..stats };
                Ok(())
            });
            written.map(|()| self.stats.asserted + self.stats.inferred).map_err(Error)
        })
    }

    /// The data's sources, and those that it imports. What the schema imports goes to `reasoner`.
    fn documents(
        &self,
        reasoner: &mut Reasoner,
        inputs: Vec<Input<'_>>,
    ) -> Result<Vec<Rereadable>> {
        let (progress, workers) = (reasoner.progress(), reasoner.workers().at_most(MOST_THREADS));
        progress.start(Phase::Reading, None);
        let keep = |source: Source<'_>| source.rereadable(&progress.meter).map_err(Error);
        let mut documents =
            sources_of(inputs)?.into_iter().map(keep).collect::<Result<Vec<_>>>()?;
        let Some(imports) = &self.imports else { return Ok(documents) };

        let (options, cancellation) =
            (self.options.0.clone().saving_memory(), Cancellation::current());
        let headers = |documents: &[Rereadable]| {
            let sources = documents.iter().map(Rereadable::source).collect();
            workers.run(|| summarize(sources, &options, &cancellation))
        };
        reasoner.follow_imports(
            imports,
            &self.options,
            headers(&documents)?,
            &mut |_, source| {
                documents.push(keep(source)?);
                headers(&documents[documents.len() - 1..])
            },
        )?;
        Ok(documents)
    }
}

/// Refuses the options and formats that need the whole closure at once.
fn refuse_inexact(options: &WriteOptions, format: Option<Format>) -> Result<()> {
    let (message, hint) = match format {
        _ if options.inferred_only => (
            phrase![Setting::InferredOnly, " does not go with ", Setting::Stream],
            "a piece cannot know what the others assert, so leave one of them out",
        ),
        _ if options.direct => (
            phrase![Setting::Direct, " does not go with ", Setting::Stream],
            "a piece cannot know which types the others give, so leave one of them out",
        ),
        _ if options.sort => (
            phrase![Setting::Sort, " does not go with ", Setting::Stream],
            "pipe the output through LC_ALL=C sort -u",
        ),
        None | Some(Format::NTriples | Format::NQuads) => return Ok(()),
        Some(format) => (
            phrase![Setting::Stream, format!(" cannot write {format}")],
            "write N-Triples or N-Quads, which need no grouping",
        ),
    };
    Err(Error::invalid_option(message, hint))
}

/// Makes a pass that writes nothing, and fails as soon as it has counted too many statements.
fn check_count(passes: &mut Passes, schema: &Schema, most: u64) -> Result<()> {
    let mut count = 0;
    let emit: Emit<'_> = &mut |parts| {
        count += parts.iter().map(|(statements, _)| statements.len()).sum::<u64>();
        if count > most {
            return Err(too_many(&format!("at least {count} statements, with repeats"), most));
        }
        Ok(())
    };
    saturate(passes, schema, emit).map(drop)
}

/// Makes one pass, against the whole schema.
fn saturate(passes: &mut Passes, schema: &Schema, emit: Emit<'_>) -> Result<Stats> {
    let mut stats = Stats::default();
    let mut stated = ByGraph::new();
    let mut tally = schema.tally.clone();
    passes.read(Phase::Writing, &mut |pieces| {
        let saturate = |batches: &Vec<Batch>| Piece::new(batches, schema)?.saturate();
        let pieces: Vec<Saturated> = pieces.par_iter().map(saturate).collect::<Result<_>>()?;
        let parts = pieces
            .iter()
            .flat_map(|it| [&it.asserted, &it.inferred].map(|part| (part, &it.dictionary)));
        emit(&Vec::from_iter(parts))?;
        for piece in pieces {
            stats.asserted += piece.asserted.len();
            stats.inferred += piece.inferred.len();
            tally.add(&piece.tally);
            for (graph, triples) in piece.stated {
                stated.entry(graph).or_default().unite(triples);
            }
        }
        Ok(Continue(()))
    })?;
    let own = schema.statements(&stated);
    emit(&[(&own, &schema.dictionary)])?;
    stats.inferred += own.len();
    stats.terms = schema.dictionary.term_count() as u64;
    schema.logic.record(&tally, &mut stats);
    Ok(stats)
}

impl fmt::Debug for Stream<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("job", &self.job).finish_non_exhaustive()
    }
}
