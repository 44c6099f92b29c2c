//! Pieces of HTML. Text from a design goes through [`text`] or [`markdown`].

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use pulldown_cmark::{Event, HeadingLevel, Options, Parser, Tag, TagEnd};

/// A cell with more text than this is given room to wrap in.
const LONG_CELL: usize = 40;

pub fn text(plain: &str) -> String {
    html_escape::encode_quoted_attribute(plain).into()
}

pub fn code(plain: &str) -> String {
    format!("<code>{}</code>", text(plain))
}

/// Text in which backquotes mark code.
pub fn inline(doc: &str) -> String {
    let parts = doc.split('`').enumerate();
    parts
        .map(|(k, part)| if k % 2 == 1 { code(part) } else { text(part) })
        .collect()
}

/// A Markdown page without its title. Any HTML, link or picture in it stays text.
pub fn markdown(page: &str) -> String {
    let body = page.split_once('\n').map_or(page, |(_, body)| body);
    let events = Parser::new_ext(body, Options::ENABLE_TABLES).flat_map(|event| match event {
        Event::Html(raw) | Event::InlineHtml(raw) => vec![Event::Text(raw)],
        Event::Start(Tag::Link { .. } | Tag::Image { .. })
        | Event::End(TagEnd::Link | TagEnd::Image) => vec![],
        Event::Start(Tag::Heading { .. }) => vec![Event::Html("<h3>".into())],
        Event::End(TagEnd::Heading(_)) => vec![Event::End(TagEnd::Heading(HeadingLevel::H3))],
        Event::Start(Tag::Table(_)) => vec![Event::Html("<div class=\"scroll\">".into()), event],
        Event::End(TagEnd::Table) => vec![event, Event::Html("</div>\n".into())],
        _ => vec![event],
    });
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events);
    html
}

/// An embedded picture. Drawings are embedded this way too, so that their ids cannot clash.
pub fn image(media_type: &str, bytes: &[u8], alt: &str, attributes: &str) -> String {
    let data = STANDARD.encode(bytes);
    format!(
        "<img alt=\"{}\" {attributes} src=\"data:{media_type};base64,{data}\">",
        text(alt)
    )
}

pub fn figure(image: &str, caption: &str) -> String {
    format!(
        "<figure><div class=\"scroll\">{image}</div><figcaption>{}</figcaption></figure>\n",
        inline(caption)
    )
}

/// A table whose cells are HTML.
pub fn table<const N: usize>(titles: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    let cell = |html: String| match html.len() > LONG_CELL {
        true => format!("<td class=\"long\">{html}</td>"),
        false => format!("<td>{html}</td>"),
    };
    let rows: String = rows
        .map(|row| format!("<tr>{}</tr>\n", row.map(cell).concat()))
        .collect();
    let titles = titles.map(|title| format!("<th>{title}</th>")).concat();
    format!("<div class=\"scroll\"><table>\n<tr>{titles}</tr>\n{rows}</table></div>\n")
}
