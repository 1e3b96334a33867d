use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use clap::Args;
use rdfs_reasoner::program::short_list;
use rdfs_reasoner::{Closure, Result};
use rdfs_reasoner_server::{Listener, Options, Server, Watcher, is_origin};

use crate::input::{InputArgs, seconds};
use crate::{flags, report};

const FIRST_RETRY: Duration = Duration::from_secs(1);
const LAST_RETRY: Duration = Duration::from_secs(10);

const EXAMPLES: &str = "\
Examples:
  rdfs serve ontology.ttl data.nt
      The page at http://127.0.0.1:7878/, and SPARQL at /sparql
  rdfs serve project/ --rules owl-rl --imports --watch
      With OWL, and always as the files now are";

/// Load once, and answer SPARQL over HTTP, with a page that shows why each triple holds
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Serve {
    /// Read the files again when they change. If they no longer read, the last good closure stays
    #[arg(long)]
    watch: bool,

    /// Listen on this address. There is no login, so anyone who can reach it can read everything
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1")]
    host: String,

    /// Listen on this port. 0 takes a free one
    #[arg(long, value_name = "N", default_value_t = 7878)]
    port: u16,

    /// End a query that takes longer
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "60")]
    timeout: Duration,

    /// Let this site's scripts read answers, as in `https://example.org`. Repeatable
    #[arg(long, value_name = "ORIGIN", value_parser = origin)]
    cors: Vec<String>,

    #[command(flatten)]
    pub input: InputArgs,
}

fn origin(text: &str) -> Result<String, &'static str> {
    let origin = text.strip_suffix('/').unwrap_or(text).to_ascii_lowercase();
    if is_origin(&origin) {
        Ok(origin)
    } else {
        Err("give a scheme and a host with no path, or * for any site")
    }
}

impl Serve {
    pub fn run(mut self) -> Result<ExitCode> {
        self.input.expect_input("");
        self.input.keeps_copy = true;
        let mut watcher = self.watch.then(|| self.watcher());
        // A port that is taken should not show only after a long load.
        let listener = self.listener();
        let server = Server::new(self.load(watcher.as_mut())?, self.options());

        let address = listener.address();
        if !listener.is_loopback() && !self.input.quiet {
            report::note(
                "warning",
                &format!("there is no login: anyone who can reach {address} can read all the data"),
            );
        }
        if let Some(watcher) = watcher {
            let server = server.clone();
            std::thread::Builder::new().spawn(move || self.follow(watcher, &server))?;
        }
        listener.serve(server, || _ = writeln!(io::stdout(), "http://{address}/"))?;
        Ok(ExitCode::SUCCESS)
    }

    fn listener(&self) -> Listener {
        Listener::bind(&self.host, self.port).unwrap_or_else(|why| {
            let hint = match why.kind() {
                io::ErrorKind::AddrInUse | io::ErrorKind::PermissionDenied => {
                    "pass another --port, or 0 for a free one"
                }
                _ => "give --host an address of this machine",
            };
            report::refuse(
                &format!("cannot listen on {}, port {}: {why}", self.host, self.port),
                hint,
            )
        })
    }

    fn watcher(&self) -> Watcher {
        let is_stream =
            |path: &PathBuf| path == Path::new("-") || !path.is_file() && !path.is_dir();
        let InputArgs { files, schema, rule_file, .. } = &self.input;
        if files.is_empty() || [files, schema, rule_file].into_iter().flatten().any(is_stream) {
            report::refuse("a pipe cannot be read again", "name files, or leave out --watch");
        }
        Watcher::new(self.input.paths())
    }

    fn load(&self, watcher: Option<&mut Watcher>) -> Result<Closure> {
        let (mut reasoner, bar) = self.input.reasoner();
        self.input.load(&mut reasoner, &bar)?;
        let closure = reasoner.saturate()?;
        drop(bar);
        self.input.show_notes(&closure.notes());
        watcher.into_iter().for_each(|watcher| watcher.add(closure.files()));
        Ok(closure)
    }

    fn follow(&self, mut watcher: Watcher, server: &Server) {
        let mut patience = Duration::MAX;
        loop {
            let has_changed = watcher.wait(patience);
            let start = Instant::now();
            match self.load(Some(&mut watcher)) {
                Ok(closure) => {
                    let count = closure.len();
                    server.replace(closure);
                    patience = Duration::MAX;
                    if !self.input.quiet {
                        report::note(
                            "note",
                            &format!("read the files again: the closure has {count} triples"),
                        );
                    }
                }
                Err(error) => {
                    // The fault may lie in a new import, of which the watcher cannot know.
                    let pause =
                        if has_changed { FIRST_RETRY } else { LAST_RETRY.min(patience * 2) };
                    patience = pause.max(10 * start.elapsed());
                    if has_changed && !self.input.quiet {
                        report::warnings(&[error]);
                        report::note(
                            "warning",
                            "the last good closure stays until the files can be read",
                        );
                    }
                }
            }
        }
    }

    fn options(&self) -> Options {
        let name = |path: &PathBuf| {
            path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
        };
        let mut names = Vec::from_iter(self.input.files.iter().take(3).map(name));
        names.extend(
            (self.input.files.len() > 3)
                .then(|| format!("and {} more", self.input.files.len() - 3)),
        );
        let rules = [short_list(self.input.rules.unwrap_or_default()).replace(',', ", ")]
            .into_iter()
            .chain(self.input.rule_file.iter().map(name));
        Options {
            title: if names.is_empty() { "Standard input".into() } else { names.join(", ") },
            rules: Vec::from_iter(rules).join(", "),
            timeout: self.timeout,
            origins: self.cors.clone(),
            threads: self.input.threads,
            semantics: self.input.semantics(),
            word: flags::word,
        }
    }
}
