//! The choices that an error can point to.

use std::fmt;

/// Declares the enum, its list and its names together, so that none of them can miss a setting.
macro_rules! settings {
    ($($variant:ident = $name:literal: $meaning:literal,)*) => {
        /// A choice that the caller makes, and that an error can point to.
        ///
        /// It displays as this library names it, such as `ReadOptions::base`. A program that offers
        /// the choice under another name can use that one, with `Remedy::worded`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Setting {
            $(#[doc = concat!($meaning, ": `", $name, "`.")] $variant,)*
        }

        impl Setting {
            /// Every setting, so that a program can check that it has a name for each.
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }

        impl fmt::Display for Setting {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(match self {
                    $(Self::$variant => $name,)*
                })
            }
        }
    };
}

settings! {
    InputFormat = "ReadOptions::format": "The format to read",
    Base = "ReadOptions::base": "The IRI that relative ones are resolved against",
    Encoding = "ReadOptions::encoding": "The encoding of the input",
    Context = "ReadOptions::context": "A local copy of a JSON-LD context, whose URL is the value",
    Strict = "Strictness::Strict": "Refusing all that the specifications refuse",
    Lenient = "Strictness::Lenient": "Skipping the statements that cannot be read",
    Rules = "Reasoner::with_rules": "The rules to apply",
    RuleFile = "Reasoner::load_rules": "A file with the user's own rules",
    Imports = "Reasoner::load_imports": "Following `owl:imports`",
    Catalog = "Imports::catalog": "A catalog that says which file an import is in",
    ImportPath = "Imports::folder": "A folder in which to look for imports",
    Schema = "Reasoner::load_schema": "Input that is reasoned with, and is not written",
    GraphMode = "Reasoner::with_graph_mode": "How to reason over named graphs",
    InferredGraph = "Reasoner::with_inferred_graph": "The graph that gets the inferred triples",
    Threads = "Reasoner::with_threads": "The number of threads",
    Stream = "Reasoner::stream": "Reasoning in memory that grows only with the schema",
    InferredOnly = "WriteOptions::inferred_only": "Leaving out what the input asserts",
    SkipTrivial = "WriteOptions::skip_trivial": "Leaving out what holds of anything",
    Direct = "WriteOptions::direct": "Keeping only the most specific types and the nearest parents",
    Sort = "WriteOptions::sort": "Writing lines in byte order",
    MaxTriples = "WriteOptions::max_triples": "The limit on the statements written",
    MaxSteps = "Semantics::max_steps": "The limit on the search for a conclusion's blank nodes",
    AllFindings = "Semantics::all_findings": "Reporting every finding of a check",
    Prefix = "Reasoner::with_prefix": "A prefix that wins over the input's",
    Timeout = "QueryOptions::timeout": "The limit on the time that a query takes",
    Binding = "QueryOptions::bind": "A value that a query's variable has from the start",
    ResultsFormat = "ResultsOptions::format": "The format of a query's results",
}
