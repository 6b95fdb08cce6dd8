//! GraphML.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::named::{Declared, Edge, MAX_DEPTH, Node};
use crate::error::fault;
use crate::table::headings;
use crate::{Dataset, Format, ReadError, ReadOptions};

fn malformed(error: impl std::fmt::Display) -> ReadError {
    fault!(Syntax, "the XML is damaged or cut short: {error}")
}

fn attribute(element: &BytesStart<'_>, name: &str) -> Result<Option<String>, ReadError> {
    let found = element.try_get_attribute(name).map_err(malformed)?;
    let value =
        found.map(|found| found.normalized_value(XmlVersion::Implicit1_0).map(String::from));
    value.transpose().map_err(malformed)
}

/// The open elements that matter.
#[derive(Clone, Copy, PartialEq)]
enum Element {
    LengthKey,
    DefaultLength,
    Edge,
    Length,
    Other,
}

#[derive(Default)]
struct Parser {
    graph: Declared,
    path: Vec<Element>,
    length_key: Option<String>,
    default_length: Option<String>,
    has_graph: bool,
}

impl Parser {
    fn open(&mut self, element: &BytesStart<'_>, offset: usize) -> Result<Element, ReadError> {
        let get = |name| attribute(element, name);
        let parent = self.path.last().copied();
        match element.local_name().as_ref() {
            "key"
                if self.length_key.is_none()
                    && get("for")?.is_none_or(|scope| scope == "edge" || scope == "all")
                    && get("attr.name")?
                        .or(get("id")?)
                        .is_some_and(|name| headings::is_length(&name)) =>
            {
                self.length_key = get("id")?;
                return Ok(Element::LengthKey);
            }
            "default" if parent == Some(Element::LengthKey) => return Ok(Element::DefaultLength),
            "graph" => {
                if self.path.len() <= 1 && std::mem::replace(&mut self.has_graph, true) {
                    return Err(fault!(Syntax, "this is a second graph; a file may hold one"));
                }
                self.graph.is_directed |= get("edgedefault")?.as_deref() == Some("directed");
            }
            "node" => self.graph.nodes.push(Node { id: get("id")?, label: None, offset }),
            "edge" => {
                self.graph.is_directed |= get("directed")?.as_deref() == Some("true");
                let ends = [get("source")?, get("target")?];
                self.graph.edges.push(Edge { ends, length: self.default_length.clone(), offset });
                return Ok(Element::Edge);
            }
            "data"
                if parent == Some(Element::Edge)
                    && self.length_key.is_some()
                    && get("key")? == self.length_key =>
            {
                return Ok(Element::Length);
            }
            "hyperedge" => return Err(fault!(Syntax, "hyperedges cannot be read")),
            _ => {}
        }
        Ok(Element::Other)
    }

    fn text(&mut self, text: &str) {
        match (self.path.last(), self.graph.edges.last_mut()) {
            _ if text.trim().is_empty() => {}
            (Some(Element::DefaultLength), _) => self.default_length = Some(text.to_owned()),
            (Some(Element::Length), Some(edge)) => edge.length = Some(text.to_owned()),
            _ => {}
        }
    }

    /// Returns false at the end of the file.
    fn step(&mut self, reader: &mut Reader<&[u8]>, offset: usize) -> Result<bool, ReadError> {
        match reader.read_event().map_err(malformed)? {
            Event::Start(_) if self.path.len() >= MAX_DEPTH => {
                return Err(fault!(
                    Limit,
                    "elements are nested deeper than the limit of {MAX_DEPTH}"
                ));
            }
            Event::Start(element) => {
                let element = self.open(&element, offset)?;
                self.path.push(element);
            }
            Event::Empty(element) => drop(self.open(&element, offset)?),
            Event::End(_) => drop(self.path.pop()),
            Event::Text(text) => self.text(&text),
            Event::CData(text) => self.text(&text),
            Event::Eof if self.path.is_empty() => return Ok(false),
            Event::Eof => {
                return Err(fault!(
                    CountMismatch,
                    "an element is never closed; is the file cut short?"
                ));
            }
            _ => {}
        }
        Ok(true)
    }
}

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Dataset, ReadError> {
    let (mut parser, mut reader) = (Parser::default(), Reader::from_str(text));
    loop {
        let offset = reader.buffer_position() as usize;
        if !parser.step(&mut reader, offset).map_err(|error| error.at_offset(text, offset))? {
            return parser.graph.into_dataset(text, Format::Graphml, options);
        }
    }
}
