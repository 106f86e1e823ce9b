//! What a descriptor is, and the macro that lists those of a struct.

use super::column::{ListColumn, TableColumn};
use crate::json::{JsonField, Range};
use crate::project::context::{ProjectReader, ProjectWriter};
use model::plain::{Kind, PlainType, Value};
use std::io;

/// Reads a field that the file has, and stores it in the item. Faults are recorded in the reader.
pub(super) type ReadFn<T> = for<'t> fn(&mut ProjectReader<'t>, JsonField<'t>, &mut T);
/// Writes a field of the item, or leaves it out.
pub(super) type WriteFn<T> = fn(&mut ProjectWriter, &T) -> io::Result<()>;

/// Which end of a day a date with no time stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    First,
    Last,
}

/// The values that a plain field accepts, and the way to it in an item of type `T`.
pub struct Plain<T> {
    pub kind: Kind,
    /// This applies only to a number.
    pub range: Range,
    /// This applies only to a date.
    pub end: End,
    /// Gives `None` if the field holds its default.
    pub get: fn(&T) -> Option<Value>,
    pub set: fn(&mut T, Option<Value>),
}

pub(super) enum Handling<T> {
    Plain(Plain<T>),
    Own(ReadFn<T>, WriteFn<T>),
    /// The function that reads the whole item reads this field, since it needs more than the field and the item.
    ReadApart(WriteFn<T>),
}

/// All that files and tables know about one field of an item of type `T`.
pub struct Descriptor<T> {
    /// The field's key in a project file.
    pub key: &'static str,
    pub(super) handling: Handling<T>,
    pub(super) is_required: bool,
    pub(super) is_always_written: bool,
    pub(super) columns: &'static [TableColumn],
    pub(crate) list_column: Option<ListColumn>,
    // The schema is made by a test, so no program has to carry its texts.
    #[cfg(test)]
    pub(super) description: Option<&'static str>,
    #[cfg(test)]
    pub(super) definition: Option<&'static str>,
}

impl<T> Descriptor<T> {
    const fn new(key: &'static str, handling: Handling<T>) -> Self {
        Self {
            key,
            handling,
            is_required: false,
            is_always_written: false,
            columns: &[],
            list_column: None,
            #[cfg(test)]
            description: None,
            #[cfg(test)]
            definition: None,
        }
    }

    pub(super) const fn new_own(key: &'static str, read: ReadFn<T>, write: WriteFn<T>) -> Self {
        Self::new(key, Handling::Own(read, write))
    }

    pub(super) const fn new_read_apart(key: &'static str, write: WriteFn<T>) -> Self {
        Self::new(key, Handling::ReadApart(write))
    }

    /// `_member` is never called. It only tells the compiler the field's type.
    pub(super) const fn new_plain<V: PlainType>(
        key: &'static str,
        _member: fn(&T) -> &V,
        get: fn(&T) -> Option<Value>,
        set: fn(&mut T, Option<Value>),
    ) -> Self {
        Self::new(key, Handling::Plain(Plain { kind: V::KIND, range: Range::NotNegative, end: End::First, get, set }))
    }

    /// `None` if the field has functions of its own.
    pub const fn plain(&self) -> Option<&Plain<T>> {
        if let Handling::Plain(plain) = &self.handling { Some(plain) } else { None }
    }

    /// A file that lacks the field is refused. Files of earlier releases lack every new field, so none can have this.
    pub(super) const fn required(mut self) -> Self {
        self.is_required = true;
        self.always_written()
    }

    /// The field is written even when it holds its default.
    pub(super) const fn always_written(mut self) -> Self {
        self.is_always_written = true;
        self
    }

    /// The numbers that the field accepts, if not all those from 0 up.
    pub(super) const fn range(mut self, range: Range) -> Self {
        match &mut self.handling {
            Handling::Plain(plain) if matches!(plain.kind, Kind::Number) => plain.range = range,
            _ => panic!("only a plain number has a range"),
        }
        self
    }

    /// A date with no time means the end of that day, as it does for a deadline.
    pub(super) const fn end_of_day(mut self) -> Self {
        match &mut self.handling {
            Handling::Plain(plain) if matches!(plain.kind, Kind::Date) => plain.end = End::Last,
            _ => panic!("only a plain date can mean the end of a day"),
        }
        self
    }

    /// The field's columns in the page's table for its kind of item.
    pub(super) const fn columns(mut self, columns: &'static [TableColumn]) -> Self {
        let mut nth = 0;
        while nth < columns.len() {
            let has_cells = self.plain().is_some() || columns[nth].name.is_some();
            assert!(has_cells, "the column of a field that is not plain needs a name, for edit::sheet to fill it");
            nth += 1;
        }
        self.columns = columns;
        self
    }

    /// Gives a task's field a column in CSV and XLSX task lists. [`ListColumn`] explains the two arguments.
    pub(super) const fn list_column(mut self, word: &'static str, headings: &'static str) -> Self {
        assert!(self.plain().is_some(), "only a plain field gets its list column from its descriptor");
        self.list_column = Some(ListColumn { word, headings });
        self
    }

    /// The field's description in the schema.
    pub(super) const fn about(self, _description: &'static str) -> Self {
        Self {
            #[cfg(test)]
            description: Some(_description),
            ..self
        }
    }

    /// Names the entry of `definitions.json` that is the field's schema. Without this, a plain field's schema follows
    /// from its type, and any other field takes the entry that is named as its key.
    pub(super) const fn defined_as(self, _definition: &'static str) -> Self {
        Self {
            #[cfg(test)]
            definition: Some(_definition),
            ..self
        }
    }
}

/// In an order of keys, this stands for all the fields that the order does not name, as they are listed.
pub(super) const THE_REST: &str = "..";

/// The descriptors of one kind of item. Faults list their keys in this order.
pub struct Fields<T: 'static> {
    pub descriptors: &'static [Descriptor<T>],
    pub(super) reading_order: &'static [&'static str],
    pub(super) writing_order: &'static [&'static str],
}

impl<T> Fields<T> {
    /// Sets the order in which the fields are read, which is also the order of their faults.
    pub(super) const fn read_in_order(self, reading_order: &'static [&'static str]) -> Self {
        Self { reading_order, ..self }
    }

    pub(super) const fn written_in_order(self, writing_order: &'static [&'static str]) -> Self {
        Self { writing_order, ..self }
    }
}

/// Compares and copies one member of the struct `T`, whatever the member's type is.
pub struct Member<T> {
    /// The member's name in Rust.
    pub name: &'static str,
    pub differs: fn(&T, &T) -> bool,
    /// Copies the member into the first item from the second.
    pub copy: fn(&mut T, &T),
}

/// What [`descriptors`] gives. The two halves are taken apart at compile time, so a program holds only those it uses.
pub(super) struct Described<T: 'static> {
    pub descriptors: &'static [Descriptor<T>],
    pub members: &'static [Member<T>],
}

impl<T> Described<T> {
    pub const fn fields(self) -> Fields<T> {
        Fields { descriptors: self.descriptors, reading_order: &[THE_REST], writing_order: &[THE_REST] }
    }
}

/// Lists the descriptors of an item, and fails to compile unless every member of its structs is named.
///
/// Each block names a struct, the way to it from the item, and under `except` the members that have no key of their
/// own. A line is `member: how(..)` followed by options, which are the methods of [`Descriptor`]:
///
/// - `plain(key)` needs no functions. The member's type must be a [`PlainType`].
/// - `own(key, read, write)` has a [`ReadFn`] and a [`WriteFn`].
/// - `read_apart(key, write)` is read by the function that reads the whole item.
///
/// `_` in place of the member is for a key that has no member of its own.
macro_rules! descriptors {
    (for $item:ty; $(
        $struct:ident in $path:tt $(except [$($unlisted:ident),*])? {
            $($($member:ident)? $(_)?: $how:ident $arguments:tt $(.$option:ident $values:tt)*,)*
        }
    )+) => {{
        use $crate::project::fields::descriptor::{Described, Descriptor, Member};
        // If the compiler finds a field missing here, that member of the struct has no descriptor yet.
        $(let _ = |all: $struct| $struct { $($($member: all.$member,)?)* $($($unlisted: all.$unlisted,)*)? };)+
        const DESCRIPTORS: &[Descriptor<$item>] =
            &[$($(descriptors!(@$how $item, $path [$($member)?] $arguments)$(.$option $values)*,)*)+];
        const MEMBERS: &[Member<$item>] =
            &[$($($(descriptors!(@member $path $member),)?)* $($(descriptors!(@member $path $unlisted),)*)?)+];
        Described { descriptors: DESCRIPTORS, members: MEMBERS }
    }};
    (@plain $item:ty, ($_:ident $(.$via:ident)*) [$member:ident] ($key:expr)) => {
        Descriptor::<$item>::new_plain(
            $key,
            |item| &item$(.$via)*.$member,
            |item| model::plain::PlainType::to_value(&item$(.$via)*.$member),
            |item, value| item$(.$via)*.$member = model::plain::PlainType::from_value(value),
        )
    };
    (@own $item:ty, $path:tt $member:tt ($key:expr, $read:expr, $write:expr)) => {
        Descriptor::<$item>::new_own($key, $read, $write)
    };
    (@read_apart $item:ty, $path:tt $member:tt ($key:expr, $write:expr)) => {
        Descriptor::<$item>::new_read_apart($key, $write)
    };
    (@member ($_:ident $(.$via:ident)*) $member:ident) => {
        Member {
            name: stringify!($member),
            differs: |a, b| a$(.$via)*.$member != b$(.$via)*.$member,
            copy: |to, from| to$(.$via)*.$member.clone_from(&from$(.$via)*.$member),
        }
    };
}
pub(super) use descriptors;
