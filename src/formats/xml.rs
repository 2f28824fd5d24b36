//! XML as a small tree, by local names. Real files often use prefixes that they never declare.

use crate::error::{Result, bail, fault};
use crate::limits;
use quick_xml::events::{BytesStart, Event};

#[derive(Default)]
pub(super) struct Node {
    pub name: String,
    attributes: Vec<(String, String)>,
    text: String,
    pub children: Vec<Node>,
}

type Fallible<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn element(start: &BytesStart) -> Node {
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let unescaped = |raw: String| quick_xml::escape::unescape(&raw).map_or(raw.clone(), Into::into);
    let attributes = start
        .attributes()
        .flatten()
        .map(|a| (text(a.key.local_name().as_ref()), unescaped(text(&a.value))));
    Node {
        name: text(start.local_name().as_ref()),
        attributes: attributes.collect(),
        ..Node::default()
    }
}

/// The text that an event adds to its element. An unknown entity stays as it is written.
fn content(event: &Event) -> Fallible<String> {
    Ok(match event {
        Event::Text(text) => text.decode()?.into(),
        Event::CData(text) => text.decode()?.into(),
        Event::GeneralRef(name) => {
            let written = format!("&{};", name.decode()?);
            quick_xml::escape::unescape(&written).map_or(written.clone(), Into::into)
        }
        Event::Comment(_) => " ".into(),
        _ => String::new(),
    })
}

impl Node {
    /// The root of a document.
    pub fn parse(text: &str) -> Result<Self> {
        Self::parse_without(text, &[])
    }

    /// The root of a document, without the elements that have a `skipped` name.
    pub fn parse_without(text: &str, skipped: &[&[u8]]) -> Result<Self> {
        let mut reader = quick_xml::Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        let malformed = |cause: &dyn std::fmt::Display| fault!(Input, "malformed XML: {cause}");
        let mut open: Vec<Self> = Vec::new();
        loop {
            match reader.read_event().map_err(|cause| malformed(&cause))? {
                Event::Start(_) if open.len() > limits::NESTING => {
                    bail!(Limit, "XML may be nested at most {} deep", limits::NESTING)
                }
                Event::Start(start) if skipped.contains(&start.local_name().as_ref()) => {
                    reader.read_to_end(start.name()).map_err(|cause| malformed(&cause))?;
                }
                Event::Start(start) => open.push(element(&start)),
                Event::End(_) => {
                    let done = open.pop().unwrap_or_default();
                    let Some(parent) = open.last_mut() else { return Ok(done) };
                    parent.children.push(done);
                }
                Event::Eof => bail!(Input, "the XML is cut off"),
                other => {
                    let text = content(&other).map_err(|cause| malformed(&cause))?;
                    if let Some(node) = open.last_mut() {
                        node.text += &text;
                    }
                }
            }
        }
    }

    pub fn text(&self) -> &str {
        self.text.trim()
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    /// The text of a child.
    pub fn value(&self, name: &str) -> Option<&str> {
        self.child(name).map(Self::text)
    }
}

/// `text` as the content of an element or an attribute.
pub(super) fn escape(text: &str) -> String {
    let clean = text.replace(|c: char| c.is_control() || c == '\u{fffe}' || c == '\u{ffff}', " ");
    quick_xml::escape::escape(clean).into_owned()
}
