//! What a spreadsheet does with blocks of cells: ranges, the clipboard's text, filling, and ids for new rows.

use std::ops::RangeInclusive;

/// A row and a column.
pub type Position = [usize; 2];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Range(pub Position, pub Position);

impl Range {
    fn along(self, axis: usize) -> RangeInclusive<usize> {
        self.0[axis].min(self.1[axis])..=self.0[axis].max(self.1[axis])
    }

    pub fn rows(self) -> RangeInclusive<usize> {
        self.along(0)
    }

    pub fn columns(self) -> RangeInclusive<usize> {
        self.along(1)
    }

    pub fn contains(self, [row, column]: Position) -> bool {
        self.rows().contains(&row) && self.columns().contains(&column)
    }
}

/// Whether a spreadsheet would take the text for a formula.
fn looks_like_formula(text: &str) -> bool {
    let is_amount = |text: &str| {
        text.starts_with(|digit: char| digit.is_ascii_digit())
            && text.chars().all(|letter| letter.is_alphanumeric() || letter == '.')
    };
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@']) && !text.strip_prefix('-').is_some_and(is_amount)
}

pub fn to_clipboard(block: &[Vec<String>]) -> String {
    let cell = |text: &String| match text {
        _ if looks_like_formula(text) => format!("'{text}"),
        _ if text.starts_with('"') => format!("\"{}\"", text.replace('"', "\"\"")),
        _ => text.clone(),
    };
    block.iter().map(|row| row.iter().map(cell).collect::<Vec<_>>().join("\t")).collect::<Vec<_>>().join("\n")
}

/// Splits text into lines of cells between tabs. A cell in quotes may hold tabs and line breaks.
pub fn from_clipboard(text: &str) -> Vec<Vec<String>> {
    let text = text.replace("\r\n", "\n");
    let mut rest = text.strip_suffix('\n').unwrap_or(&text);
    let mut block = vec![Vec::new()];
    loop {
        let end = rest.find(['\t', '\n']).unwrap_or(rest.len());
        let (cell, after) = in_quotes(rest).unwrap_or_else(|| (rest[..end].into(), &rest[end..]));
        let unmarked = cell.strip_prefix('\'').filter(|text| looks_like_formula(text)).unwrap_or(&cell);
        if let Some(row) = block.last_mut() {
            row.push(unmarked.replace(['\t', '\n'], " "));
        }
        match after.chars().next() {
            None => return block,
            Some('\n') => block.push(Vec::new()),
            Some(_) => {}
        }
        rest = &after[1..];
    }
}

fn in_quotes(text: &str) -> Option<(String, &str)> {
    let mut rest = text.strip_prefix('"')?;
    let mut cell = String::new();
    loop {
        let (part, after) = rest.split_once('"')?;
        cell += part;
        match after.strip_prefix('"') {
            Some(more) => (cell, rest) = (cell + "\"", more),
            None => return (after.is_empty() || after.starts_with(['\t', '\n'])).then_some((cell, after)),
        }
    }
}

/// Raises the text's last number by `steps` and keeps its width: `Room 09` becomes `Room 10`.
pub fn counted_on(text: &str, steps: u64) -> Option<String> {
    let (head, tail) = text.split_at(text.rfind(|letter: char| letter.is_ascii_digit())? + 1);
    let (head, digits) = head.split_at(head.trim_end_matches(|letter: char| letter.is_ascii_digit()).len());
    Some(format!("{head}{:01$}{tail}", digits.parse::<u64>().ok()?.checked_add(steps)?, digits.len()))
}

/// Ids that go on from the last one that ends in a number, or else `stem` with a number.
pub fn new_ids<'a>(taken: impl DoubleEndedIterator<Item = &'a str> + Clone, stem: &str, count: usize) -> Vec<String> {
    if count == 0 {
        return Vec::new();
    }
    let is_numbered =
        |id: &&str| id.ends_with(|letter: char| letter.is_ascii_digit()) && id.len() < 16 && id.starts_with(stem);
    let first = format!("{stem}0");
    let known: rustc_hash::FxHashSet<&str> = taken.clone().collect();
    let last = taken.rev().find(is_numbered).unwrap_or(&first);
    (1..).filter_map(|steps| counted_on(last, steps)).filter(|id| !known.contains(&**id)).take(count).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_come_back_from_the_clipboard_as_they_went_and_never_as_formulas() {
        let block =
            [["=1+1", "-2d", "\"Big\" room"], ["", "'@x", "-1+cmd|a"]].map(|row| row.map(String::from).to_vec());
        let text = to_clipboard(&block);
        assert!(text.starts_with("'=1+1\t-2d\t") && text.ends_with("\t'-1+cmd|a"), "{text}");
        assert_eq!(from_clipboard(&text), block);
    }

    #[test]
    fn a_spreadsheets_quotes_and_line_ends_are_understood() {
        assert_eq!(
            from_clipboard("a\t\"two\r\nlines\"\r\n\"A 1\"SS\t3\" pipe\r\n"),
            [["a", "two lines"], ["\"A 1\"SS", "3\" pipe"]]
        );
    }

    #[test]
    fn numbers_count_on_and_new_ids_are_free() {
        assert_eq!(counted_on("Room 09 east", 1).unwrap(), "Room 10 east");
        assert_eq!(new_ids(["A1012", "A1010", "Roof"].into_iter(), "", 2), ["A1011", "A1013"]);
        assert_eq!(new_ids(["Painters"].into_iter(), "crew-", 1), ["crew-1"]);
    }
}
