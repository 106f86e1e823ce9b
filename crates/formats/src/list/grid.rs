//! A sheet's cells as text, and the reading of separated values into one.

use super::formulas::unguarded_cell;
use super::headings;
use geometry::Progress;
use model::*;

/// Cells beyond these are not part of a task list.
pub const MOST_COLUMNS: usize = 256;
const SEPARATORS: [char; 4] = ['\t', ';', ',', '|'];

/// Only the rows and cells that have something in them take up room.
#[derive(Default)]
pub struct Grid {
    /// Each row's number as the user sees it, and its first position in `cells`.
    rows: Vec<(usize, usize)>,
    /// Each cell's column, and its end in `text`.
    cells: Vec<(u32, u32)>,
    text: String,
    pub width: usize,
    /// `None` for a workbook.
    pub separator: Option<char>,
    /// The cells that are merged over several rows: their column, and their first and last row's numbers, in order.
    pub merged: Vec<(usize, usize, usize)>,
    /// Whether a cell with something in it lay beyond [`MOST_COLUMNS`].
    pub is_too_wide: bool,
    /// The first of a workbook's formulas that have not been worked out.
    pub bare_formulas: Vec<BareFormula>,
}

pub struct BareFormula {
    pub row_number: usize,
    pub position: usize,
    pub text: String,
    /// It has 0 or empty text as its value, which some programs store for every formula. That may also be its value.
    pub has_stand_in: bool,
}

/// A workbook's sheet, or a whole text file, which has no name.
pub struct Sheet {
    pub name: String,
    pub grid: Grid,
}

impl Grid {
    /// Cells must come in order.
    pub fn push(&mut self, number: usize, column: usize, text: &str) -> Result<(), Fault> {
        if text.trim().is_empty() {
            return Ok(());
        }
        if column >= MOST_COLUMNS {
            self.is_too_wide = true;
            return Ok(());
        }
        if self.rows.last().is_none_or(|row| row.0 != number) {
            self.rows.push((number, self.cells.len()));
            // The limit leaves a hundred rows for a title, headings and totals.
            limits::TASKS.check(self.rows.len().saturating_sub(100))?;
        }
        limits::check_file_size((self.text.len() + text.len()) as u64)
            .map_err(|fault| Fault { item: "The text of its cells".into(), ..fault })?;
        self.text += text;
        self.cells.push((column as u32, self.text.len() as u32));
        self.width = self.width.max(column + 1);
        Ok(())
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    pub fn number(&self, row: usize) -> usize {
        self.rows[row].0
    }

    /// A cell's text with the spaces around it, which may be an indent.
    pub fn raw(&self, row: usize, column: usize) -> &str {
        let (first, end) = (self.rows[row].1, self.rows.get(row + 1).map_or(self.cells.len(), |next| next.1));
        let Ok(nth) = self.cells[first..end].binary_search_by_key(&(column as u32), |cell| cell.0) else { return "" };
        &self.text[(first + nth).checked_sub(1).map_or(0, |before| self.cells[before].1) as usize
            ..self.cells[first + nth].1 as usize]
    }

    pub fn get(&self, row: usize, column: usize) -> &str {
        self.raw(row, column)
            .trim_matches(|letter: char| letter.is_whitespace() || matches!(letter, '\u{feff}' | '\u{200b}'))
    }

    /// How many of a row's cells have something in them.
    pub fn filled(&self, row: usize) -> usize {
        self.rows.get(row + 1).map_or(self.cells.len(), |next| next.1) - self.rows[row].1
    }

    /// How many blank rows stand right above a row. In text, a cell with several lines is still one row.
    pub fn blanks_above(&self, row: usize) -> usize {
        let Some(above) = row.checked_sub(1) else { return self.number(row) - 1 };
        let mut blanks = self.number(row).saturating_sub(self.number(above) + 1);
        if blanks > 0 && self.separator.is_some() {
            let more_lines = (0..self.width).map(|column| self.raw(above, column).matches('\n').count()).sum();
            blanks = blanks.saturating_sub(more_lines);
        }
        blanks
    }

    /// As [`get`](Self::get), but a merged cell counts for each of its rows.
    pub fn shared(&self, row: usize, column: usize) -> &str {
        let number = self.number(row);
        let above = &self.merged[..self.merged.partition_point(|merged| (merged.0, merged.1) <= (column, number))];
        let first = above.last().filter(|merged| merged.0 == column && number <= merged.2).map(|merged| merged.1);
        let top = first.and_then(|first| self.rows.binary_search_by_key(&first, |row| row.0).ok());
        self.get(top.unwrap_or(row), column)
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        (0..self.width).map(move |column| self.get(row, column))
    }

    pub fn of_text(text: &str, chosen: Option<char>, progress: Progress) -> Result<Self, Fault> {
        // Excel lets a first line such as `sep=;` name the separator.
        let named = text.trim_start().trim_start_matches('"').strip_prefix("sep=").and_then(|rest| rest.chars().next());
        let separator = chosen.or(named).filter(char::is_ascii).unwrap_or_else(|| likeliest_separator(text));
        let open_quote_line = open_quote(text, separator);
        if separator != '\t'
            && let Some(line) = open_quote_line
        {
            let cause = "a quote opens here and never closes, so the file is cut off or damaged";
            return Err(Fault::new(
                Code::Unreadable,
                format!("Line {line}"),
                cause,
                "Close or remove the quote, or save the file again",
            ));
        }
        // MS Project and P6 copy cells without quoting them.
        Self::split(text, separator, open_quote_line.is_none(), usize::MAX, progress)
    }

    fn split(
        text: &str,
        separator: char,
        has_quotes: bool,
        most_rows: usize,
        progress: Progress,
    ) -> Result<Self, Fault> {
        let text = if has_quotes { without_padded_quotes(text, separator) } else { text.into() };
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(separator as u8)
            .quoting(has_quotes)
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        let mut grid = Self { separator: Some(separator), ..Self::default() };
        let mut record = csv::StringRecord::new();
        let line_end = if text.contains('\n') { b'\n' } else { b'\r' };
        let mut line = 1;
        let mut counted = 0;
        let damaged = |error: csv::Error| {
            Fault::new(Code::Unreadable, "The file", format!("it is damaged ({error})"), "Save it again")
        };
        while grid.height() < most_rows && reader.read_record(&mut record).map_err(damaged)? {
            // A record's position lies before the empty lines above it.
            let start = record.position().map_or(counted, |position| position.byte() as usize);
            let start =
                start + text.as_bytes()[start..].iter().take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
            line += text.as_bytes()[counted..start].iter().filter(|&&byte| byte == line_end).count();
            if start >> 16 != counted >> 16 {
                progress(start, text.len());
            }
            counted = start;
            record.iter().enumerate().try_for_each(|(column, cell)| grid.push(line, column, &unguarded_cell(cell)))?;
        }
        Ok(grid)
    }
}

/// The separator that gives the most known headings, or else the most cells in the rows that are alike.
fn likeliest_separator(text: &str) -> char {
    let head = &text[..text.floor_char_boundary(1 << 16)];
    let merit = |&separator: &char| {
        let grid = Grid::split(head, separator, true, 50, &mut |_, _| {}).unwrap_or_default();
        let headings =
            (0..grid.height()).map(|row| grid.row(row).filter(|cell| headings::meaning(cell).is_some()).count()).max();
        let lines = head.lines().take(50).filter(|line| line.contains(separator)).count();
        (
            headings.filter(|&count| count > 1),
            lines * 2 > grid.height(),
            separator == '\t' && lines > 0,
            lines,
            grid.cells.len(),
        )
    };
    SEPARATORS.into_iter().rev().max_by_key(merit).unwrap_or(',')
}

/// Each place where a quoted cell opens, with the spaces before it; and the last one's line if it never closes.
fn walk_quotes(text: &str, separator: char, mut opens: impl FnMut(std::ops::Range<usize>)) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = 0;
    while at < bytes.len() {
        let quote = at + bytes[at..].iter().take_while(|&&byte| byte == b' ').count();
        let mut end = quote;
        if bytes.get(quote) == Some(&b'"') {
            opens(at..quote);
            while bytes.get(end) == Some(&b'"') {
                let Some(length) = bytes[end + 1..].iter().position(|&byte| byte == b'"') else {
                    return Some(text[..quote].split('\n').count());
                };
                end += length + 2;
            }
        }
        at =
            end + 1 + bytes[end..].iter().take_while(|&&byte| ![separator as u8, b'\n', b'\r'].contains(&byte)).count();
    }
    None
}

fn open_quote(text: &str, separator: char) -> Option<usize> {
    walk_quotes(text, separator, |_| {})
}

/// People type `a, "b, c"`, where the space would undo the quotes.
fn without_padded_quotes(text: &str, separator: char) -> std::borrow::Cow<'_, str> {
    let mut tidied = String::new();
    let mut copied = 0;
    walk_quotes(text, separator, |spaces| {
        if !spaces.is_empty() && separator != '\t' {
            tidied += &text[copied..spaces.start];
            copied = spaces.end;
        }
    });
    if copied == 0 { text.into() } else { (tidied + &text[copied..]).into() }
}
