//! What the report and the replay share.

use maud::{Markup, PreEscaped, html};

/// The head of a page that needs no other file.
pub fn head(title: &str, style: &str) -> Markup {
    html! {
        head {
            meta charset="utf-8";
            meta name="viewport" content="width=device-width, initial-scale=1";
            title { (title) }
            style { (PreEscaped(style)) }
        }
    }
}
