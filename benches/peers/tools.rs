//! Sets the tools up, and runs them.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::Command;

use clap::ValueEnum;

use crate::Result;

const SCRIPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/peers.py");
const REQUIREMENTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/requirements.txt");
const FAMILY_RULES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/workloads/families.n3");
pub const RDFS: &str = env!("CARGO_BIN_EXE_rdfs");

/// owlrl takes about a minute for this much.
const MOST_OWLRL_BYTES: u64 = 25 << 20;
/// reasonable makes a Python object of every term in its closure, and would run out of memory.
const MOST_REASONABLE_BYTES: u64 = 150 << 20;
const SINGLE_TURN_SECONDS: f64 = 15.0;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Tool {
    #[value(skip)]
    Read,
    #[value(skip)]
    Ours,
    #[value(skip)]
    OursFull,
    Sparq,
    #[value(skip)]
    SparqLoad,
    Nemo,
    Owlrl,
    #[value(skip)]
    OursOwl,
    #[value(skip)]
    SparqOwl,
    Reasonable,
    #[value(skip)]
    OursFamilies,
    #[value(skip)]
    NemoFamilies,
}

impl Tool {
    pub fn title(self) -> &'static str {
        match self {
            Self::Read => "plain read",
            Self::Ours => "rdfs, rhodf",
            Self::OursFull => "rdfs, full",
            Self::OursOwl => "rdfs, owl-rl",
            Self::OursFamilies => "rdfs, own rules",
            Self::Sparq | Self::SparqOwl => "sparq",
            Self::Nemo | Self::NemoFamilies => "Nemo",
            Self::SparqLoad => "sparq's load",
            Self::Owlrl => "owlrl",
            Self::Reasonable => "reasonable",
        }
    }

    /// For a peer, the run of ours that it is set against.
    pub fn counterpart(self) -> Option<Self> {
        match self {
            Self::Sparq | Self::SparqLoad | Self::Nemo => Some(Self::Ours),
            Self::Owlrl => Some(Self::OursFull),
            Self::SparqOwl | Self::Reasonable => Some(Self::OursOwl),
            Self::NemoFamilies => Some(Self::OursFamilies),
            Self::Read | Self::Ours | Self::OursFull | Self::OursOwl | Self::OursFamilies => None,
        }
    }

    /// What `peers.py` calls a peer.
    fn script_name(self) -> String {
        match self {
            Self::SparqLoad => "sparq-load".into(),
            Self::SparqOwl => "sparq-owl".into(),
            Self::NemoFamilies => "nemo-families".into(),
            peer => peer.title().to_lowercase(),
        }
    }

    /// Whether the tool can get through `input` without taking all of the machine's memory.
    fn can_run_on(self, input: &Path) -> Result<bool> {
        let bytes = input.metadata()?.len();
        Ok(match self {
            Self::Owlrl => bytes <= MOST_OWLRL_BYTES,
            // It merges all subjects of an inverse-functional property, whatever their values are.
            Self::Reasonable => {
                bytes <= MOST_REASONABLE_BYTES && !mentions(input, "InverseFunctionalProperty")?
            }
            _ => true,
        })
    }
}

#[derive(Clone)]
pub enum Outcome {
    /// `counts` are of ordinary triples and of the others, from a tool that runs `rhodf`.
    Done {
        seconds: f64,
        mebibytes: f64,
        counts: Option<(u64, u64)>,
    },
    TimedOut,
    NotRun,
    Failed,
}

impl Outcome {
    pub fn seconds(&self) -> Option<f64> {
        if let Self::Done { seconds, .. } = self { Some(*seconds) } else { None }
    }

    pub fn differs_from(&self, triples: u64) -> bool {
        matches!(self, Self::Done { counts: Some((ordinary, _)), .. } if *ordinary != triples)
    }
}

pub struct Runner {
    python: PathBuf,
    folder: PathBuf,
    timeout: u32,
}

impl Runner {
    /// Installs the peers into an environment of their own, unless they are there.
    pub fn set_up(folder: &Path, timeout: u32) -> Result<Self> {
        let (environment, wanted) = (folder.join("venv"), fs::read(REQUIREMENTS)?);
        let (python, installed) =
            (environment.join("bin/python"), environment.join("requirements.txt"));
        if fs::read(&installed).ok().as_ref() != Some(&wanted) {
            eprintln!("installing the peers into {}", environment.display());
            output(Command::new("python3").args(["-m", "venv"]).arg(&environment))?;
            output(Command::new(&python).args([
                "-m",
                "pip",
                "install",
                "--quiet",
                "-r",
                REQUIREMENTS,
            ]))?;
            fs::write(installed, wanted)?;
        }
        Ok(Self { python, folder: folder.into(), timeout })
    }

    /// Builds our Python package, and installs it beside the peers.
    pub fn install_package(&self) -> Result<()> {
        let install = ["-m", "pip", "install", "--quiet", "--no-deps", "--force-reinstall"];
        let package = concat!(env!("CARGO_MANIFEST_DIR"), "/crates/python");
        output(Command::new(&self.python).args(install).arg(package)).map(drop)
    }

    /// The seconds and the count on each line that `peers.py` prints for this job.
    pub fn timings(&self, job: &str, input: &Path, more: &[String]) -> Result<Vec<(f64, f64)>> {
        let text = output(Command::new(&self.python).args([SCRIPT, job]).arg(input).args(more))?;
        Ok(text
            .lines()
            .map(numbers)
            .collect::<Option<_>>()
            .ok_or(format!("{job} printed no time"))?)
    }

    pub fn our_count(&self, ours: Tool, input: &Path) -> Result<u64> {
        let command = self.command(ours, input);
        Ok(output(Command::new(&command[0]).args(&command[1..]).arg("--count"))?.trim().parse()?)
    }

    /// Counts the triples of a peer and of ours, without those that the peer treats in its own way.
    /// Returns how many of ours are left, and a line for each predicate or class that differs.
    pub fn verify(&self, peer: Tool, ours: Tool, input: &Path) -> Result<(u64, Vec<String>)> {
        let mut command = Command::new(&self.python);
        command.args([SCRIPT, "verify", &peer.script_name()]).arg(input);
        let text = output(command.args(self.command(ours, input)))?;
        let mut lines = text.lines();
        let compared = lines.next().ok_or("verify printed no count")?.parse()?;
        Ok((compared, lines.map(String::from).collect()))
    }

    /// The tools take turns, so that a busy minute on the machine falls on all of them.
    pub fn compare(
        &self,
        tools: &[Tool],
        input: &Path,
        turns: u32,
    ) -> Result<Vec<(Tool, Outcome)>> {
        let mut outcomes = Vec::new();
        for &tool in tools {
            let can_run = tool.can_run_on(input)?;
            outcomes.push((tool, if can_run { self.time(tool, input) } else { Outcome::NotRun }));
        }
        for _ in 1..turns {
            for (tool, best) in &mut outcomes {
                let Some(to_beat) = best.seconds().filter(|&seconds| seconds < SINGLE_TURN_SECONDS)
                else {
                    continue;
                };
                let outcome = self.time(*tool, input);
                if outcome.seconds().is_some_and(|seconds| seconds < to_beat) {
                    *best = outcome;
                }
            }
        }
        for (tool, outcome) in &mut outcomes {
            if let (Tool::Sparq | Tool::Nemo, Outcome::Done { counts, .. }) = (*tool, outcome) {
                *counts = Some(self.count(*tool, input)?);
            }
        }
        Ok(outcomes)
    }

    fn command(&self, tool: Tool, input: &Path) -> Vec<OsString> {
        let start: Vec<OsString> = match tool {
            Tool::Read => vec!["cat".into()],
            Tool::Ours => [RDFS, "infer", "--rules", "rhodf"].map(Into::into).to_vec(),
            Tool::OursFull => [RDFS, "infer"].map(Into::into).to_vec(),
            Tool::OursOwl => [RDFS, "infer", "--rules", "owl-rl"].map(Into::into).to_vec(),
            Tool::OursFamilies => [RDFS, "infer", "--rules", "none", "--rule-file", FAMILY_RULES]
                .map(Into::into)
                .to_vec(),
            peer => {
                vec![self.python.clone().into(), SCRIPT.into(), peer.script_name().into()]
            }
        };
        start.into_iter().chain([input.into()]).collect()
    }

    /// The command that has Oxigraph only parse a file.
    pub fn parser_command(&self, input: &Path) -> Vec<OsString> {
        vec![self.python.clone().into(), SCRIPT.into(), "oxigraph".into(), input.into()]
    }

    fn time(&self, tool: Tool, input: &Path) -> Outcome {
        self.time_command(&self.command(tool, input))
    }

    pub fn time_command(&self, command: &[OsString]) -> Outcome {
        let mut meter = Command::new(&self.python);
        meter.args(["-S", SCRIPT, "measure", &self.timeout.to_string()]).args(command);
        match output(&mut meter).map(|text| numbers(&text)) {
            Ok(Some((seconds, mebibytes))) => Outcome::Done { seconds, mebibytes, counts: None },
            Ok(None) => Outcome::TimedOut,
            Err(error) => {
                eprintln!("{command:?} failed: {error}");
                Outcome::Failed
            }
        }
    }

    /// In a run of its own, so that counting is not timed.
    fn count(&self, peer: Tool, input: &Path) -> Result<(u64, u64)> {
        let command = self.command(peer, input);
        let text = output(Command::new(&command[0]).args(&command[1..]).arg(&self.folder))?;
        Ok(numbers(&text).ok_or(format!("{} printed no count", peer.title()))?)
    }
}

fn mentions(file: &Path, word: &str) -> Result<bool> {
    for line in BufReader::new(File::open(file)?).split(b'\n') {
        if String::from_utf8_lossy(&line?).contains(word) {
            return Ok(true);
        }
    }
    Ok(false)
}

fn numbers<T: std::str::FromStr>(text: &str) -> Option<(T, T)> {
    let (first, second) = text.trim().split_once(' ')?;
    first.parse().ok().zip(second.parse().ok())
}

pub fn output(command: &mut Command) -> Result<String> {
    let program = command.get_program().display().to_string();
    // Python would leave a cache of `owl_peers.py` among the sources.
    command.env("PYTHONDONTWRITEBYTECODE", "1");
    let output = command.output().map_err(|error| format!("{program}: {error}"))?;
    if !output.status.success() {
        return Err(format!("{program}: {}", String::from_utf8_lossy(&output.stderr).trim()).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}
