//! Parsed JSON in one flat array. It takes a fraction of the memory of `serde_json::Value`, keeps
//! repeated keys so that they can be reported, and enforces the limit on nesting.

use super::not_finite;
use model::{Code, Fault, limits};
use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use std::fmt;

#[derive(Clone, Copy)]
enum Node {
    Null,
    Bool(bool),
    Number(f64),
    Text {
        start: u32,
        end: u32,
    },
    /// Its `count` items follow, up to the node at `end`.
    List {
        count: u32,
        end: u32,
    },
    /// Keys and values follow in turn.
    Object {
        end: u32,
    },
}

#[derive(Default)]
pub struct Tree {
    nodes: Vec<Node>,
    text: String,
    too_deep: bool,
    has_marks: bool,
}

impl Tree {
    pub fn parse(json: &str) -> Result<Self, Fault> {
        Self::default().filled(json).or_else(|fault| {
            let again = not_finite::marked(json)
                .and_then(|json| Self { has_marks: true, ..Self::default() }.filled(&json).ok());
            again.ok_or(fault)
        })
    }

    fn filled(self, json: &str) -> Result<Self, Fault> {
        let mut tree = self;
        let mut parser = serde_json::Deserializer::from_str(json);
        let Err(error) = Builder { tree: &mut tree, depth: 0 }.deserialize(&mut parser).and_then(|()| parser.end())
        else {
            return Ok(tree);
        };
        Err(if tree.too_deep {
            let cause = format!("at line {} its nesting is deeper than the limit of {}", error.line(), limits::NESTING);
            Fault::new(Code::Limit, "The file", cause, "Nest lists and objects less deeply")
        } else {
            let remedy = if error.is_eof() {
                "It seems to be cut short: copy or save it again"
            } else {
                "Mend that place; JSON has straight double quotes, no comments and no comma after the last item"
            };
            Fault::new(Code::Unreadable, "The file", format!("it is not valid JSON: {error}"), remedy)
        })
    }

    pub fn root(&self) -> Value<'_> {
        Value { tree: self, at: 0 }
    }
}

struct Builder<'t> {
    tree: &'t mut Tree,
    depth: usize,
}

impl Builder<'_> {
    fn push<E>(self, node: Node) -> Result<(), E> {
        self.tree.nodes.push(node);
        Ok(())
    }

    /// Reserves the node of a list or an object.
    fn open<E: de::Error>(&mut self) -> Result<usize, E> {
        if self.depth == limits::NESTING {
            self.tree.too_deep = true;
            return Err(E::custom("too deep"));
        }
        self.tree.nodes.push(Node::Null);
        Ok(self.tree.nodes.len() - 1)
    }

    fn inner(&mut self) -> Builder<'_> {
        Builder { tree: self.tree, depth: self.depth + 1 }
    }
}

impl<'de> DeserializeSeed<'de> for Builder<'_> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, parser: D) -> Result<(), D::Error> {
        parser.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Builder<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("any JSON value")
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        self.push(Node::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<(), E> {
        self.push(Node::Bool(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<(), E> {
        self.push(Node::Number(value as f64))
    }

    fn visit_u64<E>(self, value: u64) -> Result<(), E> {
        self.push(Node::Number(value as f64))
    }

    fn visit_f64<E>(self, value: f64) -> Result<(), E> {
        // Adding zero turns -0 into 0.
        self.push(Node::Number(value + 0.0))
    }

    fn visit_str<E>(self, value: &str) -> Result<(), E> {
        if self.tree.has_marks
            && let Some(Ok(number)) = value.strip_prefix(not_finite::MARK).map(str::parse)
        {
            return self.push(Node::Number(number));
        }
        let start = self.tree.text.len() as u32;
        self.tree.text.push_str(value);
        self.push(Node::Text { start, end: start + value.len() as u32 })
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<(), A::Error> {
        let at = self.open()?;
        let mut count = 0;
        while items.next_element_seed(self.inner())?.is_some() {
            count += 1;
        }
        self.tree.nodes[at] = Node::List { count, end: self.tree.nodes.len() as u32 };
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> Result<(), A::Error> {
        let at = self.open()?;
        while entries.next_key_seed(self.inner())?.is_some() {
            entries.next_value_seed(self.inner())?;
        }
        self.tree.nodes[at] = Node::Object { end: self.tree.nodes.len() as u32 };
        Ok(())
    }
}

#[derive(Clone, Copy)]
pub struct Value<'t> {
    tree: &'t Tree,
    at: usize,
}

impl<'t> Value<'t> {
    fn node(self) -> Node {
        self.tree.nodes[self.at]
    }

    fn end(self) -> usize {
        match self.node() {
            Node::List { end, .. } | Node::Object { end } => end as usize,
            _ => self.at + 1,
        }
    }

    pub fn is_null(self) -> bool {
        matches!(self.node(), Node::Null)
    }

    pub fn is_object(self) -> bool {
        matches!(self.node(), Node::Object { .. })
    }

    pub fn flag(self) -> Option<bool> {
        if let Node::Bool(flag) = self.node() { Some(flag) } else { None }
    }

    /// `None` if it is not a finite number.
    pub fn number(self) -> Option<f64> {
        if let Node::Number(number) = self.node() { number.is_finite().then_some(number) } else { None }
    }

    pub fn text(self) -> Option<&'t str> {
        if let Node::Text { start, end } = self.node() {
            Some(&self.tree.text[start as usize..end as usize])
        } else {
            None
        }
    }

    /// `None` if it is not a list.
    pub fn count(self) -> Option<usize> {
        if let Node::List { count, .. } = self.node() { Some(count as usize) } else { None }
    }

    /// A list's items, or an object's keys and values in turn.
    pub fn children(self) -> impl Iterator<Item = Value<'t>> + Clone {
        let mut at = self.at + 1;
        let end = self.end();
        std::iter::from_fn(move || {
            let child = (at < end).then_some(Value { tree: self.tree, at })?;
            at = child.end();
            Some(child)
        })
    }

    /// An object's keys with their values. Any other value has none.
    pub fn entries(self) -> impl Iterator<Item = (&'t str, Value<'t>)> {
        let mut children = self.children().take(if self.is_object() { usize::MAX } else { 0 });
        std::iter::from_fn(move || Some((children.next()?.text()?, children.next()?)))
    }

    pub fn get(self, name: &str) -> Option<Value<'t>> {
        self.entries().find(|(key, _)| *key == name).map(|(_, value)| value).filter(|value| !value.is_null())
    }

    pub fn to_json(self) -> serde_json::Value {
        match self.node() {
            Node::Null => serde_json::Value::Null,
            Node::Bool(flag) => flag.into(),
            Node::Number(number) if number.fract() == 0.0 && number.abs() < 1e15 => (number as i64).into(),
            Node::Number(number) => number.into(),
            Node::Text { .. } => self.text().into(),
            Node::List { .. } => self.children().map(Self::to_json).collect(),
            Node::Object { .. } => self.entries().map(|(name, value)| (name, value.to_json())).collect(),
        }
    }

    /// The value as a fault shows it.
    pub fn describe(self) -> String {
        match self.node() {
            Node::Null => "null".into(),
            Node::Bool(value) => value.to_string(),
            Node::Number(number) if !number.is_finite() => format!("{number}, which is not a finite number"),
            Node::Number(number) if number.abs() >= 1e16 || (number != 0.0 && number.abs() < 1e-6) => {
                format!("{number:e}")
            }
            Node::Number(number) => number.to_string(),
            Node::Text { .. } => model::quoted(self.text().unwrap_or_default()),
            Node::List { count, .. } => format!("a list of {count}"),
            Node::Object { .. } => "an object".into(),
        }
    }
}
