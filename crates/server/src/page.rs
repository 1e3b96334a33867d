//! The files of the page, which are part of the program.

use axum::Router;
use axum::http::header::CONTENT_TYPE;
use axum::routing::get;

use crate::state::Server;

macro_rules! files {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../page/", $name)))),*] };
}

pub fn routes() -> Router<Server> {
    let files = files![
        "index.html",
        "icon.svg",
        "style.css",
        "api.js",
        "check.js",
        "classes.js",
        "dom.js",
        "main.js",
        "proof.js",
        "query.js",
        "rules.js",
        "search.js",
        "term.js",
        "terms.js"
    ];
    files.into_iter().fold(Router::new(), |router, (name, text)| {
        let (path, media_type) = match name.rsplit('.').next() {
            Some("html") => ("", "text/html; charset=utf-8"),
            Some("css") => (name, "text/css; charset=utf-8"),
            Some("svg") => (name, "image/svg+xml"),
            _ => (name, "text/javascript; charset=utf-8"),
        };
        router.route(
            &format!("/{path}"),
            get(move || async move { ([(CONTENT_TYPE, media_type)], text) }),
        )
    })
}
