//! A bar for each tool's time, with each input on a scale of its own.

use crate::tools::{Outcome, Tool};
use crate::{Row, table};

const BAR_START: f64 = 280.0;
const LONGEST_BAR: f64 = 380.0;
const LINE: f64 = 17.0;

pub fn svg(rows: &[Row], timeout: u32) -> String {
    let (mut y, mut body) = (
        44.0,
        text(
            12.0,
            22.0,
            "bold",
            "Time to read, reason and write (sparq does not write). Shorter is better.",
        ),
    );
    for row in rows {
        let bars = row.outcomes.iter().filter_map(|(tool, outcome)| match (tool, outcome) {
            (Tool::Read, _) => None,
            (_, Outcome::TimedOut) => Some((*tool, None)),
            _ => Some((*tool, Some(outcome.seconds()?))),
        });
        let bars = Vec::from_iter(bars);
        let longest = bars.iter().filter_map(|(_, seconds)| *seconds).fold(0.0, f64::max);
        body += &text(12.0, y + 11.0, "bold", &row.input);
        for (tool, seconds) in bars {
            let is_ours = matches!(tool, Tool::Ours | Tool::OursFull);
            let (width, colour, label) = match seconds {
                Some(seconds) => (
                    (LONGEST_BAR * seconds / longest).max(1.0),
                    if is_ours { "#0969da" } else { "#8c959f" },
                    table::seconds(seconds),
                ),
                None => (LONGEST_BAR + 20.0, "#d8dee4", format!("over {timeout} s")),
            };
            body += &text(BAR_START - 85.0, y + 11.0, "normal", tool.title());
            body += &format!(
                "<rect x=\"{BAR_START}\" y=\"{y}\" width=\"{width:.1}\" height=\"13\" fill=\"{colour}\"/>\n"
            );
            body += &text(BAR_START + width + 6.0, y + 11.0, "normal", &label);
            y += LINE;
        }
        y += LINE * 0.7;
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"770\" height=\"{y:.0}\" font-family=\"sans-serif\" font-size=\"12\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n"
    )
}

fn text(x: f64, y: f64, weight: &str, content: &str) -> String {
    let content = content.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" font-weight=\"{weight}\">{content}</text>\n")
}
