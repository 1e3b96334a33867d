use std::process::ExitCode;

use clap::Args;
use rdfs_reasoner::oxrdf::{NamedNode, NamedOrBlankNode, Term};
use rdfs_reasoner::{Closure, Result};

use crate::exit::answer;
use crate::input::InputArgs;
use crate::{absent, report};

const EXAMPLES: &str = "\
Examples:
  rdfs members data.ttl --of ex:tour
      The members of the container or list ex:tour, in order
  rdfs members photo.xmp --base urn:photo --of '<urn:photo>' --property dc:subject
      A photo's keywords, which XMP keeps in a container without a name";

/// List the members of a container or list, in order
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Members {
    /// The container or list: a term as in Turtle, with the input's prefixes
    #[arg(long, value_name = "TERM")]
    of: String,

    /// List instead each container or list that is this property's value on that term
    #[arg(long, value_name = "TERM")]
    property: Option<String>,

    #[command(flatten)]
    pub input: InputArgs,
}

impl Members {
    pub fn run(self) -> Result<ExitCode> {
        self.input.expect_input("");
        let (closure, bar) =
            self.input.closure_for([&self.of].into_iter().chain(&self.property))?;
        let (mut text, mut is_found) = (Vec::new(), false);
        for term in self.terms(closure)? {
            if let Some(members) = closure.members(&term)? {
                members.write(&mut text)?;
                is_found = true;
            }
        }
        let why_not = (!is_found).then(|| self.why_not(closure));
        drop(bar);
        if let Some(why) = &why_not {
            report::note("no members", why);
        }
        answer(&String::from_utf8_lossy(&text), why_not.is_none())
    }

    fn why_not(&self, closure: &Closure) -> String {
        let of = &self.of;
        let named = [&self.of].into_iter().chain(&self.property);
        let remark = absent::remark(closure, named.flat_map(|text| closure.parse_term(text)));
        match &self.property {
            Some(property) => {
                let remark = remark.unwrap_or_default();
                format!("{of} has no {property} that is a container or a list{remark}")
            }
            None => {
                let remark = remark.as_deref().unwrap_or("; for one that it has, add --property");
                format!("{of} is neither a container nor a list{remark}")
            }
        }
    }

    fn terms(&self, closure: &Closure) -> Result<Vec<Term>> {
        let term = closure.parse_term(&self.of)?;
        let Some(property) = &self.property else { return Ok(vec![term]) };
        let (Ok(subject), Ok(property)) =
            (NamedOrBlankNode::try_from(term), NamedNode::try_from(closure.parse_term(property)?))
        else {
            return Ok(Vec::new());
        };
        Ok(closure
            .triples_for_pattern(Some(subject.as_ref()), Some(property.as_ref()), None)
            .map(|triple| triple.object)
            .collect())
    }
}
