//! `rdf:JSON`: the order of an object's keys does not matter, and a number is a double.

use std::borrow::Cow;

use json_event_parser::{JsonEvent, LowLevelJsonParser};

/// A value, or an object's key. It refers to others by their positions, so that neither writing nor
/// dropping a deep one recurses.
enum Node {
    Text(String),
    /// Its brackets, and what is between them. An object has each key in front of its value.
    Compound([char; 2], Vec<usize>),
}

/// The key is the JSON without white space, and with the members of each object sorted.
pub fn canonical(lexical: &str) -> Option<Cow<'_, str>> {
    if lexical.starts_with('\u{FEFF}') {
        return None;
    }
    let nodes = parse(lexical)?;
    let mut out = String::new();
    // For each array or object that is being written: its closing bracket, and its remaining parts.
    let mut open = vec![(None, vec![nodes.len().checked_sub(1)?].into_iter())];
    while let Some((closing, rest)) = open.last_mut() {
        match rest.next().map(|node| &nodes[node]) {
            Some(Node::Text(text)) => out.extend([text, ","]),
            Some(Node::Compound([opening, closing], parts)) => {
                out.push(*opening);
                open.push((Some(*closing), parts.clone().into_iter()));
            }
            None => {
                out.extend(*closing);
                open.pop();
            }
        }
    }
    Some(out.into())
}

/// The last node is the whole value.
fn parse(lexical: &str) -> Option<Vec<Node>> {
    // JSON has no limit on nesting, and the parser keeps its stack on the heap.
    let mut parser = LowLevelJsonParser::new().with_max_stack_size(usize::MAX);
    let mut rest = lexical.as_bytes();
    let mut nodes = Vec::new();
    // This has the parts so far of the document, and of each open array and object.
    let mut open = vec![Vec::new()];
    loop {
        let result = parser.parse_next(rest, true);
        rest = &rest[result.consumed_bytes..];
        let Some(event) = result.event else { continue };
        let node = match event.ok()? {
            JsonEvent::Eof => return Some(nodes),
            JsonEvent::StartArray | JsonEvent::StartObject => {
                open.push(Vec::new());
                continue;
            }
            JsonEvent::EndArray => Node::Compound(['[', ']'], open.pop()?),
            JsonEvent::EndObject => Node::Compound(['{', '}'], sorted_by_key(open.pop()?, &nodes)?),
            JsonEvent::ObjectKey(text) | JsonEvent::String(text) => Node::Text(format!("{text:?}")),
            JsonEvent::Number(number) => Node::Text(format!("{:?}", number.parse::<f64>().ok()?)),
            JsonEvent::Boolean(value) => Node::Text(value.to_string()),
            JsonEvent::Null => Node::Text("null".into()),
        };
        open.last_mut()?.push(nodes.len());
        nodes.push(node);
    }
}

/// `None` if two members have the same key.
fn sorted_by_key(mut parts: Vec<usize>, nodes: &[Node]) -> Option<Vec<usize>> {
    let key =
        |&[key, _]: &[usize; 2]| if let Node::Text(text) = &nodes[key] { Some(text) } else { None };
    let members = parts.as_chunks_mut::<2>().0;
    members.sort_unstable_by_key(key);
    members.is_sorted_by(|a, b| key(a) < key(b)).then_some(parts)
}
