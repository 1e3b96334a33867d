//! The parameters of a request, from its address and its body.

use std::time::Duration;

use axum::extract::Request;
use axum::http::header::{CONTENT_LENGTH, CONTENT_TYPE};
use axum::http::{Method, StatusCode};
use futures_util::StreamExt;
use mime::Mime;
use percent_encoding::percent_decode;

use crate::refusal::{Refusal, Result};

const MOST_BODY_BYTES: usize = 16 << 20;
/// A parameter takes far more memory than its text, so their number has a limit of its own.
const MOST_PARAMETERS: usize = 10_000;
/// A client that sends or reads nothing for this long is dropped.
pub const PATIENCE: Duration = Duration::from_secs(30);

pub struct Parameters(Vec<(String, String)>);

impl Parameters {
    /// A body that is a query or an update counts as the parameter of that name.
    pub async fn of(request: Request) -> Result<Self> {
        let mut pairs = decode(request.uri().query().unwrap_or_default().as_bytes())?;
        if request.method() == Method::POST {
            let name = name_of_body(&request)?;
            let body = read_body(request).await?;
            match name {
                Some(name) => pairs.push((name.into(), text(body)?)),
                None => pairs.extend(decode(&body)?),
            }
        }
        Ok(Self(pairs))
    }

    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        self.0.iter().filter(move |(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    pub fn optional<'a>(&'a self, name: &'a str) -> Result<Option<&'a str>> {
        let mut values = self.all(name);
        match (values.next(), values.next()) {
            (value, None) => Ok(value),
            _ => Err(Refusal::bad_request(format!("`{name}` is given twice; give it once"))),
        }
    }

    pub fn required<'a>(&'a self, name: &'a str) -> Result<&'a str> {
        self.optional(name)?
            .ok_or_else(|| Refusal::bad_request(format!("give the parameter `{name}`")))
    }

    /// How many items of a list to pass over.
    pub fn offset(&self) -> Result<usize> {
        let offset = self.optional("offset")?.map_or(Ok(0), str::parse::<u32>);
        offset
            .map(|it| it as usize)
            .map_err(|_| Refusal::bad_request("`offset` takes a whole number"))
    }
}

/// The parameter that the body is the value of, by its media type. `None` if the body is a form.
fn name_of_body(request: &Request) -> Result<Option<&'static str>> {
    let header = request.headers().get(CONTENT_TYPE).and_then(|it| it.to_str().ok());
    let media_type = header.and_then(|it| it.parse::<Mime>().ok());
    let charset = media_type.as_ref().and_then(|it| it.get_param(mime::CHARSET));
    let refuse = |message: &str| Err(Refusal(StatusCode::UNSUPPORTED_MEDIA_TYPE, message.into()));
    match media_type.as_ref().map(Mime::essence_str) {
        _ if charset.is_some_and(|it| it != mime::UTF_8) => refuse("send the body in UTF-8"),
        Some("application/x-www-form-urlencoded") => Ok(None),
        Some("application/sparql-query") => Ok(Some("query")),
        Some("application/sparql-update") => Ok(Some("update")),
        _ => {
            refuse("send the body as application/sparql-query or application/x-www-form-urlencoded")
        }
    }
}

async fn read_body(request: Request) -> Result<Vec<u8>> {
    let too_large =
        || Refusal(StatusCode::PAYLOAD_TOO_LARGE, "the body passes the limit of 16 MiB".into());
    let stated =
        request.headers().get(CONTENT_LENGTH).and_then(|it| it.to_str().ok()?.parse().ok());
    if stated.is_some_and(|length: u64| length > MOST_BODY_BYTES as u64) {
        return Err(too_large());
    }
    let (mut chunks, mut body) = (request.into_body().into_data_stream(), Vec::new());
    let too_slow = |_| Refusal(StatusCode::REQUEST_TIMEOUT, "the body stopped coming".into());
    while let Some(chunk) = tokio::time::timeout(PATIENCE, chunks.next()).await.map_err(too_slow)? {
        body.extend(
            chunk.map_err(|why| Refusal::bad_request(format!("the body is broken: {why}")))?,
        );
        if body.len() > MOST_BODY_BYTES {
            return Err(too_large());
        }
    }
    Ok(body)
}

/// Decodes a form or a query string. The libraries for this replace what is not UTF-8, which would
/// quietly change a query.
fn decode(form: &[u8]) -> Result<Vec<(String, String)>> {
    let unescape = |part: &[u8]| {
        let spaced =
            Vec::from_iter(part.iter().map(|&byte| if byte == b'+' { b' ' } else { byte }));
        text(percent_decode(&spaced).collect())
    };
    if form.iter().filter(|&&byte| byte == b'&').count() >= MOST_PARAMETERS {
        return Err(Refusal::bad_request("the request passes the limit of 10,000 parameters"));
    }
    let pairs = form.split(|&byte| byte == b'&').filter(|pair| !pair.is_empty()).map(|pair| {
        let mut parts = pair.splitn(2, |&byte| byte == b'=');
        let mut next = || unescape(parts.next().unwrap_or_default());
        Ok((next()?, next()?))
    });
    pairs.collect()
}

fn text(bytes: Vec<u8>) -> Result<String> {
    String::from_utf8(bytes)
        .map_err(|_| Refusal::bad_request("the request is not in UTF-8; send it as that"))
}
