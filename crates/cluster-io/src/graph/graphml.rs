//! GraphML.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use rustc_hash::FxHashMap;

use super::named::{Declared, DeclaredEdge, DeclaredNode, MAX_DEPTH};
use crate::error::{fault, quoted};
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
    /// These three hold the number of an attribute of edges.
    Key(usize),
    Default(usize),
    Value(usize),
    Edge,
    Other,
}

#[derive(Default)]
struct GraphmlParser {
    graph: Declared,
    path: Vec<Element>,
    /// Attributes by their keys' ids. NetworkX gives one attribute a key for each type.
    keys: FxHashMap<String, usize>,
    has_graph: bool,
}

impl GraphmlParser {
    fn open(&mut self, element: &BytesStart<'_>, offset: usize) -> Result<Element, ReadError> {
        let get = |name| attribute(element, name);
        let parent = self.path.last().copied();
        match element.local_name().as_ref() {
            name if parent.is_none() && name != "graphml" => {
                return Err(fault!(
                    Syntax,
                    "this XML holds {}, but only GraphML is read",
                    quoted(name)
                ));
            }
            "key" if get("for")?.is_none_or(|scope| scope == "edge" || scope == "all") => {
                let id = get("id")?.unwrap_or_default();
                let attribute = self.graph.attribute(&get("attr.name")?.unwrap_or(id.clone()));
                self.keys.insert(id, attribute);
                return Ok(Element::Key(attribute));
            }
            "default" => {
                if let Some(Element::Key(attribute)) = parent {
                    return Ok(Element::Default(attribute));
                }
            }
            "graph" => {
                if self.path.len() <= 1 && std::mem::replace(&mut self.has_graph, true) {
                    return Err(fault!(Syntax, "this is a second graph; a file may hold one"));
                }
                self.graph.is_directed |= get("edgedefault")?.as_deref() == Some("directed");
            }
            "node" => self.graph.nodes.push(DeclaredNode { id: get("id")?, label: None, offset }),
            "edge" => {
                self.graph.is_directed |= get("directed")?.as_deref() == Some("true");
                let ends = [get("source")?, get("target")?];
                self.graph.edges.push(DeclaredEdge { ends, values: Vec::new(), offset });
                return Ok(Element::Edge);
            }
            "data" if parent == Some(Element::Edge) => {
                let attribute = get("key")?.and_then(|key| self.keys.get(&key).copied());
                return Ok(attribute.map_or(Element::Other, Element::Value));
            }
            "hyperedge" => return Err(fault!(Syntax, "hyperedges cannot be read")),
            _ => {}
        }
        Ok(Element::Other)
    }

    fn text(&mut self, text: &str) {
        match self.path.last() {
            _ if text.trim().is_empty() => {}
            Some(&Element::Default(attribute)) => self.graph.set(attribute, text, true),
            Some(&Element::Value(attribute)) => self.graph.set(attribute, text, false),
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
    let (mut parser, mut reader) = (GraphmlParser::default(), Reader::from_str(text));
    loop {
        let offset = reader.buffer_position() as usize;
        if !parser.step(&mut reader, offset).map_err(|error| error.at_offset(text, offset))? {
            return parser.graph.into_dataset(text, Format::Graphml, options);
        }
    }
}
