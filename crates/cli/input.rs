//! The options that say what to read and how, which all commands share.

use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::{Args, CommandFactory};
use rdfs_reasoner::{
    Closure, Datatypes, Error, Format, Input, ReadOptions, Reasoner, Result, Rules, Semantics,
    Strictness,
};

use crate::progress::Bar;
use crate::{Program, report};

#[derive(Args)]
pub struct InputArgs {
    /// RDF files or folders, compressed or not. Standard input for none or -
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,

    /// Reason with this file too. infer does not write what follows from it alone. Repeatable
    #[arg(short, long, value_name = "FILE", help_heading = "Reasoning")]
    pub schema: Vec<PathBuf>,

    /// full, rhodf, none or rule names, with commas; -NAME takes one away [default: full]
    ///
    /// rhodf is rdfs2, 3, 5, 7, 9 and 11: domain, range and the two hierarchies, which is what
    /// most other tools mean by RDFS. The names are axioms, containers, rdfD2, GrdfD1, rdfs1 to
    /// rdfs3, rdfs4a, rdfs4b, and rdfs5 to rdfs14.
    #[arg(long, value_name = "LIST", allow_hyphen_values = true, help_heading = "Reasoning")]
    pub rules: Option<Rules>,

    /// Datatypes to recognize: all, none, or names with commas [default: all to check and entails]
    ///
    /// xsd:string and rdf:langString are always recognized. all is the RDF-compatible types of
    /// XSD, rdf:XMLLiteral, rdf:HTML and rdf:JSON.
    #[arg(long, value_name = "LIST", help_heading = "Reasoning")]
    datatypes: Option<Datatypes>,

    /// Read the FILEs as ntriples, nquads, turtle, trig, rdfxml or jsonld, with no guessing
    #[arg(long, value_name = "FORMAT", help_heading = "Input")]
    from: Option<Format>,

    /// Resolve relative IRIs against this one [default: the file's own, but none for lines]
    #[arg(long, value_name = "IRI", help_heading = "Input")]
    base: Option<String>,

    /// Decode as latin1, windows-1252, shift_jis, ... [default: UTF-8, or what the file marks]
    #[arg(long, value_name = "LABEL", help_heading = "Input")]
    encoding: Option<String>,

    /// Read a remote JSON-LD context from a local file. Repeatable
    #[arg(long, value_name = "URL=FILE", value_parser = context, help_heading = "Input")]
    context: Vec<(String, PathBuf)>,

    /// Refuse all that the specifications refuse
    #[arg(long, conflicts_with = "lenient", help_heading = "Input")]
    strict: bool,

    /// Skip the statements that cannot be read, with a warning (not in RDF/XML or JSON-LD)
    #[arg(long, help_heading = "Input")]
    lenient: bool,

    /// Work on this many threads [default: every core]
    #[arg(long, value_name = "N", value_parser = threads, help_heading = "Running")]
    threads: Option<NonZeroUsize>,

    /// Show no progress and no warnings
    #[arg(short, long, help_heading = "Running")]
    pub quiet: bool,
}

/// A URL may have `=` in its query.
fn context(pair: &str) -> Result<(String, PathBuf), &'static str> {
    let (url, file) = pair.rsplit_once('=').ok_or("write it as URL=FILE")?;
    Ok((url.into(), file.into()))
}

fn threads(number: &str) -> Result<NonZeroUsize, &'static str> {
    number.parse().map_err(|_| "give a whole number from 1 up")
}

pub fn expect_file(path: &Path, advice: &str) {
    let name = path.to_string_lossy();
    if name == "-" || !matches!(path.try_exists(), Ok(false)) {
        return;
    }
    let hint = if name.contains("://") {
        "nothing is ever fetched, so download it first".into()
    } else {
        format!("check the path{advice}")
    };
    report::refuse(&format!("{name}: No such file or directory"), &hint);
}

impl InputArgs {
    /// Exits with the command's help if reading would wait for someone to type, and with `advice`
    /// if a file after the first is missing. That is often an argument meant as something else.
    pub fn expect_input(&self, command: &str, advice: &str) {
        if self.files.is_empty() && io::stdin().is_terminal() {
            let mut program = Program::command();
            program.build();
            if let Some(command) = program.find_subcommand_mut(command) {
                anstream::eprintln!("{}", command.render_help().ansi());
            }
            report::refuse("there is no FILE to read", "name one, or pipe RDF in");
        }
        self.files.iter().take(1).chain(&self.schema).for_each(|path| expect_file(path, ""));
        self.files.iter().skip(1).for_each(|path| expect_file(path, advice));
    }

    /// A reasoner that has read nothing yet, and the bar that follows it until it is dropped.
    pub fn reasoner(&self) -> (Reasoner, Bar) {
        let mut reasoner = Reasoner::new().with_rules(self.rules.unwrap_or_default());
        reasoner = self.datatypes.into_iter().fold(reasoner, Reasoner::with_datatypes);
        if let Some(threads) = self.threads {
            reasoner = reasoner.with_threads(threads);
        }
        let bar = Bar::follow(reasoner.progress(), self.quiet);
        (reasoner, bar)
    }

    /// Returns the data, which is yet to be read, and how to read it.
    pub fn load_schema(
        &self,
        reasoner: &mut Reasoner,
    ) -> Result<(Vec<Input<'static>>, ReadOptions)> {
        let options = self.options()?;
        // `--from` is for the data, which may come down a pipe while its schema is a file.
        reasoner.load_schema(self.schema.iter().map(|path| input(path)), &options)?;
        let no_file = self.files.is_empty().then(|| input(Path::new("-")));
        let data = self.files.iter().map(|path| input(path)).chain(no_file).collect();
        Ok((data, self.from.into_iter().fold(options, ReadOptions::format)))
    }

    pub fn load(&self, reasoner: &mut Reasoner, bar: &Bar) -> Result<()> {
        let (data, options) = self.load_schema(reasoner)?;
        reasoner.load(data, &options)?;
        self.show_warnings(&reasoner.take_warnings(), bar);
        Ok(())
    }

    pub fn show_warnings(&self, warnings: &[Error], bar: &Bar) {
        if !self.quiet {
            bar.suspend(|| report::warnings(warnings));
        }
    }

    /// The closure is never freed, since that would only delay the exit.
    pub fn closure(&self) -> Result<(&'static Closure, Bar)> {
        let (mut reasoner, bar) = self.reasoner();
        self.load(&mut reasoner, &bar)?;
        let closure = Box::leak(Box::new(reasoner.saturate()?));
        bar.show_answering();
        Ok((closure, bar))
    }

    /// Puts a question to the closure, with the bar showing until it is answered.
    pub fn ask<T>(&self, question: impl FnOnce(&Closure) -> Result<T>) -> Result<T> {
        let (closure, _bar) = self.closure()?;
        question(closure)
    }

    /// One more file, read as the input is, but kept apart from it and not reasoned over.
    pub fn read_alone(&self, path: &Path) -> Result<Closure> {
        let (mut reasoner, bar) = self.reasoner();
        reasoner.load([input(path)], &self.options()?)?;
        self.show_warnings(&reasoner.take_warnings(), &bar);
        reasoner.with_rules(Rules::NONE).saturate()
    }

    pub fn semantics(&self) -> Semantics {
        self.datatypes.into_iter().fold(Semantics::new(), Semantics::datatypes)
    }

    fn options(&self) -> Result<ReadOptions> {
        let mut options = ReadOptions::new().strictness(match (self.strict, self.lenient) {
            (true, _) => Strictness::Strict,
            (_, true) => Strictness::Lenient,
            _ => Strictness::Normal,
        });
        if let Some(iri) = &self.base {
            options = options.base(iri)?;
        }
        if let Some(label) = &self.encoding {
            options = options.encoding(label)?;
        }
        Ok(self.context.iter().fold(options, |options, (url, path)| options.context(url, path)))
    }
}

fn input(path: &Path) -> Input<'static> {
    if path == Path::new("-") { Input::reader("<stdin>", io::stdin()) } else { Input::path(path) }
}
