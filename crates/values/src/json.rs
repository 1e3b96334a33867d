//! `rdf:JSON`: the order of an object's keys does not matter, and a number is a double.

use std::borrow::Cow;

use json_event_parser::{JsonEvent, SliceJsonParser};

/// The key is the JSON without white space, and with the members of each object sorted.
pub fn canonical(lexical: &str) -> Option<Cow<'_, str>> {
    if lexical.starts_with('\u{FEFF}') {
        return None;
    }
    let mut parser = SliceJsonParser::new(lexical.as_bytes());
    // This has the keys and values so far of the document, and of each open array and object.
    let mut open = vec![Vec::<String>::new()];
    loop {
        let item = match parser.parse_next().ok()? {
            JsonEvent::Eof => return open.pop()?.pop().map(Cow::Owned),
            JsonEvent::StartArray | JsonEvent::StartObject => {
                open.push(Vec::new());
                continue;
            }
            JsonEvent::EndArray => format!("[{}]", open.pop()?.join(",")),
            JsonEvent::EndObject => {
                let mut members = open.pop()?;
                let members = members.as_chunks_mut::<2>().0;
                members.sort_unstable();
                let has_distinct_keys = members.is_sorted_by(|a, b| a[0] < b[0]);
                if !has_distinct_keys {
                    return None;
                }
                format!("{{{}}}", members.as_flattened().join(","))
            }
            JsonEvent::ObjectKey(text) | JsonEvent::String(text) => format!("{text:?}"),
            JsonEvent::Number(number) => format!("{:?}", number.parse::<f64>().ok()?),
            JsonEvent::Boolean(value) => value.to_string(),
            JsonEvent::Null => "null".into(),
        };
        open.last_mut()?.push(item);
    }
}
