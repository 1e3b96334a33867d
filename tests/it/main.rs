//! Tests through the public library and the program, in one binary so that they link once.

mod against_oxttl;
mod cases;
mod check;
mod entails;
mod explain;
mod files;
mod graphs;
mod jsonld;
mod laws;
mod library;
mod limits;
mod members;
mod naive;
mod output_file;
mod program;
mod query;
mod rdfxml;
mod round_trips;
mod rules;
mod scanners;
mod strategies;
mod stream;
mod support;
mod text;
mod update;
mod w3c;
