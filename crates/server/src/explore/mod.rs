//! The JSON that the page's views are made from. `page/api.js` has its types.

mod answers;
mod overview;
mod paging;
mod search;
mod statements;
mod terms;

use axum::Router;
use axum::extract::{Request, State};
use axum::http::header::CONTENT_TYPE;
use axum::routing::get;
use serde_json::Value;

use crate::parameters::Parameters;
use crate::refusal::{Refusal, Result};
use crate::state::Server;
use crate::work::{self, Work};

type View = fn(&Work<'_>, &Parameters) -> Result<Value>;

pub fn routes() -> Router<Server> {
    let views: [(&str, View); 10] = [
        ("/overview", overview::overview),
        ("/classes", overview::classes),
        ("/examples", overview::examples),
        ("/search", search::search),
        ("/term", statements::term),
        ("/groups", statements::groups),
        ("/values", statements::values),
        ("/proof", answers::proof),
        ("/check", answers::check),
        ("/query", answers::query),
    ];
    views.into_iter().fold(Router::new(), |router, (path, view)| {
        let handler = move |State(server): State<Server>, request: Request| async move {
            let parameters = Parameters::of(request).await?;
            let (task, _waiter) =
                work::start(server, move |work| Ok(view(work, &parameters)?.to_string()));
            Ok::<_, Refusal>(([(CONTENT_TYPE, "application/json")], work::finish(task).await?))
        };
        router.route(path, get(handler).post(handler))
    })
}
