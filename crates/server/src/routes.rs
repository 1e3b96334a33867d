//! Which address leads where, and the guards that all requests pass.

use std::net::IpAddr;

use axum::Router;
use axum::extract::{Request, State};
use axum::http::uri::Authority;
use axum::http::{HeaderValue, Method, StatusCode, Uri, header};
use axum::middleware::{self, Next};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use tower_http::cors::{AllowOrigin, CorsLayer};

use crate::refusal::Refusal;
use crate::state::Server;
use crate::{explore, page, sparql};

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
    connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

pub fn routes(server: Server, is_loopback: bool) -> Router {
    let mut endpoint = get(sparql::answer).post(sparql::answer);
    if let Some(cors) = cors(&server.options().origins) {
        endpoint = endpoint.layer(cors);
    }
    let missing = "there is nothing at this address; the page is at /, and the endpoint at /sparql";
    page::routes()
        .route("/sparql", endpoint)
        .nest("/api", explore::routes())
        .fallback(async || Refusal(StatusCode::NOT_FOUND, missing.into()))
        .layer(middleware::from_fn_with_state(is_loopback, guard))
        .with_state(server)
}

/// Whether this is `*`, or a site as a browser names it: a scheme and a host, and perhaps a port.
pub fn is_origin(text: &str) -> bool {
    let parts = text
        .parse::<Uri>()
        .ok()
        .and_then(|it| Some((it.scheme()?.clone(), it.authority()?.clone())));
    text == "*"
        || parts.is_some_and(|(scheme, authority)| format!("{scheme}://{authority}") == text)
}

fn cors(origins: &[String]) -> Option<CorsLayer> {
    let allowed = match origins {
        [] => return None,
        _ if origins.iter().any(|origin| origin == "*") => AllowOrigin::any(),
        _ => AllowOrigin::list(origins.iter().filter_map(|origin| origin.parse().ok())),
    };
    let layer = CorsLayer::new().allow_origin(allowed).allow_methods([Method::GET, Method::POST]);
    Some(layer.allow_headers([header::ACCEPT, header::CONTENT_TYPE]).vary([header::ORIGIN]))
}

async fn guard(State(is_loopback): State<bool>, request: Request, next: Next) -> Response {
    let mut response = if is_loopback && !is_for_loopback(&request) {
        let message = "this server answers only to localhost and to loopback addresses";
        Refusal(StatusCode::FORBIDDEN, message.into()).into_response()
    } else {
        next.run(request).await
    };
    for (name, value) in [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::REFERRER_POLICY, "no-referrer"),
        // The files may be read again, or another program may get the port.
        (header::CACHE_CONTROL, "no-cache"),
    ] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

/// Whether the request names this machine as its host. This stops DNS rebinding: any site can point
/// its own name at a loopback address, and its scripts could then read the answers.
fn is_for_loopback(request: &Request) -> bool {
    let is_local = |authority: &Authority| {
        let host = authority.host().trim_start_matches('[').trim_end_matches(']');
        let is_address = host.parse::<IpAddr>().is_ok_and(|it| it.to_canonical().is_loopback());
        !authority.as_str().contains('@') && (is_address || host.eq_ignore_ascii_case("localhost"))
    };
    let mut hosts = request.headers().get_all(header::HOST).iter();
    hosts.all(|host| Authority::try_from(host.as_bytes()).is_ok_and(|it| is_local(&it)))
        && request.uri().authority().is_none_or(is_local)
}
