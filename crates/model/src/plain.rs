//! The types that a plain field can have: text, a number, a flag, a duration, a date or a keyword.
//!
//! Files and tables handle all plain fields alike, through [`Value`], so such a field needs no code of its own.

use crate::{Instant, Keyword, WorkTime};

/// What a plain field holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value<'a> {
    Text(&'a str),
    Number(f64),
    Flag(bool),
    Duration(WorkTime),
    Date(Instant),
    Keyword(&'static str),
}

/// Which variant of [`Value`] a field holds.
#[derive(Clone, Copy)]
pub enum Kind {
    Text,
    Number,
    Flag,
    Duration,
    Date,
    Keyword(Keywords),
}

impl Kind {
    /// What to write for a field that holds its default and must not be left out. Texts and dates have no default.
    pub fn default_value(self) -> Option<Value<'static>> {
        match self {
            Self::Text | Self::Date => None,
            Self::Number => Some(Value::Number(0.0)),
            Self::Flag => Some(Value::Flag(false)),
            Self::Duration => Some(Value::Duration(WorkTime::ZERO)),
            Self::Keyword(keywords) => Some(Value::Keyword((keywords.default)())),
        }
    }
}

/// The words of some [`Keyword`] type.
#[derive(Clone, Copy)]
pub struct Keywords {
    nth: fn(usize) -> Option<&'static str>,
    default: fn() -> &'static str,
}

impl Keywords {
    pub fn all(self) -> impl Iterator<Item = &'static str> {
        (0..).map_while(self.nth)
    }

    /// Accepts what [`Keyword::parse`] accepts, and gives the word in its standard spelling.
    pub fn parse(self, text: &str) -> Option<&'static str> {
        let text = text.trim();
        self.all().find(|word| word.eq_ignore_ascii_case(text))
    }

    pub fn listed(self) -> String {
        self.all().collect::<Vec<_>>().join(", ")
    }
}

/// A Rust type that a plain field can have. In both directions, `None` stands for the type's default.
#[diagnostic::on_unimplemented(
    message = "a plain field cannot have the type `{Self}`",
    note = "use one of the types in model/src/plain.rs, or describe the field with `own` and give it functions"
)]
pub trait PlainType {
    const KIND: Kind;

    fn to_value(&self) -> Option<Value<'_>>;
    fn from_value(value: Option<Value>) -> Self;
}

impl PlainType for Option<String> {
    const KIND: Kind = Kind::Text;

    fn to_value(&self) -> Option<Value<'_>> {
        self.as_deref().map(Value::Text)
    }

    fn from_value(value: Option<Value>) -> Self {
        if let Some(Value::Text(text)) = value { Some(text.into()) } else { None }
    }
}

/// Implements [`PlainType`] for an `Option` of a type that is `Copy`.
macro_rules! optional {
    ($type:ty, $kind:ident) => {
        impl PlainType for Option<$type> {
            const KIND: Kind = Kind::$kind;

            #[inline]
            fn to_value(&self) -> Option<Value<'_>> {
                self.map(Value::$kind)
            }

            fn from_value(value: Option<Value>) -> Self {
                if let Some(Value::$kind(inner)) = value { Some(inner) } else { None }
            }
        }
    };
}

/// Implements [`PlainType`] for a type that is `Copy` and has a default.
macro_rules! with_default {
    ($type:ty, $kind:ident) => {
        impl PlainType for $type {
            const KIND: Kind = Kind::$kind;

            #[inline]
            fn to_value(&self) -> Option<Value<'_>> {
                if *self == Self::default() { None } else { Some(Value::$kind(*self)) }
            }

            fn from_value(value: Option<Value>) -> Self {
                if let Some(Value::$kind(inner)) = value { inner } else { Self::default() }
            }
        }
    };
}

optional!(f64, Number);
optional!(WorkTime, Duration);
optional!(Instant, Date);
with_default!(f64, Number);
with_default!(WorkTime, Duration);
with_default!(bool, Flag);

impl<K: Keyword + Default> PlainType for K {
    const KIND: Kind =
        Kind::Keyword(Keywords { nth: |nth| Some(K::WORDS.get(nth)?.0), default: || K::default().word() });

    fn to_value(&self) -> Option<Value<'_>> {
        if *self == K::default() { None } else { Some(Value::Keyword(self.word())) }
    }

    fn from_value(value: Option<Value>) -> Self {
        let Some(Value::Keyword(word)) = value else { return K::default() };
        K::WORDS.iter().find(|(known, _)| *known == word).map_or_else(K::default, |&(_, choice)| choice)
    }
}
