//! The options that say what to read and how, which all commands share.

use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use rdfs_reasoner::program::is_prefix;
use rdfs_reasoner::{
    Closure, Datatypes, Error, Format, Imports, Input, ReadOptions, Reasoner, Result, Rules,
    Semantics, Strictness,
};

use crate::progress::Bar;
use crate::report;

#[derive(Args)]
pub struct InputArgs {
    /// RDF files, web pages, folders or archives, compressed or not. Standard input for none or -
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,

    /// Reason with this file too, as a schema. Repeatable
    ///
    /// infer does not write the file, nor what follows from it alone. To the other commands it is
    /// just more input.
    #[arg(short, long, value_name = "FILE", help_heading = "Reasoning")]
    pub schema: Vec<PathBuf>,

    /// full (all of RDFS, the default), rhodf, rdfs-plus, same-as, owl-rl, none or rule names, with commas
    ///
    /// full is all of RDFS. rhodf is domain, range and the two hierarchies, which is what most other
    /// tools mean by RDFS. rdfs-plus adds inverse, symmetric and transitive properties and
    /// equivalences to rhodf. same-as is equality, to add to another set. owl-rl is all of OWL 2 RL.
    /// A rule has its name in the W3C's tables, such as rdfs9 or prp-inv1. -NAME takes one away.
    #[arg(long, value_name = "LIST", allow_hyphen_values = true, help_heading = "Reasoning")]
    pub rules: Option<Rules>,

    /// Run the rules in this Notation3 file too. Repeatable
    ///
    /// A rule is written { ?x :parent ?p . ?p :brother ?u } => { ?x :uncle ?u } . Plain triples in
    /// the file count as --schema.
    #[arg(long, value_name = "FILE", help_heading = "Reasoning")]
    pub rule_file: Vec<PathBuf>,

    /// Datatypes to recognize: all, none, or names with commas
    ///
    /// xsd:string and rdf:langString are always recognized. all is the RDF-compatible types of
    /// XSD, rdf:XMLLiteral, rdf:HTML and rdf:JSON. It is the default for check and entails, and
    /// none for the other commands.
    #[arg(long, value_name = "LIST", help_heading = "Reasoning")]
    datatypes: Option<Datatypes>,

    /// Follow owl:imports, to any depth and from local files only
    ///
    /// An import is looked for among the inputs, in each --catalog, in a catalog-v001.xml beside
    /// the importing file, at its file: IRI, and under each --import-path. It counts as its importer
    /// does: as data, or as --schema.
    #[arg(long, help_heading = "Imports")]
    imports: bool,

    /// Look for imports in this XML catalog. Repeatable
    ///
    /// Protégé and ROBOT write such catalogs, under the name catalog-v001.xml.
    #[arg(long, value_name = "FILE", help_heading = "Imports")]
    catalog: Vec<PathBuf>,

    /// Look for imports under this folder. Repeatable
    #[arg(long, value_name = "FOLDER", help_heading = "Imports")]
    import_path: Vec<PathBuf>,

    /// ntriples, nquads, turtle, trig, rdfxml, jsonld, jsonl or html
    ///
    /// Without it, the format is told from each file's name and content.
    #[arg(long, value_name = "FORMAT", help_heading = "Input")]
    from: Option<Format>,

    /// Resolve relative IRIs against this one
    ///
    /// The default is the file's own IRI. N-Triples, N-Quads and standard input have none.
    #[arg(long, value_name = "IRI", help_heading = "Input")]
    base: Option<String>,

    /// Decode as latin1, windows-1252, shift_jis, ...
    ///
    /// The default is UTF-8, or what the file declares. Of several inputs, those that are valid
    /// UTF-8 from start to end are still read as that.
    #[arg(long, value_name = "LABEL", help_heading = "Input")]
    encoding: Option<String>,

    /// Read a remote JSON-LD context from a local file. Repeatable
    #[arg(long, value_name = "URL=FILE", value_parser = context, help_heading = "Input")]
    context: Vec<(String, PathBuf)>,

    /// Declare a prefix for terms, queries and output. Repeatable
    ///
    /// It wins over a prefix of the same name in the input.
    #[arg(long, value_name = "NAME=IRI", value_parser = prefix, help_heading = "Input")]
    prefix: Vec<(String, String)>,

    /// Refuse all that the specifications refuse
    #[arg(long, conflicts_with = "lenient", help_heading = "Input")]
    strict: bool,

    /// Skip what cannot be read, with a warning
    ///
    /// That is a statement, a top-level element of RDF/XML, or a file in a folder or an archive.
    #[arg(long, help_heading = "Input")]
    lenient: bool,

    /// Work on this many threads [default: every core]
    #[arg(long, value_name = "N", value_parser = threads, help_heading = "Running")]
    pub threads: Option<NonZeroUsize>,

    /// Show no progress, warnings or notes
    #[arg(short, long, help_heading = "Running")]
    pub quiet: bool,

    /// Whether the command gives lines, for which a pipe has to be read again.
    #[arg(skip)]
    pub keeps_copy: bool,

    /// Whether the command reads one more file, as `entails` does.
    #[arg(skip)]
    pub has_other_input: bool,
}

/// Splits at the last `=`, since a URL may have others in its query.
fn context(pair: &str) -> Result<(String, PathBuf), &'static str> {
    let (url, file) = pair.rsplit_once('=').ok_or("write it as URL=FILE")?;
    Ok((url.into(), file.into()))
}

fn prefix(pair: &str) -> Result<(String, String), &'static str> {
    let (name, iri) = pair.split_once('=').ok_or("write it as NAME=IRI")?;
    let name = name.strip_suffix(':').unwrap_or(name);
    let iri = iri.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(iri);
    if !is_prefix(name, iri) {
        return Err("give a name that starts with a letter, and an absolute IRI");
    }
    Ok((name.into(), iri.into()))
}

pub fn seconds(number: &str) -> Result<Duration, &'static str> {
    let seconds = number.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    let seconds = seconds.ok_or("give a number of seconds above 0")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

fn threads(number: &str) -> Result<NonZeroUsize, &'static str> {
    number.parse().map_err(|_| "give a whole number from 1 up")
}

/// Exits if there is no such file, with `advice` at the end of the hint.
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
    /// Whether the input is a terminal, so that the program would seem to hang.
    pub fn would_wait_for_typing(&self) -> bool {
        self.files.is_empty() && io::stdin().is_terminal()
    }

    /// Exits if a file is missing. A missing file after the first is often an argument that was
    /// meant as something else, so the hint for it ends with `advice`.
    pub fn expect_input(&self, advice: &str) {
        for path in self.files.iter().take(1).chain(&self.schema).chain(&self.rule_file) {
            expect_file(path, "");
        }
        for path in self.files.iter().skip(1) {
            expect_file(path, advice);
        }
    }

    /// Every file and folder that the options name.
    pub fn paths(&self) -> Vec<PathBuf> {
        let lists = [&self.files, &self.schema, &self.rule_file, &self.catalog, &self.import_path];
        lists
            .into_iter()
            .flatten()
            .chain(self.context.iter().map(|(_, path)| path))
            .cloned()
            .collect()
    }

    /// A reasoner that has read nothing yet, and the bar that follows it until it is dropped.
    pub fn reasoner(&self) -> (Reasoner, Bar) {
        let mut reasoner = Reasoner::new().with_rules(self.rules.unwrap_or_default());
        if let Some(datatypes) = self.datatypes {
            reasoner = reasoner.with_datatypes(datatypes);
        }
        if let Some(threads) = self.threads {
            reasoner = reasoner.with_threads(threads);
        }
        for (name, namespace) in &self.prefix {
            reasoner = reasoner.with_prefix(name, namespace);
        }
        let bar = Bar::follow(reasoner.progress(), self.quiet);
        (reasoner, bar)
    }

    /// Loads the schema and the rules. Returns the data, which is yet to be read, and how to read it.
    pub fn load_schema(
        &self,
        reasoner: &mut Reasoner,
    ) -> Result<(Vec<Input<'static>>, ReadOptions)> {
        let mut options = self.options()?;
        // `--from` is for the data, which may come down a pipe while its schema is a file.
        reasoner.load_schema(self.schema.iter().map(|path| input(path)), &options)?;
        reasoner.load_rules(self.rule_file.iter().map(|path| input(path)), &options)?;
        let no_file = self.files.is_empty().then(|| input(Path::new("-")));
        let data = self.files.iter().map(|path| input(path)).chain(no_file).collect();
        if let Some(format) = self.from {
            options = options.format(format);
        }
        Ok((data, options))
    }

    pub fn load(&self, reasoner: &mut Reasoner, bar: &Bar) -> Result<()> {
        let (data, options) = self.load_schema(reasoner)?;
        reasoner.load(data, &options)?;
        if let Some(imports) = self.imports() {
            reasoner.load_imports(&imports, &options)?;
        }
        self.show_warnings(&reasoner.take_warnings(), bar);
        Ok(())
    }

    /// Where to look for imports, if they are to be followed.
    pub fn imports(&self) -> Option<Imports> {
        let is_asked = self.imports || !self.catalog.is_empty() || !self.import_path.is_empty();
        let imports = self.catalog.iter().fold(Imports::new(), Imports::catalog);
        is_asked.then(|| self.import_path.iter().fold(imports, Imports::folder))
    }

    /// Says why less may have followed than the user expects.
    pub fn show_notes(&self, notes: &[Error]) {
        if !self.quiet {
            report::notes(notes);
        }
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

    /// As [`Self::closure`], with a warning if one of these terms has an ambiguous prefix.
    pub fn closure_for<'a>(
        &self,
        terms: impl IntoIterator<Item = &'a String>,
    ) -> Result<(&'static Closure, Bar)> {
        let (closure, bar) = self.closure()?;
        let warnings = terms.into_iter().flat_map(|term| closure.prefix_warnings(term));
        self.show_warnings(&Vec::from_iter(warnings), &bar);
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
        match self.datatypes {
            Some(datatypes) => Semantics::new().datatypes(datatypes),
            None => Semantics::new(),
        }
    }

    fn options(&self) -> Result<ReadOptions> {
        let mut options = ReadOptions::new().strictness(match (self.strict, self.lenient) {
            (true, _) => Strictness::Strict,
            (_, true) => Strictness::Lenient,
            _ => Strictness::Normal,
        });
        options = options.keep_copy(self.keeps_copy);
        if let Some(iri) = &self.base {
            options = options.base(iri)?;
        }
        if let Some(label) = &self.encoding {
            let count = self.files.len().max(1) + self.schema.len() + self.rule_file.len();
            let is_alone = count == 1 && !self.has_other_input;
            options =
                if is_alone { options.encoding(label) } else { options.fallback_encoding(label) }?;
        }
        for (url, path) in &self.context {
            options = options.context(url, path);
        }
        Ok(options)
    }
}

fn input(path: &Path) -> Input<'static> {
    if path == Path::new("-") { Input::stdin() } else { Input::path(path) }
}
